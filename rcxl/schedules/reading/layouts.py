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
from rcxl.schedules.reading.tables import Assumption, Column, Incomplete, Table, listed, text

_EXTREME = re.compile(r"(.+?)(max|min|pos|neg|\+|-)|(max|min)(.+)")
_PART = re.compile(r"([IJ])(?: ?\[\d+\])?|([1-3])/([24])")
_OF_MIDAS = re.compile(r"(.*?) ?\((max|min|RS)\)", re.IGNORECASE)
_ROUNDING = 0.02
"""A share of a printed force that may be no more than its rounding."""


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


def _start_by_equilibrium(table: Table, one: Array, two: Array) -> Array:
    """For each pair of rows and each plane: 1 if the first is the start, -1 if the second, or 0.

    Where the shear keeps its sign along a member, the end moments add up to that shear times a
    length. Its sign is that of Fy at the start, and about y, the opposite of that of Fz.
    """
    found = []
    for shear, moment, hand in (("Vu", "M3", 1), ("V3", "M2", -1)):
        V, M = (np.nan_to_num(table.cells(name).numbers) for name in (shear, moment))
        force, couple = V[one] - V[two], M[one] + M[two]
        clear = V[one] * V[two] <= _ROUNDING**2 * force**2
        clear &= abs(couple) > _ROUNDING * (abs(M[one]) + abs(M[two]))
        found.append(hand * np.sign(force * couple) * clear)
    return np.array(found)


def _note_starts(table: Table, turned: Array, unknown: Array) -> None:
    """Each marks the rows of some members."""
    marks = table["mark"].cells
    if turned.any():
        why = "By the equilibrium of their end forces, these members start at their second row"
        table.notes.append(Assumption(f"{why}: {listed(marks[turned].distinct(), 4)}."))
    if unknown.any():
        table.notes.append(
            Incomplete(
                "The end forces do not show at which node these members start, and their first "
                f"row was taken: {listed(marks[unknown].distinct(), 4)}. Export the section forces."
            )
        )


def _end_forces(table: Table) -> None:
    """An end force acts on the member, so the force within is its opposite at the start.

    STAAD lists the start first, but the rows may have been sorted since.
    """
    members, nodes = grouped(table["mark"].cells), grouped(table.cells("node"))
    pairs, heads = grouped(members, table.cells("case")), firsts(members)
    first = nodes == nodes[heads][members]
    whole = (np.bincount(pairs) == 2) & (np.bincount(pairs, first) == 1)
    whole = whole[pairs] & (np.bincount(members[firsts(grouped(members, nodes))]) == 2)[members]
    table.fault(~whole, "each load case needs two rows: the member's start, and its end")
    one, two = (np.flatnonzero(whole & rows) for rows in (first, ~first))
    one, two = one[np.argsort(pairs[one])], two[np.argsort(pairs[two])]
    votes = _start_by_equilibrium(table, one, two)
    ahead, behind = (
        np.bincount(members[one], (votes == sign).any(axis=0), len(heads))[members] > 0
        for sign in (1, -1)
    )
    numbers = table.cells("node").map(lambda n: float(n) if text(n).isdigit() else None).numbers
    steps = numbers[two] - numbers[one]
    unsorted = (steps > 0).any() and (steps < 0).any() and ahead.any() and not behind.any()
    turned = behind & ~ahead
    _note_starts(table, turned, whole & (ahead == behind) & (not unsorted))
    _turn_signs(table, start := first != turned)
    table.put("station", Cells(1.0 - start), shown=False)
    table.notes.append(
        "End forces act on the member, so their signs are turned at its start. "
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
