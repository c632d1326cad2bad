"""Compile every module that imports `cython`. FZN_SCHED_CHECKED=1 makes the checked build."""

import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("FZN_SCHED_CHECKED") == "1"
SANITIZER = ["-fsanitize=undefined", "-fno-sanitize=alignment", "-fno-sanitize-recover=all"]
FLAGS = ["-O1", "-D_GLIBCXX_ASSERTIONS", "-fno-wrapv", *SANITIZER] if CHECKED else ["-O2"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "nonecheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": True,
    "cdivision": True,
    "binding": False,
    "auto_pickle": False,
}


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        extra_compile_args=[*FLAGS, "-g0"],
        extra_link_args=SANITIZER if CHECKED else [],
    )


sources = [
    path
    for path in sorted(Path("fzn_sched").rglob("*.py"))
    if re.search(r"^(import|from) cython\b", path.read_text(encoding="utf-8"), re.MULTILINE)
]
setup(
    ext_modules=cythonize(
        [extension(source) for source in sources],
        build_dir="build/checked" if CHECKED else "build/release",
        compiler_directives=DIRECTIVES,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
