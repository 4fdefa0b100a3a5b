"""A column's torque, and the extremes of its load cases that the torque is taken with."""

from collections.abc import Sequence
from functools import reduce
from math import nan

from rcxl.aci318.torsion import COMBINED, LEAST_LONGITUDINAL
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, Code
from rcxl.core.flow import solved, unchecked, writing
from rcxl.core.ops import QUIET, Values, fallback, given, maximum, minimum, plain, where
from rcxl.core.provision import step
from rcxl.members.column.cases import Case
from rcxl.members.column.governing import unnamed
from rcxl.members.declaration import Inputs
from rcxl.sections.checks import Check
from rcxl.sections.columns import torsion
from rcxl.sections.columns.column import Column
from rcxl.sections.columns.ties import Ties
from rcxl.sections.columns.torsion import Torque, Torsion


def torque(m: Inputs, cases: Sequence[Case]) -> Torque:
    least = reduce(minimum, (where(each.acts, plain(each.Pu), 1e12) for each in cases))
    most = reduce(maximum, (where(each.acts, plain(each.Pu), -1e12) for each in cases))
    return Torque(
        fallback(m.Tu, 0.0),
        plain(m.compatibility) == "Yes",
        step(solved(least), "Pu,min", "Minimum factored axial load", FORCE),
        step(solved(most), "Pu,max", "Maximum factored axial load", FORCE),
    )


def demand(m: Inputs, cases: Sequence[Case], column: Column, ties: Ties, code: Code) -> Torsion:
    """A plain sheet has formulas to spare for its two results alone, and not for their steps."""
    with unnamed(everywhere=False):
        d_s = step(m.cover + ties.bar.db / 2, "ds", "Face to tie center", LENGTH)
        need = unchecked(lambda: torsion.demand(torque(m, cases), column, d_s, ties.fyt, code))
    if not writing():
        return need
    title = "Longitudinal torsion reinforcement"
    return need._replace(
        At_s=step(solved(need.At_s), "At/s", "One tie leg, for torsion", AREA_PER_LENGTH, COMBINED),
        Al=step(solved(need.Al), "Al", title, AREA, LEAST_LONGITUDINAL),
    )


def greatest_shears(cases: Sequence[Case]) -> tuple[Values, Values]:
    """Along h and along b."""
    Vu_h = reduce(maximum, (where(each.acts, plain(each.x.Vu), 0.0) for each in cases))
    return Vu_h, reduce(maximum, (where(each.acts, plain(each.y.Vu), 0.0) for each in cases))


def checked(
    m: Inputs, cases: Sequence[Case], need: Torsion, column: Column, ties: Ties, code: Code
) -> tuple[dict[str, Values], list[Check]]:
    with unnamed(everywhere=False):
        loads, cage, fc = (*greatest_shears(cases), torque(m, cases).Pu_min), column.cage, column.fc
        checks = [torsion.section_check(need, *loads, cage, fc, code)]
        checks += torsion.steel_checks(need, cage, fc, ties, code)
    ratios = (plain(each.demand) / plain(each.capacity) for each in checks if not each.detailing)
    return {
        "phi_Tth": where(given(m.Tu), need.phi_Tth, nan, QUIET),
        "Al": need.Al,
        "ratio_torsion": where(need.counts, reduce(maximum, ratios), nan),
    }, checks
