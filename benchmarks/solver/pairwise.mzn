% The job shop of examples/jobshop.mzn, with a disjunction for each pair of steps in place of `disjunctive`.

int: jobs;
int: machines;
array [1..jobs, 1..machines] of int: machine;
array [1..jobs, 1..machines] of int: duration;

array [1..jobs, 1..machines] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall (j in 1..jobs, s in 1..machines) (
  start[j, s] + duration[j, s] <= if s < machines then start[j, s + 1] else makespan endif
);

constraint forall (j, k in 1..jobs where j < k, s, t in 1..machines where machine[j, s] = machine[k, t]) (
  start[j, s] + duration[j, s] <= start[k, t] \/ start[k, t] + duration[k, t] <= start[j, s]
);

solve minimize makespan;
