"""A mypy plugin for Cython's pure-Python mode, so that nothing in a `.pxd` file is declared twice.

When it loads, it writes a stub for each `.pxd` file under `cython/cimports/`, beside this file.
"""

import runpy
from collections.abc import Callable
from pathlib import Path

from mypy.exprtotype import expr_to_unanalyzed_type
from mypy.nodes import ARG_OPT, GDEF, Argument, MypyFile, SymbolTableNode, TypeInfo, Var
from mypy.plugin import AnalyzeTypeContext, ClassDefContext, DynamicClassDefContext, Plugin
from mypy.plugins.common import add_attribute_to_class, add_method_to_class
from mypy.types import Instance, NoneType, Type, get_proper_type

HERE = Path(__file__).parent
PACKAGE = "fzn_sched"
VECTORS = "cython.cimports.libcpp.vector"


def write_stubs() -> set[str]:
    """Bring the stubs up to date, and return the modules that have a `.pxd` file."""
    stub_of = runpy.run_path(str(HERE / "pxd_stubs.py"))["stub_of"]
    folder = HERE / "cython" / "cimports"
    stubs = {}
    modules = set()
    for source in (HERE.parent / PACKAGE).rglob("*.pxd"):
        path = source.relative_to(HERE.parent).with_suffix("")
        module = ".".join(path.parts)
        modules.add(module)
        stubs.update({folder / parent / "__init__.pyi": "" for parent in path.parents[:-1]})
        stubs[folder / path.with_suffix(".pyi")] = stub_of(module, source.read_text(encoding="utf-8"))
    for stale in set((folder / PACKAGE).rglob("*.pyi")) - set(stubs):
        stale.unlink()
    for stub, text in stubs.items():
        stub.parent.mkdir(parents=True, exist_ok=True)
        stub.write_text(text, encoding="utf-8")
    return modules


class CythonPlugin(Plugin):
    declared_modules = write_stubs()

    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        return [(10, f"cython.cimports.{file.fullname}", -1)] if file.fullname in self.declared_modules else []

    def get_customize_class_mro_hook(self, fullname: str) -> Callable[[ClassDefContext], None] | None:
        return self.add_declarations

    def add_declarations(self, context: ClassDefContext) -> None:
        """Put `Declared<name>` after each class in the MRO that a `.pxd` file declares."""
        mro = context.cls.info.mro
        for base in [base for base in mro if base.module_name in self.declared_modules]:
            stub = f"cython.cimports.{base.module_name}"
            symbol = self.lookup_fully_qualified(f"{stub}.Declared{base.name}")
            if symbol is not None and isinstance(symbol.node, TypeInfo):
                if symbol.node not in mro:
                    mro.insert(mro.index(base) + 1, symbol.node)
            elif not context.api.final_iteration and context.api.is_incomplete_namespace(stub):  # type: ignore[attr-defined]
                context.api.defer()

    def get_type_analyze_hook(self, fullname: str) -> Callable[[AnalyzeTypeContext], Type] | None:
        return {"cython.pointer": analyse_pointer, "cython.longlong": analyse_integer}.get(fullname)

    def get_dynamic_class_hook(self, fullname: str) -> Callable[[DynamicClassDefContext], None] | None:
        return define_struct if fullname == "cython.struct" else None


def define_struct(context: DynamicClassDefContext) -> None:
    """`Name = cython.struct(field=type, ...)` defines a class."""
    api, call = context.api, context.call
    arguments = []
    for name, expression in zip(call.arg_names, call.args, strict=True):
        field = api.anal_type(expr_to_unanalyzed_type(expression, api.options))
        if field is None:
            return api.defer()
        arguments.append(Argument(Var(str(name), field), field, None, ARG_OPT))
    info = api.basic_new_typeinfo(context.name, api.named_type("cython.Struct"), call.line)
    for argument in arguments:
        add_attribute_to_class(api, info.defn, argument.variable.name, argument.type_annotation or NoneType())
    add_method_to_class(api, info.defn, "__init__", arguments, NoneType())
    api.add_symbol_table_node(context.name, SymbolTableNode(GDEF, info))


def analyse_pointer(context: AnalyzeTypeContext) -> Type:
    """A pointer to a struct has the struct's type."""
    target = context.api.analyze_type(context.type.args[0])
    proper = get_proper_type(target)
    if isinstance(proper, Instance) and proper.type.has_base("cython.Struct"):
        return target
    if isinstance(proper, Instance) and proper.type.fullname == f"{VECTORS}.vector":
        return context.api.named_type(f"{VECTORS}.VectorPointer", list(proper.args))
    return context.api.named_type("cython.pointer", [target])


def analyse_integer(context: AnalyzeTypeContext) -> Type:
    """With a subscript, as in `cython.longlong[::1]`, it is a memory view."""
    integer = context.api.named_type("builtins.int", [])
    return context.api.named_type("typing.MutableSequence", [integer]) if context.type.args else integer


def plugin(version: str) -> type[Plugin]:
    return CythonPlugin
