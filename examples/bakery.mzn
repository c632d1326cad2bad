% Five orders share one oven, and there is no schedule. Run `fzn-sched why` on it.

include "disjunctive.mzn";

enum Order = {Rolls, Rye, Tarts, Buns, Cake};
array [Order] of int: ready  = [0,  4,  5,  4, 12];  % when the dough has risen
array [Order] of int: baking = [2,  4,  2,  3,  5];
array [Order] of int: due    = [6, 12, 11, 12, 20];

array [Order] of var 0..24: bake;

constraint forall (o in Order) (bake[o] >= ready[o]);
constraint :: "collection" forall (o in Order) (bake[o] + baking[o] <= due[o]);
constraint :: "one oven" disjunctive(bake, baking);

solve satisfy;
