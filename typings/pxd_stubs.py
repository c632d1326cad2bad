"""Translate a `.pxd` file into the stub that `cython.cimports` gives for it.

A class is imported from its `.py` file. What only the `.pxd` declares, its fields and inline
methods, goes into a class `Declared<name>`, which the plugin adds to its bases.
"""

from collections.abc import Iterator
from typing import Any

from Cython.Compiler.TreeFragment import parse_from_strings

Node = Any  # Cython's syntax tree has no annotations

SIMPLE_TYPES = {
    "PyObject": "object",
    "bint": "bool",
    "double": "float",
    "void": "None",
    "Py_UCS4": "str",
    "dict": "dict[Any, Any]",
    "list": "list[Any]",
    "set": "set[Any]",
    "tuple": "tuple[Any, ...]",
    "object": "Any",
}
HEADER = """\
# Made from the .pxd file whenever mypy runs.
import builtins
from collections.abc import Callable
from typing import Any, TypeAlias

import cython
"""


def stub_of(module: str, source: str) -> str:
    tree = parse_from_strings(module, source, level="module_pxd")  # type: ignore[no-untyped-call]
    return "\n".join([HEADER, *(line for node in statements(tree.body) for line in translate(module, node)), ""])


def statements(node: Node) -> Iterator[Node]:
    """A block's statements, with those of `cdef extern` blocks in their place."""
    if kind(node) == "StatList":
        for child in node.stats:
            yield from statements(child)
    elif kind(node) == "CDefExtern":
        yield from statements(node.body)
    elif node is not None and kind(node) != "PassStat":
        yield node


def kind(node: Node) -> str:
    return type(node).__name__.removesuffix("Node")


def translate(module: str, node: Node) -> list[str]:
    match kind(node):
        case "CImportStat" if node.module_name == "cython":
            return []
        case "FromCImportStat" if node.module_name.startswith("cpython"):
            return []
        case "FromCImportStat":
            return [f"from cython.cimports.{node.module_name} import {name}" for _, name, _ in node.imported_names]
        case "CTypeDef":
            return ["{}: TypeAlias = {}".format(*declared(node.base_type, node.declarator))]
        case "CEnumDef":
            alias = [f"{node.name}: TypeAlias = int"] if node.name else []
            return alias + [f"{item.name}: int" for item in node.items]
        case "CStructOrUnionDef":
            members = [member for child in node.attributes for member in fields(child)]
            parameters = "".join(f", {member} = ..." for member in members)
            return block(f"{node.name}(cython.Struct)", [*members, f"def __init__(self{parameters}) -> None: ..."])
        case "CClassDef" if node.body is None:  # a forward declaration
            return []
        case "CClassDef":
            children = list(statements(node.body))
            members = [member for child in children if kind(child) == "CVarDef" for member in fields(child)]
            members += [function(child) for child in children if kind(child) == "CFuncDef"]
            return [exported(module, node.class_name), *block(f"Declared{node.class_name}", members)]
        case "CFuncDef":
            return [function(node)]
        case "CVarDef":
            return fields(node) or [exported(module, declared(node.base_type, node.declarators[0])[0])]
    raise NotImplementedError(f"{module}.pxd, line {node.pos[1]}: no translation for {kind(node)}")


def exported(module: str, name: str) -> str:
    return f"from {module} import {name} as {name}"


def block(head: str, members: list[str]) -> list[str]:
    return [f"class {head}:", *(f"    {member}" for member in members or ["pass"])]


def fields(node: Node) -> list[str]:
    """The variables that a `cdef` line declares. A function without a body has its types in the `.py` file."""
    return ["{}: {}".format(*declared(node.base_type, one)) for one in node.declarators if not signature(one)]


def signature(declarator: Node) -> Node:
    """The part of a declarator that holds a function's arguments, or None if it declares no function."""
    while kind(declarator) != "CNameDeclarator":
        if kind(declarator) == "CFuncDeclarator" and kind(declarator.base) == "CNameDeclarator":
            return declarator
        declarator = declarator.base
    return None


def function(node: Node) -> str:
    name, result = declared(node.base_type, node.declarator)
    parameters = []
    for arg in signature(node.declarator).args:
        parameter, annotation = declared(arg.base_type, arg.declarator)
        default = " = ..." if arg.default else ""
        parameters.append("self" if parameter in ("", "self") else f"{parameter}: {annotation}{default}")
    return f"def {name}({', '.join(parameters)}) -> {result}: ..."


def declared(base_type: Node, declarator: Node) -> tuple[str, str]:
    """A declared name and its type, which for a function is the type of its result."""
    annotation = type_of(base_type)
    while kind(declarator) != "CNameDeclarator":
        if kind(declarator) == "CFuncDeclarator" and kind(declarator.base) == "CPtrDeclarator":
            arguments = ", ".join(declared(arg.base_type, arg.declarator)[1] for arg in declarator.args)
            annotation = f"Callable[[{arguments}], {annotation}]"
            declarator = declarator.base
        elif kind(declarator) in ("CPtrDeclarator", "CArrayDeclarator") and annotation != "object":
            annotation = f"cython.pointer[{annotation}]"
        declarator = declarator.base
    return declarator.name, annotation


def type_of(node: Node) -> str:
    match kind(node):
        case "CSimpleBaseType" | "Name":
            if node.name in SIMPLE_TYPES:
                return SIMPLE_TYPES[node.name]
            return "builtins.int" if getattr(node, "is_basic_c_type", False) else str(node.name)
        case "CQualifierType":
            return type_of(node.base_type)
        case "CComplexBaseType":
            return declared(node.base_type, node.declarator)[1]
        case "TemplatedType" if kind(node.positional_args[0]) == "Int":
            return f"cython.pointer[{type_of(node.base_type_node)}]"
        case "TemplatedType":
            return f"{node.base_type_node.name}[{', '.join(map(type_of, node.positional_args))}]"
        case "Index":
            return f"{node.base.name}[{type_of(node.index)}]"
        case "Tuple":
            return ", ".join(map(type_of, node.args))
    raise NotImplementedError(f"line {node.pos[1]}: no translation for the type {kind(node)}")
