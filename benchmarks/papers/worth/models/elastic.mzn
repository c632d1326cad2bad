% Tasks share a resource, each within its window. Most have a fixed duration. Those with a price are elastic,
% and earn it for each unit of time that they run.

include "cumulative.mzn";

int: capacity;
array [int] of int: release;
array [int] of int: deadline;
array [int] of int: shortest;
array [int] of int: price;
set of int: Task = index_set(price);

array [Task] of var 0..max(deadline): start;
array [Task] of var 1..max(deadline): duration;

constraint forall (t in Task) (
  release[t] <= start[t] /\ start[t] + duration[t] <= deadline[t] /\
  if price[t] > 0 then duration[t] >= shortest[t] else duration[t] = shortest[t] endif
);
constraint cumulative(start, duration, [1 | t in Task], capacity);

solve :: seq_search([int_search(duration, input_order, indomain_max), int_search(start, smallest, indomain_min)])
  maximize sum (t in Task) (price[t] * duration[t]);
