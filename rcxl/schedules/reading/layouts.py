"""What some layouts need beyond their fields: signs, stations, and pairs of extremes."""

import re

import numpy as np

from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import LOADS, meaning, name_and_unit
from rcxl.schedules.reading.programs import (
    END_FORCES,
    PART_FORCES,
    REACTIONS,
    SECTION_FORCES,
    STAAD_REACTIONS,
)
from rcxl.schedules.reading.recognizing import give_field
from rcxl.schedules.reading.tables import Column, Incomplete, Table, listed, text

_EXTREME = re.compile(r"(.+?)(max|min|pos|neg|\+|-)|(max|min)(.+)")
_PART = re.compile(r"([IJ])(?: ?\[\d+\])?|([1-3])/([24])")
_OF_MIDAS = re.compile(r"(.*?) ?\((max|min|RS)\)", re.IGNORECASE)


def _filled_down(cells: Cells) -> Cells:
    return cells[np.maximum.accumulate(np.where(cells.blank, 0, np.arange(len(cells))))]


def _bounded(name: str) -> str:
    """MIDAS's envelopes and response spectra, named as those of ETABS are."""
    if not (found := _OF_MIDAS.fullmatch(name)):
        return name
    return f"{name} Max" if found[2].upper() == "RS" else f"{found[1]} {found[2].title()}"


def name_rows(table: Table) -> None:
    """A name that stands only in the first of its rows is given to them all."""
    if table.layout in (END_FORCES, SECTION_FORCES, REACTIONS, STAAD_REACTIONS) and "mark" in table:
        table.put("mark", _filled_down(table["mark"].cells))
    if table.layout in (END_FORCES, SECTION_FORCES) and "case" in table:
        table.put("case", _filled_down(table["case"].cells))
    if table.program == "MIDAS" and "case" in table:
        table.put("case", cases := table["case"].cells.map_words(_bounded))
        names = cases.words()
        if alone := [n for n in names if n.endswith("(all)") and f"{n[:-5]} Min" not in names]:
            why = f"{listed(alone)} has only the larger of each force's two extremes."
            table.notes.append(Incomplete(f"{why} Export its (max) and (min) rows."))


def _turn_signs(table: Table, rows: Array) -> None:
    for column in (each for each in table.columns if each.field in LOADS):
        numbers = column.cells.numbers
        column.cells = column.cells.replaced(rows & ~np.isnan(numbers), Cells(0.0 - numbers))


def _end_forces(table: Table) -> None:
    """An end force acts on the member, so the force within is its opposite at the start."""
    members, nodes = grouped(table["mark"].cells), grouped(table.cells("node"))
    pairs = grouped(members, table.cells("case"))
    start = np.arange(len(table)) == firsts(pairs)[pairs]
    unlike = start != (nodes == nodes[firsts(members)][members])
    table.fault(
        unlike | (np.bincount(pairs)[pairs] != 2),
        "each load case needs two rows: the member's start, and then its end",
    )
    _turn_signs(table, start)
    table.put("station", Cells(1.0 - start), shown=False)
    table.notes.append(
        "End forces act on the member, so their signs are turned at its start, the first row. "
        "Local y is taken to point up: Mz is M3, and a negative one then means top steel."
    )


def _fraction(part: str) -> float | None:
    if not (found := _PART.fullmatch(part)):
        return None
    return float(found[1] == "J") if found[1] else int(found[2]) / int(found[3])


def internal_forces(table: Table) -> None:
    """Give the forces the signs of ETABS, and each row a station."""
    if table.layout == END_FORCES:
        _end_forces(table)
    elif table.layout == SECTION_FORCES:
        _turn_signs(table, np.ones(len(table), dtype=bool))
        table.notes.append(
            "Section forces have their signs turned. Local y is taken to point up: Mz is M3, and "
            "a negative one then means top steel."
        )
    elif table.layout == PART_FORCES and "station" not in table:
        table.put("station", table.cells("location").map(_fraction), shown=False)
        table.fault(table["station"].cells.blank, "Part should be I, 1/4, 2/4, 3/4 or J")


def _pairs(named: dict[str, Column]) -> dict[str, dict[str, Column]]:
    """By field, the columns of its extremes, by the word that each has."""
    found: dict[str, dict[str, Column]] = {}
    for name, column in named.items():
        parts = _EXTREME.fullmatch(name)
        if parts and (field := meaning(parts[1] or parts[4]).field) in LOADS:
            word = parts[2] or parts[3]
            found.setdefault(field, {})[{"+": "pos", "-": "neg"}.get(word, word)] = column
    return found


def _hogging(cell: object) -> object:
    if type(cell) is str:
        return cell if cell.startswith(("-", "−", "(")) or cell.endswith("-") else "-" + cell
    return -abs(cell) if type(cell) is float else cell


def _extremes(table: Table, pairs: dict[str, dict[str, Column]]) -> Table:
    """Each row becomes a Max row and a Min row, as an envelope is exported."""
    count = len(table)
    twice: Array = np.repeat(np.arange(count), 2)
    woven = twice + count * (np.arange(2 * count) % 2)
    both = table.take(twice)
    copies = dict(zip(map(id, table.columns), both.columns, strict=True))
    for field, ends in pairs.items():
        high = ends.get("max") or ends["pos"]
        low = ends.get("min") or ends.get("neg") or high
        unit = high.written_unit
        if len(ends) > 2 or unit.lower() != low.written_unit.lower():
            both.problems.append(f"the extremes of {field} should be two columns in one unit")
        column = copies[id(high)]
        give_field(both, column, field)
        least = low.cells.map(_hogging) if "neg" in ends else low.cells
        column.cells = Cells.joined([high.cells, least])[woven]
        names = " and ".join(dict.fromkeys((high.header, low.header)))
        both.notes.append(f"{names} {'is' if low is high else 'are'} read as {field}.")
        if low is not high:
            column.header = f"{field} ({unit})" if unit else field
            both.columns = [each for each in both.columns if each is not copies[id(low)]]
    both.put("step", Cells(np.arange(2 * count) % 2, ["Max", "Min"]), shown=False)
    both.merged = True
    return both


def with_extremes(table: Table) -> Table:
    """The table, or a longer one if it has a pair of columns for a moment's extremes."""
    named = {name_and_unit(text(c.header))[0]: c for c in reversed(table.columns) if not c.field}
    plain = {meaning(c.header).field or c.field for c in table.columns}
    pairs = {field: ends for field, ends in _pairs(named).items() if field not in plain}
    whole = {f for f, e in pairs.items() if e.keys() in ({"max", "min"}, {"pos", "neg"})}
    if not whole & {"Mu", "M3", "Mux", "Muy"}:
        return table
    unsigned = {f for f, e in pairs.items() if f in ("Vu", "Tu", "V3") and "max" in e}
    return _extremes(table, {f: e for f, e in pairs.items() if f in whole | unsigned})
