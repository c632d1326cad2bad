% Crews. Each job is a fixed amount of work, so a larger crew does it sooner. Choose every job's
% crew and start, with only so many workers in all. Finish as early as possible.

include "cumulative.mzn";

int: jobs;
int: workers;
set of int: Job = 1..jobs;

array [Job] of int: work;  % in worker-days
array [Job] of int: release;  % the first day on which the job can start
array [Job] of int: largest_crew;

int: horizon = max(release) + sum(work);
array [Job] of var 0..horizon: start;
array [Job] of var 1..workers: crew;
array [Job] of var 1..max(work): days;
var 0..horizon: makespan;

constraint forall (j in Job) (
  crew[j] <= largest_crew[j] /\
  crew[j] * days[j] >= work[j] /\
  crew[j] * (days[j] - 1) < work[j] /\  % nobody stays a day longer than the work takes
  start[j] >= release[j] /\
  start[j] + days[j] <= makespan
);

constraint cumulative(start, days, crew, workers);

solve minimize makespan;

output ["makespan = \(makespan)\n"] ++ [
  "job \(j): a crew of \(crew[j]) from day \(start[j]) to day \(start[j] + days[j])\n" | j in Job
];
