"""A FlatZinc problem as plain data. Booleans are the integers 0 and 1 throughout."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Any

UNBOUNDED = 2**63
"""A variable with no bound has `lb == -UNBOUNDED` or `ub == UNBOUNDED`, which no literal can be."""


UNSET = -1
"""In a solution, the value of a hidden Boolean that is true if all that it implies holds."""


class InputError(Exception):
    """Input that cannot be solved. The message names the cause, and `line` the place (0 if none)."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class IntSet:
    """A constant set, as sorted ranges with gaps between them."""

    __slots__ = ("ranges",)

    def __init__(self, ranges: Iterable[tuple[int, int]]) -> None:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(r for r in ranges if r[0] <= r[1]):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        self.ranges = tuple(merged)

    def __contains__(self, value: int) -> bool:
        after = bisect_right(self.ranges, (value, UNBOUNDED))
        return after > 0 and value <= self.ranges[after - 1][1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntSet) and self.ranges == other.ranges

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __repr__(self) -> str:
        return f"IntSet({list(self.ranges)})"

    def intersection(self, other: IntSet) -> IntSet:
        common = []
        i = j = 0
        while i < len(self.ranges) and j < len(other.ranges):
            (low, high), (other_low, other_high) = self.ranges[i], other.ranges[j]
            common.append((max(low, other_low), min(high, other_high)))
            if high < other_high:
                i += 1
            else:
                j += 1
        return IntSet(common)


class Var:
    """A variable. `index` is its place in `Model.variables` and in a solution.

    `values` is its domain if that has holes, and None if it is all of `lb..ub`.
    """

    __slots__ = ("index", "is_bool", "lb", "name", "ub", "values")

    def __init__(
        self, index: int, name: str, lb: int, ub: int, is_bool: bool = False, values: IntSet | None = None
    ) -> None:
        self.index = index
        self.name = name
        self.lb = lb
        self.ub = ub
        self.is_bool = is_bool
        self.values = values

    def __repr__(self) -> str:
        return self.name

    def narrow(self, allowed: IntSet) -> bool:
        """Keep only the allowed values. If there are none, change nothing and return False."""
        domain = allowed.intersection(self.values or IntSet([(self.lb, self.ub)]))
        if domain.ranges:
            self.lb, self.ub = domain.ranges[0][0], domain.ranges[-1][1]
            self.values = domain if len(domain.ranges) > 1 else None
        return bool(domain.ranges)


Term = Var | int
"""What may stand where FlatZinc expects a variable."""


class Constraint:
    """A call such as `int_lin_le([1, -1], [x, y], 3)`.

    Each argument is a Term, an IntSet or a list of those. Constraints share lists: never change one.
    """

    __slots__ = ("args", "line", "name")

    def __init__(self, name: str, args: Sequence[Any], line: int = 0) -> None:
        self.name = name
        self.args = args
        self.line = line

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(repr, self.args))})"


class Annotation:
    """A solve annotation. Arguments are Terms, floats, strings, IntSets, Annotations or lists of those."""

    __slots__ = ("args", "name")

    def __init__(self, name: str, args: Sequence[Any] = ()) -> None:
        self.name = name
        self.args = args

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(repr, self.args))})" if self.args else self.name


class Scale:
    """The integer n stands for the float `(factor * n + offset) / divisor`, which rises with n."""

    __slots__ = ("divisor", "factor", "offset")

    def __init__(self, factor: int, offset: int, divisor: int) -> None:
        self.factor = factor
        self.offset = offset
        self.divisor = divisor

    def value(self, number: int) -> float:
        """The double that is nearest to the exact value."""
        return (self.factor * number + self.offset) / self.divisor


class Output:
    """A variable to print (`dimensions` is None), or an array with its index ranges."""

    __slots__ = ("dimensions", "is_bool", "name", "scales", "terms")

    def __init__(self, name: str, terms: list[Term], is_bool: bool, dimensions: list[tuple[int, int]] | None) -> None:
        self.name = name
        self.terms = terms
        self.is_bool = is_bool
        self.dimensions = dimensions
        self.scales: list[Scale] | None = None  # one for each term, if they stand for floats

    def numbers(self, values: Sequence[int]) -> Sequence[int | float]:
        """What a solution gives the terms, in the model's own scale."""
        numbers = [term if isinstance(term, int) else values[term.index] for term in self.terms]
        return numbers if self.scales is None else list(map(Scale.value, self.scales, numbers))


class Model:
    """Variables, constraints and a goal: "satisfy", "minimize" or "maximize"."""

    def __init__(self) -> None:
        self.variables: list[Var] = []
        self.constraints: list[Constraint] = []
        self.outputs: list[Output] = []
        self.arrays: dict[str, list[Term]] = {}  # every declared array of variables, by name
        self.words: list[tuple[str, Term]] = []  # names in the MiniZinc model, once naming/ has found them
        self.assumptions: list[Constraint] = []  # those of the constraints that were `fzn_assume`
        self.goal = "satisfy"
        self.objective: Term = 0
        self.objective_scale: Scale | None = None  # if the objective stands for a float
        self.annotations: list[Annotation] = []
        self.warnings: list[str] = []  # from reading

    def shown_objective(self, value: int) -> int | float:
        """A value or a bound of `objective`, in the model's own scale."""
        return self.objective_scale.value(value) if self.objective_scale else value

    def new_var(self, name: str, lb: int, ub: int, is_bool: bool = False, values: IntSet | None = None) -> Var:
        var = Var(len(self.variables), name, lb, ub, is_bool, values)
        self.variables.append(var)
        return var


# Floats, which exist only while a file is read. No finished Model has any.


class FloatVar:
    __slots__ = ("line", "name")

    def __init__(self, name: str, line: int) -> None:
        self.name = name
        self.line = line


class FloatSet:
    """A constant set of floats, as closed ranges whose ends may be infinite."""

    __slots__ = ("ranges",)

    def __init__(self, ranges: Iterable[tuple[float, float]]) -> None:
        self.ranges = tuple(ranges)

    def __repr__(self) -> str:
        return f"FloatSet({list(self.ranges)})"


class Floats:
    """The parts of a file that have floats."""

    def __init__(self) -> None:
        self.variables: list[FloatVar] = []
        self.constraints: list[Constraint] = []
        self.outputs: list[Output] = []  # these are in the Model too
        self.arrays: list[str] = []  # and so are the arrays with these names
