"""A column's cells, held so that work on text is done once for each distinct value.

An export has millions of cells and few distinct names. pandas finds those, and groups by them.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
import pandas
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
_NUMBERS = {float, type(None)}


def _factorize(data: Array) -> tuple[Array, Array]:
    """pandas would make room for as many values as there are rows, which is slower."""
    return pandas.factorize(data, use_na_sentinel=False, size_hint=256)


def objects(cells: Sequence[Any]) -> Array:
    return np.fromiter(cells, dtype=object, count=len(cells))


class Cells:
    """Numbers in `data`, or else places there in the list `values`. A blank reads as None."""

    def __init__(self, data: Array, values: list[Any] | None = None) -> None:
        if values is not None and set(map(type, values)) <= _NUMBERS:
            numbers = np.array(values, dtype=float)
            data = np.full(len(data), numbers[0]) if len(numbers) == 1 else numbers.take(data)
            values = None
        elif values is not None:
            data = data.astype(np.min_scalar_type(-len(values) - 1), copy=False)
        self.data, self.values = data, values

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "Cells":
        kinds = set(map(type, cells))
        if kinds <= _NUMBERS:
            return cls(np.array(cells, dtype=float))
        if kinds <= {str, *_NUMBERS}:
            return cls.of_objects(objects(cells))
        places: dict[Any, int] = {}  # to pandas, TRUE is 1
        data = [places.setdefault((type(cell), cell), len(places)) for cell in cells]
        return cls(np.array(data), [cell for _, cell in places])

    @classmethod
    def of_objects(cls, cells: Array) -> "Cells":
        data, values = pandas.factorize(cells)
        return cls(data, [*values.tolist(), None])

    @classmethod
    def same(cls, value: Any, count: int) -> "Cells":
        return cls(np.zeros(count, dtype=np.int8), [value])

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        """End to end."""
        parts = [each._compact() for each in parts]
        if all(each.values is None for each in parts):
            return cls(np.concatenate([each.data for each in parts]))
        coded = [
            each.coded() if each.values is None else (each.data, each.values) for each in parts
        ]
        merged = cls.of([value for _, values in coded for value in values])
        ends = np.cumsum([len(values) for _, values in coded])
        pairs = zip(coded, np.split(merged.data, ends[:-1]), strict=True)
        return cls(np.concatenate([new.take(old) for (old, _), new in pairs]), merged.values)

    def __len__(self) -> int:
        return len(self.data)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    def __getitem__(self, rows: Any) -> Any:
        """One row's cell, or the Cells of several."""
        found = self.data[rows]
        if isinstance(found, np.ndarray):
            return Cells(found, self.values)
        if self.values is not None:
            return self.values[found]
        return float(found) if found == found else None

    def _compact(self) -> "Cells":
        """Without the values that no row has."""
        if self.values is None:
            return self
        used = np.zeros(len(self.values), dtype=bool)
        used[self.data[:1]] = used[self.data[1:][self.data[1:] != self.data[:-1]]] = True
        if used[:-1].all():  # as a rule, only the blank at the end is spare
            return self if used[-1] else Cells(self.data, self.values[:-1])
        places = (used.cumsum() - 1).astype(self.data.dtype)
        return Cells(places.take(self.data), list(compress(self.values, used)))

    def _each(self, answers: list[Any]) -> Array:
        """Each row's answer, from one for each value. They are often all the same."""
        found = np.array(answers)
        if found.dtype == bool and found.all() == found.any():
            return np.full(len(self), found.any())
        return found.take(self.data)

    def coded(self) -> tuple[Array, list[Any]]:
        """Each row's place among the values that occur, and those values."""
        data, found = _factorize(self.data)
        return data, Cells(found, self.values).tolist()

    def distinct(self) -> list[Any]:
        """In order of appearance, without the blank."""
        found = Cells(pandas.unique(self.data), self.values)
        return [each for each in dict.fromkeys(found) if each is not None]

    def words(self) -> list[str]:
        return [] if self.values is None else [c for c in self.distinct() if type(c) is str]

    def array(self) -> Array:
        """As a function takes a range."""
        return self.data if self.values is None else objects(self.values)[self.data]

    def tolist(self) -> list[Any]:
        if self.values is None:
            return np.where(np.isnan(self.data), None, self.data).tolist()  # type: ignore[call-overload]
        return self.array().tolist()

    @property
    def numbers(self) -> Array:
        """NaN where a cell is no number."""
        if self.values is None:
            return self.data
        return self._each([c if type(c) is float else np.nan for c in self.values])

    @property
    def blank(self) -> Array:
        if self.values is None:
            return np.isnan(self.data)
        return self._each([cell is None for cell in self.values])

    def map(self, function: Callable[[Any], Any]) -> "Cells":
        """Blanks stay blank."""
        own = self._compact()
        data, values = own.coded() if own.values is None else (own.data, own.values)
        return Cells(data, [None if cell is None else function(cell) for cell in values])

    def map_words(self, function: Callable[[str], Any]) -> "Cells":
        if self.values is None:
            return self
        return self.map(lambda cell: function(cell) if type(cell) is str else cell)

    def says(self, test: Callable[[str], Any]) -> Array:
        """Whether each cell is text that passes the test."""
        if self.values is None:
            return np.zeros(len(self), dtype=bool)
        return self._each([type(c) is str and bool(test(c)) for c in self.values])

    def replaced(self, rows: Array, other: "Cells") -> "Cells":
        """With the other's cells in the rows that are marked."""
        if not rows.any() or rows.all():
            return other if rows.any() else self
        return Cells.joined([self, other])[np.arange(len(self)) + len(self) * rows]


def grouped(*keys: Cells | Array) -> Array:
    """A number for each row, from 0 in order of appearance, that rows with equal keys share."""
    arrays = [key.data if isinstance(key, Cells) else key for key in keys]
    changes = np.arange(len(arrays[0])) == 0  # an export repeats a key over many rows in turn
    for array in arrays:
        changes[1:] |= array[1:] != array[:-1]
    heads = np.flatnonzero(changes)
    groups = np.zeros(len(heads), dtype=np.int64)
    for key, array in zip(keys, arrays, strict=True):
        some = array[heads]
        if isinstance(key, Cells) and key.values is not None:
            some = Cells.of(key.values).data[some]
        if not (some == some[:1]).all():
            data, found = _factorize(some)
            groups = _factorize(groups * len(found) + data)[0] if groups.any() else data
    return np.repeat(groups, np.diff(heads, append=len(changes)))


def firsts(groups: Array) -> Array:
    """The first row of each group, where they are numbered in order of appearance."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(groups), prepend=-1))


def greatest(values: Array, groups: Array) -> Array:
    """The first row that has each group's greatest value. A NaN is the least."""
    values = np.where(np.isnan(values), -np.inf, values)
    most = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(most, groups, values)
    rows = np.flatnonzero(values == most[groups])
    return rows[np.unique(groups[rows], return_index=True)[1]]
