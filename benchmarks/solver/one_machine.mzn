% Tasks on one machine. Each may be cut short at a price, down to no time at all.
include "disjunctive.mzn";

array [int] of int: duration;
array [int] of int: release;
set of int: TASK = index_set(duration);

array [TASK] of var 0..max(release) + sum(duration): start;
array [TASK] of var 0..max(duration): length;

constraint forall (t in TASK) (start[t] >= release[t] /\ length[t] <= duration[t]);
constraint disjunctive(start, length);

solve minimize max (t in TASK) (start[t] + length[t]) + 2 * sum (t in TASK) (duration[t] - length[t]);
