% Barták and Čepek. Six offcuts from earlier pieces are needed for the table. So the door and the shelf are both
% before it, in windows so wide that the bounds do not show it.

include "disjunctive.mzn";

enum Piece = {Door, Shelf, Table};
array [Piece] of int: duration = [3, 4, 2];
array [Door..Shelf] of int: offcuts = [4, 3];

array [Piece] of var 0..20: saw;
array [Door..Shelf] of var bool: early;

constraint forall (p in Door..Shelf) (
  (early[p] -> saw[p] + duration[p] <= saw[Table]) /\ (not early[p] -> saw[Table] + duration[Table] <= saw[p])
);
constraint sum (p in Door..Shelf) (offcuts[p] * early[p]) >= 6;
constraint disjunctive(saw, duration);

solve satisfy;
