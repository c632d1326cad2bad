"""What the MiniZinc model calls the variables of a FlatZinc model.

FlatZinc has no enums, and no names for optional variables. So the MiniZinc that started the solver is asked to
compile the model again, with items added at the end that mark each variable with its name. All that comes before
those is compiled as it was, so the FlatZinc names of the two agree.
"""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

from fzn_sched.installation.library import libraries_of
from fzn_sched.model.data import InputError, Model, Term, Var
from fzn_sched.naming.caller import Call, caller
from fzn_sched.naming.declarations import LABELS, declarations
from fzn_sched.naming.marks import read_marked
from fzn_sched.naming.source import items_of

MADE_UP = ("X_INTRODUCED_", "_objective")
BORDER = """
predicate sched_mark_border(string: text, var int: x);
constraint let { var 0..1: border } in sched_mark_border("", border);
"""  # a variable that is made after this one is not in the FlatZinc that the solver got, or has another name there


def ask_minizinc(model: Model) -> None:
    """Fill `model.words`, if MiniZinc started this solve from files. It takes as long as compiling did."""
    with suppress(InputError, OSError, ValueError, LookupError, subprocess.SubprocessError):
        if model.variables and not model.words and (call := caller()) and call.models:
            model.words = carried_over(compile_labelled(call), model)


def compile_labelled(call: Call) -> Model:
    items = items_of(call.models, libraries_of(call.executable), call.folders)
    labels = "\n".join([LABELS.read_text(encoding="utf-8"), BORDER, *(each.labels() for each in declarations(items))])
    solver = [] if "--solver" in call.arguments else ["--solver", "fzn-sched"]
    with tempfile.TemporaryDirectory(prefix="fzn-sched-") as folder:
        main, added, flatzinc = (Path(folder, name) for name in ("sched_main.mzn", "sched_labels.mzn", "model.fzn"))
        added.write_text(labels, encoding="utf-8")
        # As a second file on the command line, the labels would come before what the model includes.
        files = (json.dumps(str(Path(file).absolute()), ensure_ascii=False) for file in (*call.models, str(added)))
        main.write_text("".join(f"include {file};\n" for file in files), encoding="utf-8")
        command = [call.executable, *solver, *call.arguments, "-c", "-O-", "--fzn", str(flatzinc), str(main)]
        subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
        model, marks = read_marked(flatzinc.read_text(encoding="utf-8", errors="replace"))
    border = max(serial(term) for kind, _, term in marks if kind == "border")
    model.words = [(name, term) for name, term in model.words if serial(term) < border]
    return model


def serial(term: Term) -> int:
    """MiniZinc numbers the variables that it makes up."""
    found = re.fullmatch(r"X_INTRODUCED_(\d+)_", term.name) if isinstance(term, Var) else None
    return int(found[1]) if found else -1


def carried_over(labelled: Model, model: Model) -> list[tuple[str, Term]]:
    """Nothing if a variable or an optional task differs between the two, since their names then do not agree."""
    if optional_tasks(labelled) != optional_tasks(model):
        return []
    own = {var.name: var for var in model.variables}
    words: list[tuple[str, Term]] = []
    for name, term in labelled.words:
        if isinstance(term, int):
            words.append((name, term))
        elif var := own.get(term.name):
            if var.is_bool != term.is_bool or not var.is_bool and (var.lb, var.ub) != (term.lb, term.ub):
                return []
            words.append((name, var))
    return words


def optional_tasks(model: Model) -> set[str]:
    return {repr(constraint) for constraint in model.constraints if constraint.name.startswith("sched_")}


def declared(model: Model) -> Iterator[tuple[str, str, Term]]:
    """Each declaration's name, then an element's name and the element. A term's best name comes first."""
    yield from ((name.partition("[")[0], name, term) for name, term in model.words)
    known = {name.partition("[")[0] for name, _ in model.words}
    for output in model.outputs:
        if output.name not in known and output.scales is None:  # a float is not the integer that stands for it
            indices = product(*(range(low, high + 1) for low, high in output.dimensions or ()))
            for index, term in zip(indices, output.terms, strict=True):
                yield output.name, f"{output.name}[{','.join(map(str, index))}]" if index else output.name, term
    known |= {output.name for output in model.outputs}
    for array, terms in model.arrays.items():
        if array not in known:  # only output arrays keep their index ranges
            yield from ((array, f"{array}[{place}]", term) for place, term in enumerate(terms, 1))
    yield from ((var.name, var.name, var) for var in model.variables)


def objective_name(model: Model) -> str | None:
    """A float's integer may be a variable with a name and a meaning of its own."""
    if scale := model.objective_scale:
        names = (
            output.name
            for output in model.outputs
            if output.scales and output.dimensions is None and output.terms == [model.objective]
            if all(output.scales[0].value(number) == scale.value(number) for number in (0, 1))
        )
    else:
        names = (name for _, name, term in declared(model) if term is model.objective and isinstance(term, Var))
    return next((name for name in names if not name.startswith(MADE_UP)), None)


def name_of(model: Model, *variables: Var) -> str | None:
    """The modeller's name for the first of these variables that has one. MiniZinc made up the others."""
    ask_minizinc(model)
    names: dict[Term, str] = {}
    for _, name, term in declared(model):
        if not name.startswith(MADE_UP):
            names.setdefault(term, name)
    return next((names[var] for var in variables if var in names), None)
