"""The forces that a column is checked for: an envelope's pairings, and the moments at its ends."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from rcxl.core.code import Code
from rcxl.members.column.cases import end_shear
from rcxl.schedules.design import envelopes
from rcxl.schedules.reading.cells import Array, Cells, firsts, greatest, grouped
from rcxl.schedules.reading.joining import key
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.tables import Column, Table, stacked
from rcxl.sections.columns.torsion import design_threshold

_PAIRED = ("Pu", "Mux", "Muy")
ENDS = {"Mux": "ends_x", "Muy": "ends_y"}
SHEARS = {"Mux": "Vu", "Muy": "V3"}


def numbers(table: Table, name: str, code: Code, default: Any = np.nan) -> Array:
    """In the code's units."""
    found = (in_code_units(table[name], code) if name in table else table.cells(name)).numbers
    return np.where(np.isnan(found), default, found)


def _cases(table: Table, groups: Array) -> Array:
    return grouped(groups, key(envelopes.case_names(table)), *table.having("step_number"))


def pairings(table: Table) -> Table:
    """In place of a Max and a Min row, every pairing of their axial loads and moments."""
    bounds = envelopes.bounds(table)
    if not bounds.any():
        return table
    sections = envelopes.by_section(table, envelopes.members(table))
    pairs = _cases(table, envelopes.places(table, sections))
    has_max, has_min = (np.bincount(pairs, bounds == each)[pairs] > 0 for each in (1, -1))
    if not (enveloped := has_max & has_min & (bounds != 0)).any():
        return table
    both, pairs = table.only(enveloped), grouped(pairs[enveloped])
    extremes = [[greatest(s * both[n].cells.numbers, pairs) for s in (1, -1)] for n in _PAIRED]
    rows = np.array(list(product(*extremes))).transpose(1, 2, 0).reshape(len(_PAIRED), -1)
    forces = [both[name].cells[each] for name, each in zip(_PAIRED, rows, strict=True)]
    kept = firsts(grouped(pairs[rows[0]], *(abs(f.numbers) for f in forces[1:]), forces[0]))
    result, owners = both.take(rows[0][kept]), pairs[rows[0][kept]]
    for name, cells in zip(_PAIRED, forces, strict=True):
        result.put(name, cells[kept])
    for name in filter(both.__contains__, ("Vu", "V3", "Tu")):
        result.put(name, both[name].cells[greatest(abs(both[name].cells.numbers), pairs)[owners]])
    result.put("step", Cells.same("Max and Min", len(result)), shown=False)
    result.put("case", envelopes.case_names(result), shown=False)
    why, result.faults = envelopes.spoiled(both, pairs)[owners], {}
    result.fault(~why.blank, why)
    result.notes.append(
        "Max and Min rows do not act together, so every pairing of their axial loads and moments "
        "is checked. Exporting each combination on its own may need less steel."
    )
    result = stacked([replace(result, merged=True), table.take(np.flatnonzero(~enveloped))])
    return result.take(np.argsort(result.lines, kind="stable"))


def end_moments(table: Table) -> None:
    """Give each row its case's greatest moments, and the other end's over those.

    That ratio is 1, a uniform moment, unless the case shows both ends and no load between them.
    """
    x, cases = table.cells("station").numbers, np.arange(len(table))
    if table.merged and "station" in table:
        cases = _cases(table, envelopes.by_section(table, envelopes.members(table)))
    start, end = greatest(-x, cases), greatest(x, cases)
    stations = np.bincount(cases[firsts(envelopes.places(table, cases))])
    known = (x[end] > x[start]) & (stations == np.bincount(cases))
    known &= np.bincount(cases, envelopes.bounds(table) != 0) == 0
    for (name, ends), shear in zip(ENDS.items(), SHEARS.values(), strict=True):
        M, V = table[name].cells.numbers, np.nan_to_num(table.cells(shear).numbers)
        most = greatest(abs(M), cases)
        unloaded = abs(V[start] - V[end]) <= 0.1 * np.maximum(abs(V[start]), abs(V[end]))
        usable = known & unloaded & ((most == start) | (most == end)) & (abs(M[most]) > 0)
        other = M[np.where(most == start, end, start)]
        ratio = np.divide(other, M[most], out=np.ones(len(most)), where=usable)
        own = table[name].cells
        table.put(name, own.replaced(~np.isnan(M), own[most[cases]]))
        table.columns.append(Column(f"M1/M2 of {name}", Cells(ratio.round(6)[cases]), ends))


def shear(table: Table, moment: str, slender: bool, code: Code) -> Array:
    """The size of the shear that goes with a moment. With a length, a blank one follows from it."""
    if not slender:
        return abs(numbers(table, SHEARS[moment], code, 0.0))
    M, ends = numbers(table, moment, code), numbers(table, ENDS[moment], code)
    implied = end_shear(M * np.where(ends == 1, 2, 1 - ends), numbers(table, "lu", code), code)
    return abs(numbers(table, SHEARS[moment], code, np.nan_to_num(implied)))


def counted_torques(table: Table, circles: Array, code: Code) -> Array:
    """Each row's torque, or 0 where it is below the threshold at the row's own axial load."""
    Tu = abs(numbers(table, "Tu", code, 0.0))
    if not Tu.any():
        return Tu
    b, h, fc, Pu = (numbers(table, name, code) for name in ("b", "h", "fc", "Pu"))
    rows = np.flatnonzero((Tu > 0) & ~table.faulty)
    least = design_threshold(b[rows], h[rows], circles[rows], fc[rows], Pu[rows], code)
    found = np.zeros(len(Tu))
    found[rows] = np.where(Tu[rows] >= least, Tu[rows], 0.0)
    return found
