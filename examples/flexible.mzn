% Flexible job shop. Each step may run on one of several machines, and some are faster than others.
% A step has an optional task on each machine, and `alternative` makes exactly one of them present.

include "alternative.mzn";
include "disjunctive_opt.mzn";

int: jobs;
int: steps;
int: machines;
set of int: Job = 1..jobs;
set of int: Step = 1..steps;
set of int: Machine = 1..machines;

array [Job, Step, Machine] of int: time;  % 0 if the machine cannot do the step

int: horizon = sum(time);
array [Job, Step] of var 0..horizon: start;
array [Job, Step] of var 1..max(time): duration;
array [Job, Step, Machine] of var opt 0..horizon: on;  % the step's start on this machine, or <>
var 0..horizon: makespan;

constraint forall (j in Job, s in Step) (
  alternative(start[j, s], duration[j, s], on[j, s, ..], time[j, s, ..]) /\
  start[j, s] + duration[j, s] <= if s < steps then start[j, s + 1] else makespan endif
);

constraint forall (j in Job, s in Step, m in Machine where time[j, s, m] = 0) (absent(on[j, s, m]));

constraint forall (m in Machine) (
  disjunctive([on[j, s, m] | j in Job, s in Step], [time[j, s, m] | j in Job, s in Step])
);

solve minimize makespan;

output ["makespan = \(makespan)\n"] ++ [
  "job \(j):" ++ concat (s in Step, m in Machine where fix(occurs(on[j, s, m]))) (
    "  M\(m) \(start[j, s])-\(start[j, s] + duration[j, s])"
  ) ++ "\n"
  | j in Job
];
