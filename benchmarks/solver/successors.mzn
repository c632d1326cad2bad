% Orders on identical lines, with a cleaning time between families. One circuit links all the lines' sequences.
include "circuit.mzn";

int: lines;
array [int] of int: duration;
array [int] of int: due;
array [int] of int: family;
array [int, int] of int: cleaning;
int: orders = length(duration);

array [1..orders + lines] of var 1..orders + lines: after;
array [1..orders] of var 0..sum(duration) + orders * max(cleaning): start;

constraint circuit(after);
constraint forall (i, j in 1..orders where i != j) (
  after[i] = j -> start[j] >= start[i] + duration[i] + cleaning[family[i], family[j]]
);

solve minimize sum (i in 1..orders) (max(start[i] + duration[i] - due[i], 0));
