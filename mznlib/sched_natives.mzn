% The solver's constraints on optional tasks. Task i counts only if present[i].

include "sched_optional.mzn";

predicate sched_disjunctive_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

predicate sched_disjunctive_strict_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

predicate sched_cumulative_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, var int: capacity
);

predicate sched_span(
  var bool: span_present, var int: span_start, var int: span_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

predicate sched_alternative(
  var bool: span_present, var int: span_start, var int: span_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);
