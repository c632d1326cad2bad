% Open shop. Every job visits every machine once, in any order.
% So a job is a resource too: it can be on only one machine at a time.

include "disjunctive.mzn";

int: jobs;
int: machines;
set of int: Job = 1..jobs;
set of int: Machine = 1..machines;

array [Job, Machine] of int: duration;

int: horizon = sum(duration);
array [Job, Machine] of var 0..horizon: start;
var 0..horizon: makespan;

constraint forall (m in Machine) (disjunctive(start[.., m], duration[.., m]));
constraint forall (j in Job) (disjunctive(start[j, ..], duration[j, ..]));
constraint forall (j in Job, m in Machine) (start[j, m] + duration[j, m] <= makespan);

solve minimize makespan;

output ["makespan = \(makespan)\n"] ++ ["job \(j) starts on each machine at \(start[j, ..])\n" | j in Job];
