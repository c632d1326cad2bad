% Resource-constrained project scheduling (RCPSP). While it runs, a task holds some units of each
% resource, such as workers or cranes. Some tasks must wait for others. Finish as early as possible.

include "cumulative.mzn";

int: tasks;
int: resources;
set of int: Task = 1..tasks;
set of int: Resource = 1..resources;

array [Task] of int: duration;
array [Task] of set of Task: successors;
array [Resource] of int: capacity;
array [Resource, Task] of int: demand;

int: horizon = sum(duration);
array [Task] of var 0..horizon: start;
var 0..horizon: makespan;

constraint forall (t in Task, next in successors[t]) (start[t] + duration[t] <= start[next]);
constraint forall (t in Task) (start[t] + duration[t] <= makespan);
constraint forall (r in Resource) (cumulative(start, duration, demand[r, ..], capacity[r]));

solve minimize makespan;

output ["makespan = \(makespan)\nstart = \(start)\n"];
