% A flexible shop with no global: each step names its machine, and steps on the same one do not overlap.

int: steps;  % of a job
array [int, int] of int: duration;  % by task and machine, or 0 where the machine cannot do the task
set of int: TASK = index_set_1of2(duration);

array [TASK] of var index_set_2of2(duration): machine;
array [TASK] of var 0..sum(duration): start;
array [TASK] of var int: end = [start[t] + duration[t, machine[t]] | t in TASK];

constraint forall (t in TASK) (duration[t, machine[t]] > 0);
constraint forall (t in TASK where t mod steps != 0) (end[t] <= start[t + 1]);
constraint forall (t, u in TASK where t < u) (machine[t] != machine[u] \/ end[t] <= start[u] \/ end[u] <= start[t]);

solve minimize max(end);
