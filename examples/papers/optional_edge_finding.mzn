% Kuhnert. The stool is optional. With it, the door, the stool and the table would run in that order, and leave the
% shelf no room.

include "disjunctive_opt.mzn";

enum Piece = {Stool, Door, Shelf, Table};
array [Piece] of int: release  = [4, 1,  0,  5];
array [Piece] of int: duration = [2, 4,  3,  3];
array [Piece] of int: deadline = [8, 7, 11, 12];

array [Piece] of var opt 0..12: saw;

constraint forall (p in Piece) (release[p] <= saw[p] /\ saw[p] <= deadline[p] - duration[p]);
constraint forall (p in Piece where p != Stool) (occurs(saw[p]));
constraint disjunctive(saw, duration);

solve satisfy;
