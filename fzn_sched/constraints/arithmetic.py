"""Products, quotients, remainders and powers, each as a rule on absolute values and clauses on signs."""

from __future__ import annotations

from fzn_sched.constraints.poster import Poster
from fzn_sched.terms import INFINITY, TRUE, View, check_range, constant, ge, le, minus, negated, plus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def post_abs(poster: Poster, x: View, size: View) -> None:
    low, high = poster.engine.range_of(x)
    poster.confine(size, 0, max(-low, high))
    for side in (x, minus(x)):
        poster.order(side, size)
        poster.order(size, side, ge(side, 0))


def post_times(poster: Poster, x: View, y: View, z: View) -> None:
    if _width(poster, x) > _width(poster, y):
        x, y = y, x
    low, high = poster.engine.range_of(x)
    if low == high:
        poster.weighted_eq([(int(low), y), (-1, z)])
    elif (low, high) == (0, 1):
        _post_switch(poster, x, y, z)
    elif x == y:
        poster.confine(z, 0, float("inf"))
        _post_monotone(poster, _size(poster, x), constant(2), z, is_power=True)
    else:
        _post_sign_of_product(poster, x, y, z)
        _post_monotone(poster, _size(poster, x), _size(poster, y), _size(poster, z), is_power=False)


def post_div(poster: Poster, x: View, y: View, quotient: View) -> None:
    _post_sign_of_product(poster, x, y, quotient)
    dividend, divisor, times = _size(poster, x), _size(poster, y), _size(poster, quotient)
    factor, multiple = _multiple(poster, dividend, divisor, times)
    poster.weighted_le([(factor, multiple), (-1, dividend)], 0)
    poster.weighted_le([(1, dividend), (-factor, multiple), (-1, divisor)], -1)


def post_mod(poster: Poster, x: View, y: View, remainder: View) -> None:
    poster.engine.add_clause([le(x, -1), ge(remainder, 0)])
    poster.engine.add_clause([ge(x, 1), le(remainder, 0)])
    dividend, divisor, rest = _size(poster, x), _size(poster, y), _size(poster, remainder)
    factor, multiple = _multiple(poster, dividend, divisor, _quotient(poster, dividend, divisor))
    poster.order(plus(rest, 1), divisor)
    poster.weighted_eq([(factor, multiple), (1, rest), (-1, dividend)])


def post_pow(poster: Poster, base: View, exponent: View, z: View) -> None:
    """A negative exponent gives `1 div base ** -exponent`, and `0 ** 0` is 1."""
    add_clause = poster.engine.add_clause
    odd = ge(_parity(poster, exponent) if poster.engine.range_of(base)[0] < 0 else constant(0), 1)
    add_clause([le(base, -1), ge(z, 0)])
    add_clause([odd, ge(z, 0)])
    add_clause([negated(odd), ge(base, 0), le(z, 0)])
    base, z = _size(poster, base), _size(poster, z)
    add_clause([ge(exponent, 0), ge(base, 1)])
    add_clause([ge(exponent, 0), le(base, 1), le(z, 0)])
    add_clause([ge(exponent, 1), le(z, 1)])
    add_clause([ge(exponent, 1), le(exponent, -1), ge(z, 1)])
    add_clause([ge(exponent, 1), ge(base, 2), ge(z, 1)])
    _post_monotone(poster, base, exponent, z, is_power=True)


def _width(poster: Poster, view: View) -> float:
    low, high = poster.engine.range_of(view)
    return high - low


def _size(poster: Poster, view: View) -> View:
    """A view of the absolute value."""
    low, high = poster.engine.range_of(view)
    if low >= 0:
        return view
    if high <= 0:
        return minus(view)
    size = View(poster.engine.new_var(0, max(-low, high)))
    post_abs(poster, view, size)
    return size


def _quotient(poster: Poster, dividend: View, divisor: View) -> View:
    """A new variable with room for the quotient of two naturals."""
    (low, high), (least, most) = poster.engine.range_of(dividend), poster.engine.range_of(divisor)
    return View(poster.engine.new_var(low // max(most, 1), high // max(least, 1) if high < INFINITY else high))


def _parity(poster: Poster, view: View) -> View:
    low, high = poster.engine.range_of(view)
    if low == high:
        return constant(int(low) % 2)
    odd = View(poster.engine.new_var(0, 1))
    post_mod(poster, _size(poster, view), constant(2), odd)
    return odd


def _multiple(poster: Poster, dividend: View, divisor: View, times: View) -> tuple[int, View]:
    """`divisor * times` as a factor and a view. It is at most the dividend, and the divisor is not 0."""
    poster.confine(divisor, 1, float("inf"))
    low, high = poster.engine.range_of(divisor)
    if low == high:
        return int(low), times
    least, most = poster.engine.range_of(dividend)
    multiple = View(poster.engine.new_var(max(least - high + 1, 0), most))
    _post_monotone(poster, divisor, times, multiple, is_power=False)
    return 1, multiple


def _post_switch(poster: Poster, switch: View, y: View, z: View) -> None:
    """`z = switch * y` for a switch that is 0 or 1."""
    low, high = poster.engine.range_of(y)
    poster.confine(z, min(low, 0), max(high, 0))
    poster.equate(z, constant(0), le(switch, 0))
    on = ge(switch, 1)
    poster.order(z, y, TRUE if low >= 0 else on)
    poster.order(y, z, TRUE if high <= 0 else on)


def _post_sign_of_product(poster: Poster, x: View, y: View, z: View) -> None:
    for a, b, c in ((x, y, z), (minus(x), minus(y), z), (minus(x), y, minus(z)), (x, minus(y), minus(z))):
        poster.engine.add_clause([le(a, -1), le(b, -1), ge(c, 0)])


def _post_monotone(poster: Poster, x: View, y: View, z: View, is_power: bool) -> None:
    from fzn_sched.constraints.monotone import Monotone

    check_range(max(map(poster.engine.magnitude, (x, y, z))))
    Monotone(poster.engine, x, y, z, is_power)


BUILTINS: dict[str, Callable[..., None]] = {
    "int_abs": post_abs,
    "int_times": post_times,
    "int_div": post_div,
    "int_mod": post_mod,
    "int_pow": post_pow,
}
