% Job shop with optional steps. Every job must be done by a deadline. Some steps, such as a polish,
% may be skipped, and earn a bonus if they are not. Earn as much as possible.

include "disjunctive_opt.mzn";

int: jobs;
int: machines;
int: deadline;
set of int: Job = 1..jobs;
set of int: Machine = 1..machines;
set of int: Step = 1..machines;

array [Job, Step] of Machine: machine;
array [Job, Step] of int: duration;
array [Job, Step] of int: bonus;  % 0 if the step is required

array [Job, Step] of var opt 0..deadline: task;  % when the step starts, or <> if it is skipped
var int: earned = sum (j in Job, s in Step) (bonus[j, s] * occurs(task[j, s]));

constraint forall (j in Job, s in Step where bonus[j, s] = 0) (occurs(task[j, s]));

% On optional values, <= holds if either side is absent, and ~+ is absent if either side is.
% Any step may be missing from the chain, so each is compared with all the later ones.
constraint forall (j in Job, s in Step) (
  task[j, s] <= deadline - duration[j, s] /\
  forall (later in s + 1..machines) (task[j, s] ~+ duration[j, s] <= task[j, later])
);

constraint forall (m in Machine) (
  disjunctive(
    [task[j, s] | j in Job, s in Step where machine[j, s] = m],
    [duration[j, s] | j in Job, s in Step where machine[j, s] = m]
  )
);

solve maximize earned;

output ["earned = \(earned)\n"] ++ [
  "job \(j):" ++ concat (s in Step) (
    "  M\(machine[j, s]) " ++ if fix(occurs(task[j, s])) then "at \(task[j, s])" else "skipped" endif
  ) ++ "\n"
  | j in Job
];
