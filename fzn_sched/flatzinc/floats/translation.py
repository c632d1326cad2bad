"""Rewrite a model's floats as integers, so that nothing after the reader sees one.

Each float becomes `unit * integer + offset`, with exact fractions for the unit and the offset, and each float
constraint becomes an integer one with the same solutions. Outputs and the objective keep a Scale to print by.
"""

from typing import Any

from fzn_sched.flatzinc.floats.calls import FUNCTIONS, SIGNATURES, Linear, check_arguments, linear, variables_in
from fzn_sched.flatzinc.floats.definitions import Definitions, Unsupported
from fzn_sched.flatzinc.floats.grids import Grid, size
from fzn_sched.flatzinc.floats.holes import lost_disequalities
from fzn_sched.flatzinc.floats.literals import Literals
from fzn_sched.flatzinc.floats.refusals import Refusals
from fzn_sched.model.data import UNBOUNDED, Annotation, Constraint, Floats, FloatVar, InputError, Model, Var

LARGEST_FLOAT = 10**308
NESTING = ("seq_search", "warm_start_array")


def scale_floats(model: Model, floats: Floats) -> None:
    """Change the model in place. Until then its outputs, arrays, objective and annotations may hold floats."""
    translation = Translation(model, floats)
    try:
        translation.run()
    except Unsupported:
        raise Refusals(model, floats).unsupported(translation.definitions.in_hand) from None
    except OverflowError:
        raise Refusals(model, floats).too_fine(translation.definitions.in_hand, translation.literals.finest()) from None


class Translation:
    def __init__(self, model: Model, floats: Floats) -> None:
        self.model = model
        self.floats = floats
        self.literals = Literals()
        self.definitions = Definitions(model, self.literals)
        self.linears: list[Linear] = []

    def run(self) -> None:
        for constraint in self.floats.constraints:
            self.read(constraint)
        for constraint in lost_disequalities(self.model, self.floats):
            self.read(constraint)
        self.definitions.define_all()
        self.refuse_continuous()
        self.post_comparisons()
        self.post_ranges()
        self.scale_results()
        self.model.annotations = self.without_floats(self.model.annotations)
        if doubts := self.literals.doubts:
            self.model.warnings.append(doubts[0] + (f" ({len(doubts)} floats are in doubt)" if doubts[1:] else ""))

    def read(self, constraint: Constraint) -> None:
        definitions = self.definitions
        definitions.turn_to(constraint)
        if constraint.name not in SIGNATURES:
            raise Unsupported
        check_arguments(constraint)
        if constraint.name in FUNCTIONS:
            definitions.add_function(constraint)
        elif constraint.name == "float_set_in":
            definitions.add_domain(constraint)
        elif constraint.name == "float_range_reif":
            term, low, high, truth = constraint.args
            if low == high:
                point = Constraint("float_eq_reif", [term, low, truth], constraint.line)
                definitions.add_equation(linear(point, self.literals))
        else:
            self.linears.append(relation := linear(constraint, self.literals))
            if relation.relation == "eq":
                definitions.add_equation(relation)

    def refuse_continuous(self) -> None:
        """A float that nothing uses or prints may stay unknown."""
        unknown = [var for var in self.floats.variables if var not in self.definitions.grids]
        if unknown:
            uses = [each.args for each in self.floats.constraints if each.name != "float_set_in"]
            uses += [output.terms for output in self.floats.outputs] + [[self.model.objective]]
            used = set(variables_in(uses))
            if needed := [var for var in unknown if var in used or len(self.definitions.domains[var]) > 1]:
                raise Refusals(self.model, self.floats).continuous(needed)

    def post_comparisons(self) -> None:
        definitions = self.definitions
        for row, relation, form, truth, source in self.linears:
            if source not in definitions.spent:
                definitions.turn_to(source)
                definitions.arithmetic.compare(definitions.terms(row), relation, form, *truth)

    def post_ranges(self) -> None:
        definitions = self.definitions
        for constraint in self.floats.constraints:
            if constraint.name == "float_range_reif":
                definitions.turn_to(constraint)
                term, low, high, truth = constraint.args
                grid = definitions.grid(term)
                definitions.arithmetic.post(
                    "set_in_reif", grid.term, definitions.integers_in(grid, [(low, high)]), truth
                )

    def scale_results(self) -> None:
        model = self.model
        for output in self.floats.outputs:
            grids = [self.printed(term) for term in output.terms]
            output.terms, output.scales = [grid.term for grid in grids], [grid.scale() for grid in grids]
        if not isinstance(model.objective, Var | int):
            grid = self.printed(model.objective)
            model.objective, model.objective_scale = grid.term, grid.scale()
        for name in self.floats.arrays:
            del model.arrays[name]

    def printed(self, term: Any) -> Grid:
        self.definitions.turn_to(Constraint("", [term], term.line if isinstance(term, FloatVar) else 0))
        grid = self.definitions.grid(term)
        largest = UNBOUNDED if isinstance(grid.term, Var) else size(grid.term)
        if isinstance(term, FloatVar) and grid.unit * largest + abs(grid.offset) > LARGEST_FLOAT:
            raise InputError(f"the values of `{term.name}` may be too large to print as floats", term.line)
        return grid

    def without_floats(self, annotations: list[Any]) -> list[Any]:
        """`float_search` branches on the integers. Any other use of a float is left to be ignored, with a warning."""
        grids = self.definitions.grids
        found = []
        for item in annotations:
            match item:
                case Annotation(name=name, args=[list(parts)]) if name in NESTING and has_floats(parts):
                    item = Annotation(name, [self.without_floats(parts)])
                case Annotation(name="float_search", args=[list(terms), _, *rest]) if not has_floats(rest):
                    known = [grids[term].term for term in terms if isinstance(term, FloatVar) and term in grids]
                    item = Annotation("int_search", [known, *rest])
                case _ if has_floats(item):
                    item = Annotation(f"{item.name if isinstance(item, Annotation) else 'list'} of floats")
            found.append(item)
        return found


def has_floats(item: Any) -> bool:
    if isinstance(item, Annotation):
        return any(map(has_floats, item.args))
    return any(map(has_floats, item)) if isinstance(item, list) else isinstance(item, FloatVar)
