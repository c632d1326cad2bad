% One machine, tasks with precedences, and the least weighted sum of their ends. A Boolean orders each pair of tasks.

array [int] of int: duration;
array [int] of int: weight;
array [int, 1..2] of int: arc;  % the task with the lower number is first
set of int: Task = index_set(duration);

array [Task] of var 0..sum(duration): start;
array [Task, Task] of var bool: before;

constraint forall (i, j in Task where i < j) (
  (before[i, j] -> start[i] + duration[i] <= start[j]) /\
  (not before[i, j] -> start[j] + duration[j] <= start[i]) /\
  before[j, i] = not before[i, j]
);
constraint forall (t in Task) (not before[t, t]);
constraint forall (a in index_set_1of2(arc)) (before[arc[a, 1], arc[a, 2]]);

solve :: seq_search([
  bool_search([before[i, j] | i, j in Task where i < j], input_order, indomain_max),
  int_search(start, smallest, indomain_min)
]) minimize sum (t in Task) (weight[t] * (start[t] + duration[t]));
