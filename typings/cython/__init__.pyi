# The names of Cython's pure-Python mode that the source uses, as mypy should see them.
# ruff: noqa: PYI042

import builtins
from collections.abc import Callable
from typing import Any, Generic, Self, TypeAlias, TypeVar, overload

from cython.cimports.libcpp.vector import VectorPointer, vector

_T = TypeVar("_T")
_S = TypeVar("_S", bound=Struct)

bint: TypeAlias = bool
char: TypeAlias = builtins.int
double: TypeAlias = float
int: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
Py_ssize_t: TypeAlias = builtins.int
Py_UCS4: TypeAlias = str
short: TypeAlias = builtins.int
size_t: TypeAlias = builtins.int
uchar: TypeAlias = builtins.int
uint: TypeAlias = builtins.int
ulonglong: TypeAlias = builtins.int
void: TypeAlias = None

class _Indexed:
    def __add__(self, steps: builtins.int) -> Self: ...
    @overload
    def __sub__(self, steps: builtins.int) -> Self: ...
    @overload
    def __sub__(self, other: Self) -> builtins.int: ...

class Struct(_Indexed):
    # A struct also stands for a pointer to it, since both are read with a dot. Cython tells them apart.
    def __getitem__(self, index: builtins.int) -> Self: ...
    def __setitem__(self, index: builtins.int, value: Self) -> None: ...

class pointer(_Indexed, Generic[_T]):
    @overload
    def __getitem__(self, index: builtins.int) -> _T: ...
    @overload
    def __getitem__(self: pointer[char], index: slice) -> bytes: ...
    def __setitem__(self, index: builtins.int, value: _T) -> None: ...

p_char: TypeAlias = pointer[char] | bytes
p_const_char: TypeAlias = pointer[char] | bytes
p_const_int: TypeAlias = pointer[int]
p_const_longlong: TypeAlias = pointer[longlong]
p_double: TypeAlias = pointer[double]
p_int: TypeAlias = pointer[int]
p_longlong: TypeAlias = pointer[longlong]

NULL: Any

def ccall(function: _T) -> _T: ...
def cclass(cls: _T) -> _T: ...
def cfunc(function: _T) -> _T: ...
def final(cls: _T) -> _T: ...
def inline(function: _T) -> _T: ...
def exceptval(value: object = ..., *, check: bool = ...) -> Callable[[_T], _T]: ...
def cast(kind: type[_T], value: object) -> _T: ...
def declare(kind: type[_T], value: _T = ..., visibility: str = ...) -> _T: ...
def struct(**fields: object) -> type[Struct]: ...
def sizeof(kind: object) -> builtins.int: ...
@overload
def address(value: _S) -> _S: ...  # type: ignore[overload-overlap]
@overload
def address(value: vector[_T]) -> VectorPointer[_T]: ...  # type: ignore[overload-overlap]
@overload
def address(value: _T) -> pointer[_T]: ...
