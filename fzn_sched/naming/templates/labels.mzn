% `sched_label` leaves a variable's name in the FlatZinc, as a mark for naming/marks.py to read.

include "sched_optional.mzn";

predicate sched_mark_name(string: text, var int: x);
predicate sched_mark_truth(string: text, var bool: x);
predicate sched_mark_value(string: text, var int: x);

predicate sched_label(string: name, var int: x) = sched_mark_name(name, x);
predicate sched_label(string: name, var bool: x) = sched_mark_truth(name, x);
predicate sched_label(string: name, var opt int: x) = sched_mark_value(name, sched_value(x));
predicate sched_label(string: name, var opt bool: x) = true;
predicate sched_label(string: name, var float: x) = true;
predicate sched_label(string: name, var opt float: x) = true;
