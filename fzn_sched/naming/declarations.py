"""The variables that a MiniZinc model declares, and the items that make MiniZinc say what each is called."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fzn_sched.naming.source import Tokens, bracketed, outer, split

LABELS = Path(__file__).with_name("templates") / "labels.mzn"
OTHER_ITEMS = ("annotation", "constraint", "enum", "function", "output", "predicate", "solve", "test", "type")


class Declaration(NamedTuple):
    """Of a variable, or an array of variables, that is no set, tuple or record."""

    item: Tokens
    name: str
    dimensions: int
    domain: slice  # of the item

    def labels(self) -> str:
        """A constraint item that marks each element with its name. See labels.mzn."""
        if not self.dimensions:
            return f'constraint sched_label("{self.name}", {self.name});'
        indices = {f"sched_index_{k}": f"_{k}of{self.dimensions}" for k in range(1, self.dimensions + 1)}
        loops = (
            f"{index} in index_set{of if self.dimensions > 1 else ''}({self.name})" for index, of in indices.items()
        )
        shown = ",".join(f"\\({index})" for index in indices)
        label = f'sched_label("{self.name}[{shown}]", {self.name}[{",".join(indices)}])'
        return f"constraint forall ({', '.join(loops)}) ({label});"


def declarations(items: Sequence[Tokens]) -> list[Declaration]:
    others = {"set", "tuple", "record", *(item[1].text for item in items if item[0].text == "type")}
    found = []
    for item in items:
        colon, var = next(iter(outer(item, ":")), 0), next(iter(outer(item, "var")), len(item))
        if item[0].text in OTHER_ITEMS or var > colon or [token.text for token in item[colon + 2 : colon + 3]] == ["("]:
            continue
        domain = slice(var + 1 + (item[var + 1].text == "opt"), colon)
        if item[domain.start].text not in others and len(outer(item[:var], "of")) <= 1:
            dimensions = len(split(bracketed(item[1:])[0], ",")) if item[0].text == "array" else int(var > 0)
            found.append(Declaration(item, item[colon + 1].text, dimensions, domain))
    return found
