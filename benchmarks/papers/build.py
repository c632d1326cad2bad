"""Compile `compiled/` in place, as the solver itself is compiled, so that times compare."""

import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Distribution, Extension


def build() -> None:
    solver = runpy.run_path("setup.py")
    extensions = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], language="c++", extra_compile_args=solver["FLAGS"])
        for path in sorted(Path("benchmarks/papers/compiled").glob("[a-z]*.py"))
    ]
    folder = "build/papers"
    translated = cythonize(extensions, build_dir=folder, compiler_directives=solver["DIRECTIVES"], quiet=True)
    distribution = Distribution({"ext_modules": translated, "packages": []})
    command = distribution.get_command_obj("build_ext")
    command.inplace, command.build_temp, command.build_lib = True, folder, folder
    distribution.run_command("build_ext")
