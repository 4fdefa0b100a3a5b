"""The tables in a file, which is known by its content and not by its name."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from rcxl.core.errors import InputError
from rcxl.schedules.reading.finding import Grid, find_tables, unknown_header
from rcxl.schedules.reading.headers import Aliases
from rcxl.schedules.reading.labelling import labelled
from rcxl.schedules.reading.stated_units import give_units, read_units
from rcxl.schedules.reading.tables import MOST_BYTES, Table, listed
from rcxl.schedules.reading.text_files import read_text
from rcxl.xlsx.package import read_file

_WORKBOOK = (b"PK\x03\x04", b"PK\x05\x06", bytes.fromhex("d0cf11e0"))


def read_tables(
    path: Path, encoding: str | None, aliases: Aliases, notes: list[str]
) -> list[Table]:
    """With the fields of beams, columns and reactions."""
    tables = []
    for table, units in _tables(path, encoding, aliases, notes):
        tables.append(labelled(table, aliases))
        if units:
            with suppress(InputError):  # its tables then ask for --units
                give_units(tables[-1], read_units(units))
    return tables


def unlabeled_tables(
    path: Path, encoding: str | None, aliases: Aliases, notes: list[str]
) -> list[Table]:
    return [table for table, _ in _tables(path, encoding, aliases, notes)]


def _grids(
    data: bytes, name: str, encoding: str | None, aliases: Aliases, notes: list[str]
) -> Iterable[Grid]:
    if not data.startswith(_WORKBOOK):
        return [read_text(data, name, encoding, aliases, notes)]
    from rcxl.schedules.reading.workbook_files import read_workbook

    return read_workbook(data, notes)


def _tables(
    path: Path, encoding: str | None, aliases: Aliases, notes: list[str]
) -> list[tuple[Table, str]]:
    """Each with the units that its file states."""
    data = read_file(path, MOST_BYTES)
    if not data or data.isspace():
        raise InputError("it is empty")
    grids = partial(_grids, data, path.name, encoding, aliases)
    if tables := [(t, grid.units) for grid in grids(notes) for t in find_tables(grid, aliases)]:
        return tables
    advice = (
        "It should be an .xlsx workbook, SAP2000's text, or text with commas, semicolons or tabs "
        "between its cells"
    )
    if names := next(filter(None, map(unknown_header, grids([]))), None):
        advice = (
            f"Its headers seem to be {listed(names, 20)}. Name each that is needed with --column "
            "FIELD=HEADER, where FIELD is mark, case, station, b, h, Mu, Vu, Tu, Pu, Mux or Muy"
        )
    raise InputError(f"it has no rows below a header such as: mark, b, h, fc, fy, Mu. {advice}")
