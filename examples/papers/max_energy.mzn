% Vilím's max energy. The oven has two shelves until time 6. Four trays take 8 of those 12 units, so the meringue,
% which may dry for as long as there is room, gets 4 at most.

include "cumulative.mzn";

enum Tray = {Rye, Buns, Rolls, Tarts, Meringue};
var 1..6: drying;
array [Tray] of var int: duration = [2, 2, 2, 2, drying];
array [Tray] of int: shelves = [1, 1, 1, 1, 1];

array [Tray] of var 0..6: bake;

constraint forall (t in Tray) (bake[t] + duration[t] <= 6);
constraint cumulative(bake, duration, shelves, 2);

solve satisfy;
