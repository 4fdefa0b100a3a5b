"""A schedule from a pandas DataFrame."""

import numbers
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas

from rcxl.core.errors import InputError
from rcxl.inputs import units
from rcxl.schedules.design.load_cases import stated_kinds
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.finding import Block, table_from
from rcxl.schedules.reading.headers import ASIDE_LABELS, meaning
from rcxl.schedules.reading.tables import Table, check_size
from rcxl.schedules.scheduling import Request, calculate
from rcxl.schedules.writing import layout, verdict

_AS_GIVEN = ("", "mark", "length", *ASIDE_LABELS)


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if units.is_quantity(value):
        return f"{value.magnitude!r} {value.units:~C}"
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    return str(value).strip() or None


def _cells(column: Any) -> Cells:
    if column.dtype.kind in "fiu" and not hasattr(column.dtype, "units"):
        return Cells(column.to_numpy(dtype=float, na_value=np.nan, copy=True))
    cells = column.astype(object).where(column.notna(), None).tolist()
    if set(map(type, cells)) <= {str, float, type(None)}:
        return Cells.of(cells).map(_cell)
    return Cells.of([None if cell is None else _cell(cell) for cell in cells])


def _table(frame: Any, name: str) -> Table:
    if not isinstance(frame, pandas.DataFrame):
        raise InputError(f"{name} should be a pandas DataFrame, not a {type(frame).__name__}")
    if frame.empty:
        raise InputError(f"{name} is empty")
    check_size(len(frame), frame.size)
    levels = [each for each in frame.index.names if each and meaning(str(each)).field]
    if levels := [each for each in levels if each not in frame.columns]:
        frame = frame.reset_index(levels)
    block = Block(np.arange(len(frame)), [_cells(column) for _, column in frame.items()])
    head = [each if isinstance(each, str) else _joined(each) for each in frame.columns]
    if not len(table := table_from(name, head, block)):
        raise InputError(f"{name} is empty")
    return table


def _joined(label: Any) -> str:
    """A header of two rows, as `read_csv(header=[0, 1])` gives it, is a name and a unit."""
    name, *rest = label if isinstance(label, tuple) else (label,)
    return " ".join([str(name), *(f"({u})" for u in rest if u and "Unnamed" not in str(u))])


def schedule(
    frame: Any, code: str | None = None, sections: Any | Sequence[Any] = (), **settings: Any
) -> Any:
    """Design or check a table of beams or columns, as `rcxl schedule` does.

    `sections` is a DataFrame, or several, to join to an analysis export. Each keyword supplies a
    value for the rows that have none: `schedule(frame, "318M-19", fc=30)`. The keyword `cases`
    gives load cases their kinds, as `--case` does: `cases={"Cladding": "D"}`. The keyword
    `units="tonf,m"` is `--units`, and `leave_out="missing-cases"` is `--leave-out`.

    Gives a new DataFrame: the input, and then the results. `attrs["verdict"]` is Valid, Not valid
    or Incomplete, and `attrs["notes"]` lists what was not checked, what was assumed and the
    defaults. Why a result is incomplete is also a warning, and is in every `message`. A bad row
    raises nothing: it is an ERROR.
    """
    table = _table(frame, "frame")
    several = sections if isinstance(sections, list | tuple) else [sections]
    names = ["sections"] if len(several) == 1 else [f"sections[{n}]" for n in range(len(several))]
    others = [_table(*pair) for pair in zip(several, names, strict=True) if pair[0] is not None]
    cases, stated_units = settings.pop("cases", None) or {}, settings.pop("units", None)
    if not isinstance(cases, Mapping):
        raise InputError('cases should be a dict of names and kinds, such as {"Cladding": "D"}')
    kinds = stated_kinds((str(name), str(kind)) for name, kind in cases.items())
    leave_out = settings.pop("leave_out", None) or ()
    words = list(map(str, leave_out if isinstance(leave_out, list | tuple | set) else [leave_out]))
    request = Request(code, settings, kinds, units=stated_units, leave_out=words)
    done = calculate([table], others, request)
    columns = layout.plain_columns(done)
    result = pandas.DataFrame(columns | {"message": [cell or "" for cell in columns["message"]]})
    work = next(iter(done.works.values()))
    if len(done.works) == 1 and not work.table.merged:
        lines = work.table.lines
        result.index = frame.index[lines]
        for header, column in zip(result.columns, layout.shown_columns(work), strict=False):
            if list(frame.columns).count(header) == 1 and column.field in _AS_GIVEN:
                result[header] = frame[header].array[lines]
        result = result.drop(
            columns=[n for n in frame.index.names if n in result and n not in frame]
        )
    result.attrs["verdict"] = verdict.word(done)
    notes = (*verdict.caveats(done), *verdict.assumptions(done), *verdict.log(done))
    result.attrs["notes"] = list(map(str, notes))
    for note in verdict.incomplete(done):
        warnings.warn(note, stacklevel=2)
    for note in (note for each in done.works.values() for note in each.table.notes):
        if note.startswith(("Merged", "The column", "Not read", "Load cases", "Told apart")):
            warnings.warn(note, stacklevel=2)
    for note in done.notes:
        if note.startswith(("Not used", "Not designed")):
            warnings.warn(note, stacklevel=2)
    return result
