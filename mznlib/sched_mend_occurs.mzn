% MiniZinc 2.6 stands for an optional integer x by a presence b and a value, and remembers the value under
% the pair (x, b). If b is fixed or unified between `occurs(x)` and the first `deopt(x)`, the pair has changed,
% and `deopt(x)` gets a new variable that has nothing to do with x.
%
% That version makes b by reifying `occurs_internal_int(x)`, which brings it here. Asking for `deopt(x)` at once
% has the value remembered under x alone. Versions with no such function never call this predicate.
predicate occurs_internal_int_reif(var opt int: x, var bool: b) = let { var int: value = deopt(x) } in true;
