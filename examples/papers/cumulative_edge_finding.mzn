% Vilím's edge-finding. The oven has two shelves, and four trays fill both until time 4. None has a time when it
% surely bakes, so only their energy shows that the cake must wait.

include "cumulative.mzn";

enum Tray = {Rye, Buns, Rolls, Tarts, Cake};
array [Tray] of int: duration = [2, 2, 2, 2,  3];
array [Tray] of int: shelves = [1, 1, 1, 1, 1];
array [Tray] of int: deadline = [4, 4, 4, 4, 12];

array [Tray] of var 0..12: bake;

constraint forall (t in Tray) (bake[t] + duration[t] <= deadline[t]);
constraint cumulative(bake, duration, shelves, 2);

solve satisfy;
