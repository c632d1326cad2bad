from typing import Generic, Self, TypeVar

from cython import Struct

_A = TypeVar("_A")
_B = TypeVar("_B")

class pair(Struct, Generic[_A, _B]):
    first: _A
    second: _B
    def __init__(self, first: _A = ..., second: _B = ...) -> None: ...
    def __lt__(self, other: Self) -> bool: ...
