"""The solution stream that MiniZinc reads. Every text here ends with a newline."""

from collections.abc import Mapping, Sequence

from fzn_sched.model.data import Model, Output

SOLUTION_END = "----------\n"
COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNKNOWN = "=====UNKNOWN=====\n"


def format_solution(model: Model, values: Sequence[int], statistics: Mapping[str, int | float] | None = None) -> str:
    """The output variables, any statistics, and the line that ends a solution. `values` is indexed by `Var.index`."""
    lines = [_format_output(output, values) for output in model.outputs]
    return "".join(lines) + (format_statistics(statistics) if statistics else "") + SOLUTION_END


def _format_output(output: Output, values: Sequence[int]) -> str:
    numbers = output.numbers(values)
    items = ", ".join(["true" if number else "false" for number in numbers] if output.is_bool else map(str, numbers))
    if output.dimensions is None:
        return f"{output.name} = {items};\n"
    ranges = "".join(f"{low}..{high}, " for low, high in output.dimensions)
    return f"{output.name} = array{len(output.dimensions)}d({ranges}[{items}]);\n"


def format_statistics(statistics: Mapping[str, int | float]) -> str:
    """One block of statistics. A name must be an identifier. Objectives keep all their digits."""
    lines = [f"%%%mzn-stat: {name}={_format_statistic(name, value)}\n" for name, value in statistics.items()]
    return "".join(lines) + "%%%mzn-stat-end\n"


def _format_statistic(name: str, value: float) -> str:
    return f"{value:.6f}" if isinstance(value, float) and not name.startswith("objective") else str(value)
