% The parts of an alternative are on no resource and last as long as the whole. The first cannot be chosen.
include "alternative.mzn";
var 0..1: start;
array [1..2] of var opt 0..1: part;
constraint alternative(start, 2, part, [2, 2]);
constraint occurs(part[1]) -> occurs(part[2]);
solve satisfy;
