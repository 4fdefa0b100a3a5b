"""The forces that a beam is designed for: the envelope of its whole length, or of three zones."""

from typing import NamedTuple

import numpy as np
import pandas

from rcxl.schedules.design import envelopes
from rcxl.schedules.reading.cells import Array, Cells, firsts, greatest, grouped
from rcxl.schedules.reading.tables import Column, Table

ZONES = {"left": 0.25, "middle": 0.5, "right": 0.25}
"""Each one's share of the length."""
FACES = ("top", "bottom")

_OF_A_ROW = ("case", "station", "step", "case_type")
_UNSEEN = (
    "the table has only the member's ends, and not the greatest moment between them: these bars "
    "are not designed. Export more stations"
)


class _Zone(NamedTuple):
    """For each member, the rows of the table that govern, and the least moment."""

    top: Array
    bottom: Array
    least: Array
    others: dict[str, Array]


def _sizes(table: Table) -> dict[str, tuple[str, Array]]:
    """By each force of an envelope: its field, and what is to be greatest."""
    found = {n: (n, abs(table[n].cells.numbers)) for n in ("Vu", "Tu", "V3", "M2") if n in table}
    if "Pu" in table:  # the most tension, or the least compression; and the most compression
        axial = table["Pu"].cells.numbers
        found |= {"Pu": ("Pu", -axial), "Pu_max": ("Pu", axial)}
    return found


def _unseen_peaks(table: Table, groups: Array) -> Array:
    """By member, whether the shear changes sign between the only two stations that it has."""
    peaks = np.zeros(groups.max() + 1, dtype=bool)
    if "Vu" not in table or "station" not in table:
        return peaks
    x = table["station"].cells.numbers
    between = (x[:-2] < x[1:-1]) & (x[1:-1] < x[2:]) & (groups[:-2] == groups[1:-1])
    between &= groups[2:] == groups[1:-1]
    if np.bincount(groups[1:-1][between], minlength=len(peaks)).all():  # the usual case, quickly
        return peaks
    stations = grouped(groups, table["station"].cells)
    rows = np.flatnonzero((np.bincount(groups[firsts(stations)]) == 2)[groups])
    if not rows.size:
        return peaks
    cases = grouped(groups[rows], *(each[rows] for each in table.having("case", "step")))
    shear, x = (table[name].cells.numbers[rows] for name in ("Vu", "station"))
    start, end = shear[greatest(-x, cases)], shear[greatest(x, cases)]
    turns = (start * end < 0) & (np.minimum(abs(start), abs(end)) > 0.02 * abs(start - end))
    peaks[groups[rows][firsts(cases)[turns]]] = True
    return peaks


def _faces(
    table: Table, groups: Array, zones: list[_Zone], wanted: Array | None, what: str
) -> Table:
    """A top and a bottom row for each zone of each member, or those of them that are wanted."""

    def woven(columns: list[Array]) -> Array:
        rows = np.column_stack(columns).ravel()
        return rows if wanted is None else rows[wanted]

    chosen = woven([rows for zone in zones for rows in zone[:2]])
    envelope, moments = envelopes.reduced(table, groups, chosen, what), table["Mu"].cells.numbers
    bottom = woven([np.full(len(zone.top), face) for zone in zones for face in (0, 1)])
    Mu = woven([each for zone in zones for each in (zone.least, moments[zone.bottom])])
    idle = np.where(bottom, Mu < 0, Mu > 0)
    given = envelope["Mu"].cells
    envelope.put("Mu", given.replaced(~np.isnan(Mu), Cells(np.where(idle, 0.0, Mu))))
    for name in filter(envelope.__contains__, _OF_A_ROW):
        envelope.put(name, envelope[name].cells.replaced(idle, Cells.same(None, len(idle))))
    for name, (field, _) in _sizes(table).items():
        rows = woven([zone.others[name] for zone in zones for _ in FACES])
        envelope.put(name, Cells(table[field].cells.numbers[rows]), shown=False)
    faces = Cells(bottom, list(FACES))
    if "face" in envelope:
        envelope.put("face", faces)
    else:
        named = [p for p, c in enumerate(envelope.columns) if c.field in ("mark", "unique")]
        envelope.columns.insert(max(named, default=-1) + 1, Column("face", faces, "face"))
    envelope.fault((bottom == 1) & _unseen_peaks(table, groups)[groups[chosen]], _UNSEEN)
    return envelope


def whole(table: Table, groups: Array) -> Table:
    """A top and a bottom row for each member, each with the member's greatest shear and torque.

    Bars that are given for no stated face are checked only on the faces that are in tension.
    """
    moments = table["Mu"].cells.numbers
    top, bottom = greatest(-moments, groups), greatest(moments, groups)
    others = {name: greatest(size, groups) for name, (_, size) in _sizes(table).items()}
    designed, hogs = table.cells("bars").blank[top], moments[top] < 0
    sags = (moments[bottom] > 0) | _unseen_peaks(table, groups)
    wanted = np.column_stack([designed | hogs, designed | sags | ~hogs]).ravel()
    what = "each has a top and a bottom row, with its extreme moments and greatest shear and torque"
    return _faces(table, groups, [_Zone(top, bottom, moments[top], others)], wanted, what)


def _along(owners: Array, x: Array) -> Array:
    """Each station's share of its member's length. NaN if the member's are not all known."""
    by_member = pandas.Series(x).groupby(owners)
    low, high = (by_member.transform(each).to_numpy() for each in ("min", "max"))
    low = np.where(np.bincount(owners, np.isnan(x))[owners] > 0, np.nan, low)
    with np.errstate(invalid="ignore"):
        return ((x - low) / (high - low)).round(6)


def by_zone(table: Table, groups: Array) -> Table:
    """Six rows for each member. A zone takes its own stations, and the next beyond each edge.

    Hogging falls away from a support faster than a straight line does, so a zone takes it from the
    line between the stations on either side of its edge.
    """
    x, moments = table.cells("station").numbers, table["Mu"].cells.numbers
    stations = grouped(groups, x)
    heads = firsts(stations)
    order = np.lexsort((x[heads], groups[heads]))
    owners = groups[heads][order]
    at = _along(owners, x[heads][order])
    first, last = np.diff(owners, prepend=-1) > 0, np.diff(owners, append=len(groups)) > 0
    before, after = np.where(first, -1, np.roll(at, 1)), np.where(last, 2, np.roll(at, -1))
    top, bottom = greatest(-moments, stations)[order], greatest(moments, stations)[order]
    sizes = {n: (size, greatest(size, stations)[order]) for n, (_, size) in _sizes(table).items()}

    def zone(start: float, end: float) -> _Zone:
        inside = np.isnan(at) | ((after > start) & (before < end))
        least = moments[top]
        with np.errstate(all="ignore"):
            rise = (np.roll(least, -1) - least) * (start - at) / (after - at)
            fall = (np.roll(least, 1) - least) * (at - end) / (at - before)
        eased = np.select([at < start, at > end], [rise, fall], 0.0)
        least = (least + np.maximum(np.nan_to_num(eased), 0)).round(9)

        def best(values: Array) -> Array:
            return greatest(np.where(inside, np.nan_to_num(values, nan=-1e300), np.nan), owners)

        others = {name: rows[best(size[rows])] for name, (size, rows) in sizes.items()}
        hogging = best(-least)
        return _Zone(top[hogging], bottom[best(moments[bottom])], least[hogging], others)

    edges = np.cumsum([0, *ZONES.values()])
    what = "each has its first quarter, middle half and last quarter, at the top and the bottom"
    envelope = _faces(table, groups, list(map(zone, edges[:-1], edges[1:])), None, what)
    zones = Cells(np.arange(len(envelope)) // 2 % 3, list(ZONES))
    envelope.columns.insert(envelope.columns.index(envelope["face"]), Column("zone", zones, "zone"))
    if "bars" in envelope:  # on a face that is in tension nowhere, they are not meant
        loaded = np.repeat((envelope["Mu"].cells.numbers != 0).reshape(-1, 3, 2).any(axis=1), 3, 0)
        unmeant = ~loaded.ravel()
        envelope.put("bars", envelope["bars"].cells.replaced(unmeant, Cells.same(None, len(zones))))
    return envelope
