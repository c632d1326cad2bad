% Four tasks on one machine, and no schedule. Any two of them fit, so it takes a rule that looks at
% several at once to see why. Run it with --explain.

include "disjunctive.mzn";

array [1..4] of int: release  = [0, 1,  0,  8];
array [1..4] of int: duration = [3, 3,  4,  2];
array [1..4] of int: deadline = [9, 9, 12, 11];

array [1..4] of var 0..12: start;

constraint forall (t in 1..4) (release[t] <= start[t] /\ start[t] + duration[t] <= deadline[t]);
constraint disjunctive(start, duration);

solve satisfy;
