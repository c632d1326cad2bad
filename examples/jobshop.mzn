% Job shop. Each job is a chain of steps, and each step needs one machine for a fixed time.
% A machine does one step at a time. Finish all jobs as early as possible.

include "disjunctive.mzn";

int: jobs;
int: machines;
set of int: Job = 1..jobs;
set of int: Machine = 1..machines;
set of int: Step = 1..machines;

array [Job, Step] of Machine: machine;
array [Job, Step] of int: duration;

int: horizon = sum(duration);
array [Job, Step] of var 0..horizon: start;
var 0..horizon: makespan;

% A job's steps run in order, and the last ends by the makespan.
constraint forall (j in Job, s in Step) (
  start[j, s] + duration[j, s] <= if s < machines then start[j, s + 1] else makespan endif
);

% The steps on one machine do not overlap.
constraint forall (m in Machine) (
  disjunctive(
    [start[j, s] | j in Job, s in Step where machine[j, s] = m],
    [duration[j, s] | j in Job, s in Step where machine[j, s] = m]
  )
);

solve minimize makespan;

output ["makespan = \(makespan)\n"] ++ [
  "job \(j):" ++ concat (s in Step) (
    "  M\(machine[j, s]) " ++ show_int(2, start[j, s]) ++ "-" ++ show_int(-2, start[j, s] + duration[j, s])
  ) ++ "\n"
  | j in Job
];
