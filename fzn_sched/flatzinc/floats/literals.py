"""Find the fraction that a float literal stands for.

MiniZinc computes with doubles and prints 16 digits, so 1/3 arrives as 0.3333333333333333, and 0.3 * (1/3) as
0.09999999999999999. A short literal is what it says. A long one is the simple fraction that lies within rounding
error of it, if there is one: fractions that simple are too sparse to lie there by chance.
"""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import isfinite

from fzn_sched.model.data import InputError

SHORT = 12  # significant digits
SIMPLE = 10**12  # the largest numerator times denominator, apart from a power of ten
ROUNDING = 2**48  # a few operations on doubles are off by less than one part in this many

# A difference such as 100.3 - 100.1 keeps the rounding error of its larger parts.
FULL = 16  # significant digits, more than a double can be trusted to keep
CANCELLED = Fraction(1, 10**11)
LARGEST_DENOMINATOR = 10_000


class Literals:
    def __init__(self) -> None:
        self.fractions: dict[float, Fraction] = {}
        self.doubts: list[str] = []  # readings that the user should know of

    def read(self, number: float, line: int) -> Fraction:
        if number not in self.fractions:
            if not isfinite(number):
                raise InputError(f"a float must be finite, not {number}", line)
            self.fractions[number] = self.choose(number, line)
        return self.fractions[number]

    def choose(self, number: float, line: int) -> Fraction:
        written = Fraction(repr(number))
        if written.denominator == 1 or digits(number) <= SHORT or is_next_to_zero(number):
            return written
        if simple := simple_fraction(number):
            return simple
        near = written.limit_denominator(LARGEST_DENOMINATOR)
        if abs(near - written) > CANCELLED or digits(number) < FULL - 1:
            return written
        if digits(number) < FULL:
            self.doubts.append(f"{number} on line {line} is read as written, though it may be {near} after rounding")
            return written
        self.doubts.append(f"{number} on line {line} is read as {near}, since the rest looks like rounding error")
        return near

    def finest(self) -> float:
        """The literal that asks for the most precision so far."""
        return max(self.fractions, key=lambda number: self.fractions[number].denominator, default=1.0)


def digits(number: float) -> int:
    return len(Decimal(repr(number)).normalize().as_tuple().digits)


def is_next_to_zero(number: float) -> bool:
    """MiniZinc writes `f != 0.0` with such bounds, and means them."""
    return 0 < abs(number) < 1e-300


def simple_fraction(number: float) -> Fraction | None:
    """The simplest p / q * 10**k within rounding error."""
    written = Decimal(repr(abs(number)))
    found = []
    for power in range(written.adjusted() - SHORT + 1, written.adjusted() + SHORT // 2):
        top, bottom = written.scaleb(-power).as_integer_ratio()
        for p, q in convergents(top, bottom):
            if abs(p * bottom - q * top) * ROUNDING <= q * top:
                found.append((p * q, p, q, power))
    if not found:
        return None
    _, p, q, power = min(found)
    return Fraction(p if number > 0 else -p, q) * Fraction(10) ** power


def convergents(top: int, bottom: int) -> Iterator[tuple[int, int]]:
    """The best approximations to top / bottom, from its continued fraction, for as long as they are simple."""
    p, q, last_p, last_q = 1, 0, 0, 1
    while bottom:
        whole, top, bottom = top // bottom, bottom, top % bottom
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        if p * q > SIMPLE:
            return
        yield p, q
