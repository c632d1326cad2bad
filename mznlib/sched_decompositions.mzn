% The scheduling constraints in terms of builtins, for reified uses. All arrays are indexed from 1.
%
% The standard library's reified forms go wrong in corners: its cumulative charges a task of no length
% when the horizon is wide, and its span is false when all is absent.

include "sched_optional.mzn";

predicate sched_no_overlap(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration, bool: strict
) =
  forall (d in duration) (d >= 0) /\
  forall (i, j in index_set(start) where i < j) (
    not present[i] \/ not present[j] \/
    if strict then false else duration[i] = 0 \/ duration[j] = 0 endif \/
    start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
  );

% The load only rises where a task starts.
predicate sched_within_capacity(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, var int: capacity
) =
  forall (time in start) (
    capacity >= sum (i in index_set(start)) (
      resource[i] * (present[i] /\ start[i] <= time /\ time < start[i] + duration[i])
    )
  );

predicate sched_spans(
  var bool: span_present, var int: span_start, var int: span_duration,
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
) =
  let { set of int: Parts = index_set(start) } in
  (span_present \/ span_duration = 0) /\
  forall (i in Parts) (
    present[i] -> span_present /\ span_start <= start[i] /\ start[i] + duration[i] <= span_start + span_duration
  ) /\
  (span_present -> exists (i in Parts) (present[i] /\ start[i] = span_start)) /\
  (span_present -> exists (i in Parts) (present[i] /\ start[i] + duration[i] = span_start + span_duration));
