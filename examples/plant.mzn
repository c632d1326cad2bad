% A paint plant. Each order is mixed, filled and packed, in that order. A station that goes from one colour to
% another must be washed first, which can be done while the plant is closed. No step may run past the end of
% a shift. Keep the orders as little late as possible. Times are in minutes from 6:00 on the first day.

include "disjunctive.mzn";

enum Order;
enum Colour;
enum Station = {Mix, Fill, Pack};

array [Order] of Colour: colour;
array [Order, Station] of int: duration;
array [Order] of int: due;
array [Order] of int: penalty;  % for each minute late
array [Colour, Colour] of int: wash;  % from one colour to the next
set of Station: washed;

set of int: Shift;
array [Shift] of int: opens;
array [Shift] of int: closes;

array [Order, Station] of var min(opens)..max(closes): start;
array [Order] of var int: late = [max(0, start[o, Pack] + duration[o, Pack] - due[o]) | o in Order];
var int: cost = sum (o in Order) (penalty[o] * late[o]);

% An order goes through the stations in turn.
constraint forall (o in Order, s in Station where s < Pack) (
  start[o, s] + duration[o, s] <= start[o, enum_next(Station, s)]
);

% A station does one order at a time.
constraint forall (s in Station) (disjunctive(start[.., s], duration[.., s]));

% Changeovers: whichever of two orders is first, there is time to wash after it.
constraint forall (s in washed, a, b in Order where a < b) (
  start[a, s] + duration[a, s] + wash[colour[a], colour[b]] <= start[b, s] \/
  start[b, s] + duration[b, s] + wash[colour[b], colour[a]] <= start[a, s]
);

% Each step lies within one shift.
constraint forall (o in Order, s in Station) (
  exists (k in Shift) (opens[k] <= start[o, s] /\ start[o, s] + duration[o, s] <= closes[k])
);

solve minimize cost;

output ["cost = \(cost)\n"] ++ ["\(o) is \(late[o]) minutes late\n" | o in Order where fix(late[o]) > 0];
