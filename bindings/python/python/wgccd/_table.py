"""Lists of results as columns, each made into an array when it is first read."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from typing_extensions import Self

    from . import _core

Array = TypeVar("Array")


class Column(Generic[Array]):
    """Stores its array on the table, where later reads find it first."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type[Table], name: str) -> None:
        self._name = name
        owner._names = (*owner._names, name)

    @overload
    def __get__(self, table: None, owner: type) -> Self: ...
    @overload
    def __get__(self, table: Table, owner: type) -> Array: ...
    def __get__(self, table: Table | None, owner: type) -> Self | Array:
        if table is None:
            return self
        return cast(Array, table.__dict__.setdefault(self._name, table._make(self._name)))


class Table:
    """Arrays with one row for each result."""

    _names: tuple[str, ...] = ()

    def __init__(self, length: int, make: Callable[[str], NDArray[Any]]) -> None:
        self._length, self._make = length, make

    @classmethod
    def _of(cls, rows: _core.Rows) -> Self:
        return cls(len(rows), rows.column)

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Every array by name, as `numpy.savez` takes them."""
        return {name: getattr(self, name) for name in self._names}

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, key: Any) -> Self:
        """The rows that a slice, a mask or a list of numbers picks."""
        rows = np.arange(len(self))[key]
        if rows.ndim != 1:
            names = ", ".join(self._names)
            raise TypeError(f"pick rows with a slice, a mask or a list, or read the arrays {names}")
        return type(self)(len(rows), lambda name: getattr(self, name)[rows])

    def __getstate__(self) -> dict[str, Any]:
        return {"_length": self._length, **self.arrays()}

    def __repr__(self) -> str:
        return f"<wgccd.{type(self).__name__} of {len(self)}: {', '.join(self._names)}>"
