% What the rewritten model calls. A key says which constraint is meant, and for which loop values: see rewriting.py.

include "fzn_cumulative.mzn";
include "sched_natives.mzn";

predicate sched_mark_switch(string: key, var bool: on);
predicate sched_mark_root(string: key, var bool: on);
predicate sched_mark_root_reif(string: key, var bool: on, var bool: holds);
predicate sched_mark_upper(string: key, var int: bound);
predicate sched_mark_lower(string: key, var int: bound);
annotation sched_why_in(string: key);

function var bool: sched_why_on(string: key) :: promise_total =
  let { var bool: on; constraint sched_mark_switch(key, on) } in on;

% A bound becomes a variable, which can go from its value in the direction that helps.
function var int: sched_why_upper(string: key, int: value) :: promise_total =
  let { var value..value + pow(2, 40): bound; constraint sched_mark_upper(key, bound) } in bound;

function var int: sched_why_lower(string: key, int: value) :: promise_total =
  let { var value - pow(2, 40)..value: bound; constraint sched_mark_lower(key, bound) } in bound;

predicate sched_why_less(bool: strict, var int: a, var int: b) = if strict then a < b else a <= b endif;
predicate sched_why_less(bool: strict, var opt int: a, var opt int: b) = if strict then a < b else a <= b endif;

% The types of the two sides decide which is a bound.
predicate sched_why_less(string: key, bool: strict, var int: a, var int: b) = sched_why_less(strict, a, b);
predicate sched_why_less(string: key, bool: strict, var opt int: a, var opt int: b) = sched_why_less(strict, a, b);
predicate sched_why_less(string: key, bool: strict, int: a, int: b) =
  sched_why_less(strict, a, sched_why_upper(key, b));
predicate sched_why_less(string: key, bool: strict, var int: a, int: b) =
  sched_why_less(strict, a, sched_why_upper(key, b));
predicate sched_why_less(string: key, bool: strict, var opt int: a, int: b) =
  sched_why_less(strict, a, sched_why_upper(key, b));
predicate sched_why_less(string: key, bool: strict, int: a, var int: b) =
  sched_why_less(strict, sched_why_lower(key, a), b);
predicate sched_why_less(string: key, bool: strict, int: a, var opt int: b) =
  sched_why_less(strict, sched_why_lower(key, a), b);

% The standard `cumulative` may turn into `disjunctive`, and so lose its capacity.
function var int: sched_why_capacity(string: key, int: capacity) = sched_why_upper(key, capacity);
function var int: sched_why_capacity(string: key, var int: capacity) = capacity;

predicate sched_why_cumulative(
  array [int] of var int: start, array [int] of var int: duration, array [int] of var int: demand, var int: capacity
) =
  if length(start) = 0 then true else fzn_cumulative(array1d(start), array1d(duration), array1d(demand), capacity) endif;

predicate sched_why_cumulative(
  array [int] of var opt int: start, array [int] of var int: duration, array [int] of var int: demand, var int: capacity
) =
  if length(start) = 0 then true else
    sched_cumulative_opt(sched_presences(start), sched_values(start), array1d(duration), array1d(demand), capacity)
  endif;

% To try a declared range with a higher end.
function set of int: sched_why_wider(set of int: range) = range union max(range)..max(range) + 1000 + 3 * abs(max(range));
