"""Compile every module that imports `cython`, and put `mznlib/` inside the package.

FZN_SCHED_CHECKED=1 makes the checked build. FZN_SCHED_LINK_ONLY=1 makes an editable install compile nothing,
for those who go on to `setup.py build_ext --inplace`, which only compiles what has changed.
"""

import filecmp
import os
import re
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

CHECKED = os.environ.get("FZN_SCHED_CHECKED") == "1"
LINK_ONLY = os.environ.get("FZN_SCHED_LINK_ONLY") == "1"
BUILD = "build/checked" if CHECKED else "build/release"
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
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


def extensions() -> list[Extension]:
    return [
        Extension(
            ".".join(source.with_suffix("").parts),
            [str(source)],
            language="c++",
            extra_compile_args=[*FLAGS, "-g0", "-Wno-unused-function", "-Wno-sign-compare"],
            extra_link_args=SANITIZER if CHECKED else [],
        )
        for source in sorted(Path("fzn_sched").rglob("*.py"))
        if re.search(r"^(import|from) cython\b", source.read_text(encoding="utf-8"), re.MULTILINE)
    ]


class BuildExtensions(build_ext):
    def run(self) -> None:
        """Translate to C++ only now, so that metadata and source archives need no translation."""
        translated = cythonize(extensions(), build_dir=BUILD, compiler_directives=DIRECTIVES, nthreads=CORES)
        sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
        super().run()

    def copy_file(self, source: str, target: str, *_: object, **__: object) -> tuple[str, bool]:
        """Copy in place by content and not by date, since the checked and release builds take turns there."""
        differs = not os.path.exists(target) or not filecmp.cmp(source, target, shallow=False)
        if differs:
            Path(target).unlink(missing_ok=True)  # a running solver keeps the old file
            shutil.copy2(source, target)
        return target, differs


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        library = Path(self.build_lib, "fzn_sched", "mznlib")
        shutil.rmtree(library, ignore_errors=True)
        shutil.copytree("mznlib", library)


if __name__ == "__main__":
    if os.name != "posix":
        raise SystemExit("fzn-sched needs a POSIX system. On Windows, install it and MiniZinc under WSL.")
    setup(
        ext_modules=[] if LINK_ONLY else extensions(),
        cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage},
        options={"build": {"build_base": BUILD if CHECKED else "build"}, "build_ext": {"parallel": CORES}},
    )
