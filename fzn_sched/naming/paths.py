"""Names from the `mzn_path` annotations that `minizinc --keep-paths` adds, which the reader passes over.

They name the elements of arrays that the FlatZinc otherwise leaves anonymous, by one index from 1.
"""

import re
from pathlib import Path

from fzn_sched.model.data import Model

ELEMENT = re.compile(rb': (X_INTRODUCED_\d+_)[^"\n]*mzn_path\("[^";\n]*\|id\|([^";\n]+);\|0\|0\|0\|0\|il\|(\d+);"\)')


def restore_names(model: Model, file: str) -> None:
    if file != "-" and Path(file).is_file():
        found = ELEMENT.findall(Path(file).read_bytes())
        names = {own.decode(): f"{array.decode(errors='replace')}[{int(place) + 1}]" for own, array, place in found}
        for var in model.variables:
            var.name = names.get(var.name, var.name)
