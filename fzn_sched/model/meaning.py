"""What each constraint means once its arguments are numbers. Nothing here overflows.

A meaning is a function of `a`, the arguments in FlatZinc's order. It shares no code with the propagators,
so it is a second opinion on what they find.
"""

from __future__ import annotations

import cython
from cython.cimports.fzn_sched.model.cells import Argument, Arguments, Meaning, i64, i128
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.utility import pair
from cython.cimports.libcpp.vector import vector

from fzn_sched.model.signatures import CONNECTIVES, RELATIONS


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def value(argument: Argument) -> i128:
    return argument.at[0]


@cython.cfunc
def equal(a: Arguments) -> cython.bint:
    return value(a[0]) == value(a[1])


@cython.cfunc
def different(a: Arguments) -> cython.bint:
    return value(a[0]) != value(a[1])


@cython.cfunc
def at_most(a: Arguments) -> cython.bint:
    return value(a[0]) <= value(a[1])


@cython.cfunc
def less(a: Arguments) -> cython.bint:
    return value(a[0]) < value(a[1])


@cython.cfunc
@cython.exceptval(check=False)
def linear_excess(a: Arguments) -> i128:
    """A number with the sign of `sum(a[0] * a[1]) - a[2]`. The sum may pass 128 bits, so it is `high * 2**64 + low`."""
    base: i128 = cython.cast(i128, 1) << 64
    high: i128 = 0
    low: i128 = -value(a[2])
    for i in range(a[0].size):
        product: i128 = cython.cast(i128, a[0].at[i]) * a[1].at[i]
        high += product >> 64
        low += product & (base - 1)
    high += low >> 64
    return high if high != 0 else low & (base - 1)


@cython.cfunc
def linear_equal(a: Arguments) -> cython.bint:
    return linear_excess(a) == 0


@cython.cfunc
def linear_different(a: Arguments) -> cython.bint:
    return linear_excess(a) != 0


@cython.cfunc
def linear_at_most(a: Arguments) -> cython.bint:
    return linear_excess(a) <= 0


@cython.cfunc
def member(a: Arguments) -> cython.bint:
    first: cython.Py_ssize_t = 0
    last: cython.Py_ssize_t = a[1].size // 2
    while first < last:
        middle: cython.Py_ssize_t = (first + last) // 2
        if value(a[0]) < a[1].at[2 * middle]:
            last = middle
        elif value(a[0]) > a[1].at[2 * middle + 1]:
            first = middle + 1
        else:
            return True
    return False


@cython.cfunc
@cython.exceptval(check=False)
def count(array: Argument, wanted: i128) -> cython.Py_ssize_t:
    total: cython.Py_ssize_t = 0
    for i in range(array.size):
        total += array.at[i] == wanted
    return total


@cython.cfunc
def clause(a: Arguments) -> cython.bint:
    return count(a[0], 1) + count(a[1], 0) > 0


@cython.cfunc
def both(a: Arguments) -> cython.bint:
    return value(a[0]) + value(a[1]) == 2


@cython.cfunc
def either(a: Arguments) -> cython.bint:
    return value(a[0]) + value(a[1]) > 0


@cython.cfunc
def all_true(a: Arguments) -> cython.bint:
    return count(a[0], 0) == 0


@cython.cfunc
def any_true(a: Arguments) -> cython.bint:
    return count(a[0], 1) > 0


@cython.cfunc
def odd(a: Arguments) -> cython.bint:
    return count(a[0], 1) % 2 == 1


@cython.cfunc
def absolute(a: Arguments) -> cython.bint:
    return max(value(a[0]), -value(a[0])) == value(a[1])


@cython.cfunc
def plus(a: Arguments) -> cython.bint:
    return value(a[0]) + value(a[1]) == value(a[2])


@cython.cfunc
def times(a: Arguments) -> cython.bint:
    return value(a[0]) * value(a[1]) == value(a[2])


@cython.cfunc
def quotient(a: Arguments) -> cython.bint:
    """C's division, like FlatZinc's, rounds toward zero."""
    return value(a[1]) != 0 and value(a[0]) // value(a[1]) == value(a[2])


@cython.cfunc
def remainder(a: Arguments) -> cython.bint:
    return value(a[1]) != 0 and value(a[0]) % value(a[1]) == value(a[2])


@cython.cfunc
def power(a: Arguments) -> cython.bint:
    """For y < 0, `x ** y` is `1 div x ** -y`."""
    x: i128 = value(a[0])
    y: i128 = value(a[1])
    z: i128 = value(a[2])
    if x == 0:
        return y >= 0 and z == (y == 0)
    if x == 1 or x == -1:
        return z == (1 if y % 2 == 0 else x)
    if y < 0:
        return z == 0
    result: i128 = 1
    while y > 0 and max(result, -result) <= max(z, -z):
        result *= x
        y -= 1
    return y == 0 and result == z


@cython.cfunc
def smaller(a: Arguments) -> cython.bint:
    return min(value(a[0]), value(a[1])) == value(a[2])


@cython.cfunc
def larger(a: Arguments) -> cython.bint:
    return max(value(a[0]), value(a[1])) == value(a[2])


@cython.cfunc
def minimum(a: Arguments) -> cython.bint:
    for i in range(a[1].size):
        if a[1].at[i] < value(a[0]):
            return False
    return count(a[1], value(a[0])) > 0


@cython.cfunc
def maximum(a: Arguments) -> cython.bint:
    for i in range(a[1].size):
        if a[1].at[i] > value(a[0]):
            return False
    return count(a[1], value(a[0])) > 0


@cython.cfunc
def element(a: Arguments) -> cython.bint:
    index: i64 = a[0].at[0]
    return 1 <= index <= a[1].size and a[1].at[index - 1] == value(a[2])


@cython.cfunc
def all_different(a: Arguments) -> cython.bint:
    values = cython.declare(vector[i64])
    values.assign(a[0].at, a[0].at + a[0].size)
    sort(values.begin(), values.end())
    for i in range(1, a[0].size):
        if values[i - 1] == values[i]:
            return False
    return True


@cython.cfunc
def inverse(a: Arguments) -> cython.bint:
    """Each array is followed by its first index."""
    for i in range(a[0].size):
        j: i128 = a[0].at[i] - value(a[3])
        if not (0 <= j < a[2].size and a[2].at[cython.cast(i64, j)] == i + value(a[1])):
            return False
    return True


@cython.cfunc
def regular(a: Arguments) -> cython.bint:
    """The word, the number of symbols, the next states row by row, the first state and the accepting ones."""
    symbols: i64 = a[1].at[0]
    state: i64 = a[3].at[0]
    for i in range(a[0].size):
        if not (1 <= a[0].at[i] <= symbols and 1 <= state <= a[2].size // symbols):
            return False
        state = a[2].at[(state - 1) * symbols + a[0].at[i] - 1]
    return count(a[4], state) > 0


@cython.cfunc
def tour_length(a: Arguments) -> cython.Py_ssize_t:
    """How many nodes are on the one tour, which all others stay out of by following themselves. -1 if it is not so."""
    visited: cython.Py_ssize_t = 0
    first: cython.Py_ssize_t = 0
    for i in range(a[0].size):
        if not 0 <= a[0].at[i] - value(a[1]) < a[0].size:
            return -1
        if a[0].at[i] - a[1].at[0] != i:
            visited, first = visited + 1, i
    node: cython.Py_ssize_t = first
    for step in range(visited):
        node = a[0].at[node] - a[1].at[0]
        if (node == first) != (step == visited - 1):
            return -1
    return visited


@cython.cfunc
def circuit(a: Arguments) -> cython.bint:
    return tour_length(a) == a[0].size


@cython.cfunc
def subcircuit(a: Arguments) -> cython.bint:
    return tour_length(a) >= 0


@cython.cfunc
def no_overlap(present: Arguments, a: Arguments, strict: cython.bint) -> cython.bint:
    """`a` is starts and durations, and `present` is NULL if all are. No duration is negative, even if absent."""
    tasks = cython.declare(vector[pair[i64, i64]])
    for i in range(a[0].size):
        if a[1].at[i] < 0:
            return False
        if (present == cython.NULL or present.at[i]) and (strict or a[1].at[i] > 0):
            tasks.push_back(pair[i64, i64](a[0].at[i], a[1].at[i]))
    sort(tasks.begin(), tasks.end())
    for k in range(1, tasks.size()):
        if cython.cast(i128, tasks[k - 1].first) + tasks[k - 1].second > tasks[k].first:
            return False
    return True


@cython.cfunc
def disjunctive(a: Arguments) -> cython.bint:
    return no_overlap(cython.NULL, a, False)


@cython.cfunc
def disjunctive_strict(a: Arguments) -> cython.bint:
    return no_overlap(cython.NULL, a, True)


@cython.cfunc
def disjunctive_opt(a: Arguments) -> cython.bint:
    return no_overlap(a, a + 1, False)


@cython.cfunc
def disjunctive_strict_opt(a: Arguments) -> cython.bint:
    return no_overlap(a, a + 1, True)


@cython.cfunc
def within_capacity(present: Arguments, a: Arguments) -> cython.bint:
    """`a` is starts, durations, demands and the capacity. With any task, even an absent one, none is negative."""
    changes = cython.declare(vector[pair[i128, i64]])  # sorted, the ends at one time come before the starts
    for i in range(a[0].size):
        if a[1].at[i] < 0 or a[2].at[i] < 0 or value(a[3]) < 0:
            return False
        if (present == cython.NULL or present.at[i]) and a[1].at[i] > 0:
            changes.push_back(pair[i128, i64](a[0].at[i], a[2].at[i]))
            changes.push_back(pair[i128, i64](cython.cast(i128, a[0].at[i]) + a[1].at[i], -a[2].at[i]))
    sort(changes.begin(), changes.end())
    load: i128 = 0
    for change in changes:
        load += change.second
        if load > value(a[3]):
            return False
    return True


@cython.cfunc
def cumulative(a: Arguments) -> cython.bint:
    return within_capacity(cython.NULL, a)


@cython.cfunc
def cumulative_opt(a: Arguments) -> cython.bint:
    return within_capacity(a, a + 1)


@cython.cfunc
def span(a: Arguments) -> cython.bint:
    """The whole, a[0:3], runs from the first start of its present parts, a[3:6], to their last end."""
    if not value(a[0]):
        return count(a[3], 1) == 0 and value(a[2]) == 0
    start: i128 = value(a[1])
    end: i128 = start + value(a[2])
    start_met: cython.bint = False
    end_met: cython.bint = False
    for i in range(a[3].size):
        if a[3].at[i]:
            part_end: i128 = cython.cast(i128, a[4].at[i]) + a[5].at[i]
            if a[4].at[i] < start or part_end > end:
                return False
            start_met |= a[4].at[i] == start
            end_met |= part_end == end
    return start_met and end_met


@cython.cfunc
def alternative(a: Arguments) -> cython.bint:
    return count(a[3], 1) <= 1 and span(a)


MEANINGS = cython.declare(vector[Meaning])
FORMS: dict[str, tuple[int, str]] = {}
"""For each constraint, its place in MEANINGS and its form: "" (it holds), "_reif" or "_imp"."""


@cython.cfunc
def define(names: str, meaning: Meaning) -> cython.int:
    place = MEANINGS.size()
    MEANINGS.push_back(meaning)
    for name in names.split():
        FORMS[name] = (place, "_reif" if name in CONNECTIVES else "")
        if name in RELATIONS:
            FORMS[name + "_reif"] = (place, "_reif")
        if name in RELATIONS or name in CONNECTIVES:
            FORMS[name + "_imp"] = (place, "_imp")
    return 0


@cython.cfunc
@cython.exceptval(check=False)
def meaning_at(place: cython.int) -> Meaning:
    return MEANINGS[place]


define("int_eq bool_eq bool2int", equal)
define("int_ne bool_not bool_xor", different)
define("int_le bool_le", at_most)
define("int_lt bool_lt", less)
define("int_lin_eq bool_lin_eq", linear_equal)
define("int_lin_ne", linear_different)
define("int_lin_le bool_lin_le", linear_at_most)
define("set_in", member)
define("bool_clause", clause)
define("bool_and", both)
define("bool_or", either)
define("array_bool_and", all_true)
define("array_bool_or", any_true)
define("array_bool_xor", odd)
define("int_abs", absolute)
define("int_plus", plus)
define("int_times", times)
define("int_div", quotient)
define("int_mod", remainder)
define("int_pow", power)
define("int_min", smaller)
define("int_max", larger)
define("array_int_minimum", minimum)
define("array_int_maximum", maximum)
define("array_int_element array_bool_element array_var_int_element array_var_bool_element", element)
define("fzn_all_different_int", all_different)
define("sched_inverse", inverse)
define("sched_regular", regular)
define("sched_circuit", circuit)
define("sched_subcircuit", subcircuit)
define("fzn_disjunctive", disjunctive)
define("fzn_disjunctive_strict", disjunctive_strict)
define("sched_disjunctive_opt", disjunctive_opt)
define("sched_disjunctive_strict_opt", disjunctive_strict_opt)
define("fzn_cumulative", cumulative)
define("sched_cumulative_opt", cumulative_opt)
define("sched_span", span)
define("sched_alternative", alternative)
