% Kuhnert's "-alt" job shop: each job has exactly one of its fifth and sixth steps.

include "disjunctive_opt.mzn";

int: n_jobs;
int: n_machines;
set of int: jobs = 1..n_jobs;
set of int: tasks = 1..n_machines;
array [jobs, tasks] of int: job_task_machine;  % from 0
array [jobs, tasks] of int: job_task_duration;

array [jobs, tasks] of var opt 0..sum(job_task_duration): start;
var 0..sum(job_task_duration): makespan;

constraint forall (j in jobs) (occurs(start[j, 5]) xor occurs(start[j, 6]));
constraint forall (j in jobs, a, b in tasks where b = a + 1 \/ (b = a + 2 /\ a in {4, 5})) (
  occurs(start[j, a]) /\ occurs(start[j, b]) -> deopt(start[j, a]) + job_task_duration[j, a] <= deopt(start[j, b])
);
constraint forall (j in jobs) (deopt(start[j, n_machines]) + job_task_duration[j, n_machines] <= makespan);
constraint forall (m in 0..n_machines - 1) (
  disjunctive(
    [start[j, k] | j in jobs, k in tasks where job_task_machine[j, k] = m],
    [job_task_duration[j, k] | j in jobs, k in tasks where job_task_machine[j, k] = m]
  )
);
% Last, because MiniZinc 2.6 loses track of a variable that is used after it is forced to occur.
constraint forall (j in jobs, k in tasks diff {5, 6}) (occurs(start[j, k]));

solve :: int_search([deopt(s) | s in start], smallest, indomain_min) minimize makespan;
