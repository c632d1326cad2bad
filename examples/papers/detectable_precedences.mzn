% Fahimi and Quimper. The door and the shelf must start by 5, and the table cannot end before 6. So it is after both.

include "disjunctive.mzn";

enum Piece = {Door, Shelf, Table};
array [Piece] of int: release  = [0, 0,  3];
array [Piece] of int: duration = [3, 3,  3];
array [Piece] of int: deadline = [8, 8, 20];

array [Piece] of var 0..20: saw;

constraint forall (p in Piece) (release[p] <= saw[p] /\ saw[p] + duration[p] <= deadline[p]);
constraint disjunctive(saw, duration);

solve satisfy;
