include "sched_natives.mzn";

predicate fzn_span(
  var opt int: span_start, var int: span_duration, array [int] of var opt int: start, array [int] of var int: duration
) =
  sched_span(
    occurs(span_start), sched_value(span_start), span_duration,
    sched_presences(start), sched_values(start), array1d(duration)
  );
