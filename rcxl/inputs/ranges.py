"""One argument of a call: a value, a blank, an error cell, or a range of them."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcxl.aci318.bars import Bars
from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.inputs import units
from rcxl.inputs.kinds import Kind, figure, is_number

REQUIRED = inspect.Parameter.empty


class CellError(NamedTuple):
    """A worksheet's error value, such as #VALUE!, with the reason for it where that is known."""

    value: str
    reason: str = ""


class Column(NamedTuple):
    """A range, read and flattened. Where `faults` holds an InputError, the value means nothing."""

    values: Any
    blank: NDArray[np.bool_]
    faults: NDArray[np.object_] | None


def is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or type(value).__name__ == "NAType"


def is_range(value: Any) -> bool:
    if isinstance(value, str | bytes | CellError | Code | Mapping):
        return False
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def shown(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if is_number(value) and not isinstance(value, int):
        return figure(float(value))
    text = repr(str(value)) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."


def _distinct(cells: list[Any]) -> tuple[list[Any], NDArray[np.intp]]:
    """The values that occur, with NaN as a blank, and each cell's place among them."""
    keys = cells
    if not set(map(type, cells)) <= {str, type(None)}:  # else none equals a cell of another type
        cells = [None if isinstance(c, float | np.floating) and c != c else c for c in cells]
        keys = [(type(c), c) if type(c) in _KEYED else row for row, c in enumerate(cells)]
    distinct = dict(zip(keys, cells, strict=True))
    places = {key: place for place, key in enumerate(distinct)}
    return list(distinct.values()), np.fromiter(map(places.__getitem__, keys), np.intp, len(keys))


class Argument(NamedTuple):
    name: str
    kind: Kind
    default: Any
    help: str
    whole: bool = False
    """Takes its range as one list, where other arguments take one value for each row."""

    def read(self, value: Any, code: Code) -> Any:
        if isinstance(value, CellError):
            raise InputError(f"{self.name} holds the error {value.value}", value.value)
        if is_blank(value):
            if self.default is REQUIRED:
                raise InputError(f"{self.name} is blank, and it is required: {self.help}")
            return self.kind.absent if self.default is None else self.kind.read(self.default, code)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        try:
            result = self.kind.read(value, code)
        except InputError as error:
            raise InputError(f"{self.name} = {shown(value)} {error}", error.cell_error) from None
        if self.default is REQUIRED and result != result:
            raise InputError(f"{self.name} = {shown(value)}, and it is required: {self.help}")
        return result

    def grid(self, value: Any) -> NDArray[Any]:
        """A range as an array, with nothing coerced: TRUE among numbers must stay TRUE."""
        if units.is_quantity(value):
            return np.frompyfunc(lambda number: number * value.units, 1, 1)(value.magnitude)
        if isinstance(value, np.ma.MaskedArray):
            value = value.tolist()
        if hasattr(value, "dtype") or hasattr(value, "dtypes"):
            array = np.asarray(value)
            return array if array.dtype.kind in "fiu" else np.array(value, dtype=object)
        if not set(map(type, value)) <= _KEYED and any(map(is_range, value)):
            rows = [self.grid(row) for row in value if is_range(row)]
            if len(rows) < len(value) or len({row.shape for row in rows}) > 1:
                raise InputError(f"{self.name} has rows of different lengths")
            return np.array(rows, dtype=object)
        return np.fromiter(value, dtype=object, count=len(value))

    def read_all(self, cells: NDArray[Any], code: Code) -> Column:
        """Read a flat array, in which NaN is a blank, as it is to pandas."""
        if cells.dtype == object and set(map(type, cells)) <= {float}:
            cells = cells.astype(float)
        low, high = self.kind.bare(code)
        if cells.dtype != object and cells.size and low <= cells.min() and cells.max() <= high:
            return Column(cells.astype(float, copy=False), np.zeros(cells.size, dtype=bool), None)

        distinct, which = _distinct(cells.tolist())
        values, faults = [], np.full(len(distinct), None, dtype=object)
        for place, cell in enumerate(distinct):
            try:
                fits = type(cell) is float and low <= cell <= high
                values.append(cell if fits else self.read(cell, code))
            except InputError as error:
                values.append(self.kind.absent)
                faults[place] = error.with_traceback(None)
        blank = np.array([is_blank(cell) for cell in distinct], dtype=bool)[which]
        array = np.array(values, dtype=self.kind.dtype)[which]
        if isinstance(self.kind.absent, Bars):
            return Column(Bars(*array.reshape(-1, 3).T), blank, _if_any(faults, which))
        return Column(array, blank, _if_any(faults, which))


_KEYED = frozenset((float, int, str, bool, type(None)))


def _if_any(faults: NDArray[np.object_], which: NDArray[np.intp]) -> NDArray[np.object_] | None:
    return faults[which] if faults.astype(bool).any() else None
