"""Bringing each member's section to a table of forces from the other tables."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
import pandas

from rcxl.core.errors import InputError
from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import ASIDES, CALLOUTS, CHOICES, LOADS, QUANTITIES, meaning
from rcxl.schedules.reading.programs import PROPERTIES
from rcxl.schedules.reading.tables import Column, Table, listed, text

_PROPERTIES = (
    *("section", "material"),
    *(name for name in (*QUANTITIES, *CALLOUTS, *CHOICES) if name not in LOADS),
)
_ASIDES = (
    *ASIDES,
    *("design_type", "section_type", "is_column", "is_beam", "joint_i", "joint_j"),
    *("material_type", "is_light", "overwrite"),
)
Keys = tuple[tuple[str, str], ...]
"""Pairs of fields that must agree: one in the forces, one in the other table."""


class Missing(NamedTuple):
    """The rows that a table does not list, and the fields that it would have given them."""

    rows: Array
    fields: list[str]
    why: Cells


@lru_cache(maxsize=2**16, typed=True)
def _folded(cell: Any) -> str:
    return normalize("NFKC", text(cell)).lower()


def key(cells: Cells) -> Cells:
    """Names, without their letter case."""
    return cells.map(_folded)


def _candidates(forces: Table, other: Table) -> list[Keys]:
    """The ways to match rows, the most particular first. A "Name" may be of any kind."""
    member: Keys = (("mark", "mark"),)
    if "story" in forces and "story" in other:
        member = (("story", "story"), *member)
    ways: list[Keys] = [(("unique", "unique"),), member]
    if "mark" in other and meaning(other["mark"].header).spelling == "name":
        ways.insert(1, (("section", "mark"),))
        ways += [(("material", "mark"),)] if "fc" in other and "material" not in other else []
    if "mark" not in other:  # else it lists members, and their sections are only remarks
        ways += [(("section", "section"),)]
        ways += [] if "section" in other else [(("material", "material"),)]
    return [way for way in ways if all(a in forces and b in other for a, b in way)]


def _matches(forces: Table, other: Table, way: Keys) -> tuple[Array, Array]:
    """For each row of the forces, and of the other table: the other's last row of that name."""
    keys = [Cells.joined([key(other[b].cells), key(forces[a].cells)]) for a, b in way]
    names, count = grouped(*keys), len(other)
    listing = pandas.Series(np.arange(count), names[:count])[~keys[-1].blank[:count]]
    listing = listing[~listing.index.duplicated(keep="last")]
    places = listing.reindex(np.arange(names.max() + 1), fill_value=-1).to_numpy()[names]
    return places[count:], places[:count]


def _faults(other: Table, wanted: Sequence[Column], last: Array) -> Cells:
    """For each last row of a name, why that name cannot be used. A blank follows them."""
    why: list[Any] = [None] * (len(other) + 1)
    for row, fault in other.faults.items():
        why[last[row]] = fault
    values = grouped(last, *(each.cells for each in wanted if each.field in _PROPERTIES))
    for row in np.flatnonzero(values != values[last]).tolist():
        rows = f"rows {other.lines[row]} and {other.lines[last[row]]}"
        why[last[row]] = f"{rows} of {other.name!r} give it different values"
    return Cells.of([*why[:-1], None])


def _pairwise(one: Cells, two: Cells, function: Any) -> Cells:
    pairs = grouped(one, two)
    rows = firsts(pairs)
    return Cells(pairs, list(map(function, one[rows], two[rows])))


def _join(forces: Table, other: Table, missing: list[Missing]) -> bool:
    for way in _candidates(forces, other):
        places, last = _matches(forces, other, way)
        if (places >= 0).any():
            break
    else:
        return False
    keyed = {name for pair in way for name in pair}
    wanted = [c for c in other.columns if c.field in {*_PROPERTIES, *_ASIDES} - keyed]
    taken = [column for column in wanted if column.field in _PROPERTIES]
    if other.problems and (taken or any(meaning(c.header).resembles for c in other.columns)):
        raise InputError(f"in {other.name!r}, {other.problems[0]}")
    if not wanted:
        return False
    names, faults = forces[way[-1][0]].cells, _faults(other, wanted, last)[places]
    if not faults.blank.all():
        forces.fault(~faults.blank, _pairwise(names, faults, lambda n, f: f"{text(n)}: {f}"))
    if taken:
        why = names.map(lambda name: f"{text(name)} is not in {other.name!r}")
        missing.append(Missing((places < 0) & ~names.blank, [c.field for c in taken], why))
    for column in wanted:
        cells = Cells.joined([column.cells, Cells.same(None, 1)])[places]
        shown = column.field in _PROPERTIES
        _bring(forces, Column(column.header, cells, column.field, column.unit, shown), other.name)
    by = " and ".join(forces[name].header for name, _ in way)
    what = listed([column.header for column in wanted], 20)
    forces.notes += [f"Joined from {other.name!r}, by {by}: {what}.", *other.notes]
    return True


def _bring(forces: Table, column: Column, source: str) -> None:
    """Add a column, or fill the blanks of the one that is there. The two may not disagree."""
    if column.field not in forces:
        forces.columns.append(column)
        return
    own = forces[column.field]
    if own.unit != column.unit and column.field in _ASIDES:
        return
    if own.unit != column.unit:
        both = f"{own.header!r} and {column.header!r} in {source!r}"
        raise InputError(f"{both} both give {own.field}: remove one")

    def difference(ours: Any, theirs: Any) -> str | None:
        if None in (ours, theirs) or text(ours).lower() == text(theirs).lower():
            return None
        return f"{own.header} is {text(ours)} here and {text(theirs)} in {source!r}"

    if own.field not in ("section", "material", *_ASIDES):
        differences = _pairwise(own.cells, column.cells, difference)
        forces.fault(~differences.blank, differences)
    own.cells = own.cells.replaced(own.cells.blank, column.cells)


def _overwritten(own: Any, usual: Any) -> str | None:
    if usual is None or text(own).lower() in ("", "default", "none", text(usual).lower()):
        return None
    return f"its material is {text(own)!r}, and its section's is {text(usual)!r}: make them agree"


def join(forces: Table, others: Sequence[Table]) -> tuple[list[Table], list[Missing]]:
    """Join every table that can be, by member, section or material, in whatever order works.

    Gives the tables that were joined, and what they lacked.
    """
    waiting = [table for table in others if table.layout in ("", PROPERTIES)]
    used, missing = list[Table](), list[Missing]()
    while joined := next((table for table in waiting if _join(forces, table, missing)), None):
        waiting = [table for table in waiting if table is not joined]
        used.append(joined)
    if "overwrite" in forces:
        why = _pairwise(forces["overwrite"].cells, forces.cells("material"), _overwritten)
        forces.fault(~why.blank, why)
    return used, missing
