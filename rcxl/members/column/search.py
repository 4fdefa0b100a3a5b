"""The cheapest bars and ties for each of many columns at once, all in plain arrays.

Cages are tried in order of cost against one load case, the last that a cage failed. One that
carries it meets the few cases that are likeliest to govern, and only then all the rest. So a column
costs little more than one check of its cases.
"""

from functools import cached_property, reduce
from operator import and_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcxl.aci318.bars import Bars, Size
from rcxl.core.code import Code
from rcxl.core.ops import Values, at_least, ceil, floor, given
from rcxl.members.column.cages import Candidates, Outline, permitted
from rcxl.members.column.moments import DesignMoment, Ends, design_moment, strut
from rcxl.sections.bending.bar_search import take
from rcxl.sections.columns import capacity, torsion
from rcxl.sections.columns.column import Cage, Column, column_of, gross_area
from rcxl.sections.columns.ties import Ties, fewest_legs, is_met, shear_checks, spacing_limits
from rcxl.sections.roots import Floats

Index = NDArray[np.intp]

NO_ROOM, TOO_WEAK, TOO_SLENDER, NO_TIES = 1, 2, 3, 4
"""Why a column has no design."""

_LIKELIEST = 8
"""The cases that a cage must carry before it is checked for all."""
_ALLOWANCE = 1.05
"""How far a cage might conceivably outdo the same steel gathered in the corners."""
_HALVINGS = 5


class Columns(NamedTuple):
    """The columns to design: an array for each field. Without `lu`, none is slender.

    The parts from `n` on are 0 unless they are fixed.
    """

    b: Values
    h: Values
    circle: Values
    fc: Values
    fy: Values
    spiral: Values
    fyt: Values
    cover: Values
    dagg: Values
    rho_max: Values
    lu: Values = np.nan
    k_x: Values = 1.0
    k_y: Values = 1.0
    beta_d: Values = 1.0
    Tu: Values = 0.0
    compatibility: Values = False
    n: Values = 0.0
    bars_b: Values = 0.0
    s: Values = 0.0
    legs_h: Values = 0.0
    legs_b: Values = 0.0


class Cases(NamedTuple):
    """The load cases of all the columns, sorted by `owner`, which is a place in Columns.

    M1x has the sign of Mux in single curvature. Where the story sways both include that, and Mox is
    the larger end moment without it.
    """

    owner: Values
    Pu: Values
    Mux: Values
    M1x: Values
    Muy: Values
    M1y: Values
    Vu_h: Values = 0.0
    Vu_b: Values = 0.0
    Mox: Values = np.nan
    Moy: Values = np.nan


class TieLayout(NamedTuple):
    """Where no spacing `passes`, `s` is the closest that was allowed."""

    passes: Values
    s: Values
    legs_h: Values
    legs_b: Values
    shear_ratio: Values


class Designs(NamedTuple):
    """An array for each field. Where `obstacle` is not 0, the rest mean nothing.

    `size` and `tie` are places in the sizes that were offered, and `case` is a place in Cases.
    """

    obstacle: Values
    size: Values
    tie: Values
    n: Values
    bars_b: Values
    bars_h: Values
    d_c: Values
    case: Values
    ratio: Values
    s: Values
    legs_h: Values
    legs_b: Values
    shear_ratio: Values


def design_moments(cage: Cage, at: Columns, cases: Cases, code: Code) -> list[DesignMoment]:
    """About x and about y, with a row for each case."""
    found = []
    for turned, k, M2, M1, first in (
        (cage, at.k_x, cases.Mux, cases.M1x, cases.Mox),
        (cage.transposed(), at.k_y, cases.Muy, cases.M1y, cases.Moy),
    ):
        braced = strut(turned, at.fc, lu=at.lu, k=k, beta_d=at.beta_d, code=code)
        ends = Ends(M2, M1, given(first), abs(first))
        found.append(design_moment(cases.Pu, ends, braced, given(at.lu), code))
    return found


def _runs(starts: Index, counts: Index) -> tuple[Index, Index]:
    """Runs of consecutive places, end to end, and the run that each is in."""
    run = np.repeat(np.arange(len(starts)), counts)
    return starts[run] + np.arange(len(run)) - (np.cumsum(counts) - counts)[run], run


def _greatest(values: Floats, run: Index) -> Index:
    """The place of each run's greatest value."""
    return np.lexsort((-values, run))[np.unique(run, return_index=True)[1]]


def _arrays(fields: Any) -> Any:
    return type(fields)(*np.broadcast_arrays(*map(np.atleast_1d, fields)))


class Batch:
    """Columns with their load cases. Every column needs a case."""

    def __init__(self, columns: Columns, cases: Cases, code: Code) -> None:
        self.columns, self.cases, self.code = _arrays(columns), _arrays(cases), code
        self.counts = np.bincount(self.cases.owner, minlength=len(self.columns.b))
        self.starts = np.cumsum(self.counts) - self.counts
        at, Pu = self.columns, self.cases.Pu
        loads = (each.reduceat(Pu, self.starts) for each in (np.minimum, np.maximum))
        self.torques = torsion.Torque(abs(at.Tu), at.compatibility, *loads)
        least = torsion.design_threshold(at.b, at.h, at.circle, at.fc, self.torques.Pu_min, code)
        self.twisted = (at.Tu != 0) & (self.torques.Tu >= least)

    def only(self, who: Index) -> "Batch":
        case, owner = _runs(self.starts[who], self.counts[who])
        cases = take(self.cases, case)._replace(owner=owner)
        return Batch(take(self.columns, who), cases, self.code)

    def _torsion(self, who: Index, column: Column) -> torsion.Torsion:
        """The tie lies between the cover and the bars."""
        cage, at = column.cage, self.columns
        d_s = (at.cover[who] + cage.d_c - cage.db / 2) / 2
        return torsion.demand(take(self.torques, who), column, d_s, at.fyt[who], self.code)

    @cached_property
    def _ranked(self) -> Index:
        """Each column's cases, by a guess at the steel they need. It only orders the trials."""
        cases, at, code = self.cases, take(self.columns, self.cases.owner), self.code
        crushing = 0.85 * at.fc * gross_area(at.b, at.h, at.circle)
        n = cases.Pu * code.per_force / (0.65 * crushing)
        phi = np.interp(n, (0.25, 0.45), (0.9, 0.65))
        m = np.hypot(cases.Mux / at.h, cases.Muy / at.b) * code.per_moment / (phi * crushing)
        low = np.minimum(n * 0.65 / phi, 0.45)
        bent = (m - low * (1 - np.maximum(low, 0)) / 2) / 0.3 + 0.75 * np.maximum(n - 0.45, 0)
        return np.lexsort((-np.maximum(bent, n / 0.8 - 1), cases.owner))

    def ratios(self, cages: Candidates, case: Index) -> Floats:
        """Of each cage under its case. Infinite where the column is too slender."""
        cases = take(self.cases, case)
        at = take(self.columns, cases.owner)
        cage = cages.within(*at[:3])
        x, y = design_moments(cage, at, cases, self.code)
        stands = x.stable & y.stable & at_least(x.most, x.Mc) & at_least(y.most, y.Mc)
        Mx, My = np.where(stands, x.Mc, 0.0), np.where(stands, y.Mc, 0.0)
        column = column_of(cage, at.fc, at.fy, at.spiral)
        taken = 0.0
        if self.twisted[cases.owner].any():
            need = self._torsion(cases.owner, column)
            column, taken = torsion.less_torsion(column, need), need.Al / cage.A_st
        found = capacity.ratio_either_way(column, cases.Pu, Mx, My, True, self.code)
        return np.where(stands, np.where(at_least(1, taken), found, found + taken), np.inf)

    def governing(self, cages: Candidates) -> Index:
        """Each column's case with the greatest ratio, given its cage."""
        owner = self.cases.owner
        return _greatest(self.ratios(take(cages, owner), np.arange(len(owner))), owner)

    def _too_light(self, cages: Candidates, counts: Index, case: Index) -> NDArray[np.bool_]:
        """The cages whose steel could not carry the case even from the corners, by bisection."""
        run, some = np.repeat(np.arange(len(counts)), counts), np.flatnonzero(counts)
        floors = np.zeros(len(counts))
        if some.size:
            starts = (np.cumsum(counts) - counts)[some]
            low, inset = (np.minimum.reduceat(each, starts) for each in (cages.A_st, cages.d_c))
            high = np.maximum.reduceat(cages.A_st, starts)
            going = np.flatnonzero(~self.columns.circle[self.cases.owner[case[some]]])
            area = low.copy()
            for halving in range(_HALVINGS + 1):
                if not going.size:
                    break
                corners = Candidates(4.0, cages.db[starts], area, inset, 2.0, 2.0)
                weak = self.ratios(take(corners, going), case[some][going]) > _ALLOWANCE
                floors[some[going[weak]]] = low[going[weak]] = area[going[weak]]
                high[going[~weak]] = area[going[~weak]]
                going, area = going if halving else going[weak], np.sqrt(low * high)
        return cages.A_st < floors[run]

    def cheapest(
        self, who: Index, cages: Candidates, counts: Index
    ) -> tuple[Candidates, Index, Index, Floats]:
        """The cages that were left to try; each column's, or -1; its governing case; its ratio."""
        witness, ratio = self._ranked[self.starts[who]], np.zeros(len(who))
        kept = ~self._too_light(cages, counts, witness)
        run = np.repeat(np.arange(len(who)), counts)
        cages, counts = take(cages, kept), np.bincount(run[kept], minlength=len(who))
        end = np.cumsum(counts)
        at, stage, width = end - counts, np.zeros(len(who), dtype=int), max(2, 64 // len(who))
        while (live := (at < end) & (stage < 3)).any():
            now = stage[live].min()
            these = np.flatnonzero(live & (stage == now))
            if now == 0:
                tried, run = _runs(at[these], np.minimum(end - at, width)[these])
                found = self.ratios(take(cages, tried), witness[these][run])
                carried = at_least(1, found)
                solved, first = np.unique(run[carried], return_index=True)
                at[these] += width
                at[these[solved]], stage[these[solved]] = tried[carried][first], 1
                width = max(width, min(2 * width, 16))
                continue
            done, count = (now - 1) * _LIKELIEST, self.counts[who[these]]
            places, run = _runs(
                self.starts[who[these]] + done,
                count - done if done else np.minimum(count, _LIKELIEST),
            )
            case = self._ranked[places]
            found = self.ratios(take(cages, at[these][run]), case)
            worst = _greatest(found, run)
            worse = found[worst] > (ratio[these] if done else -1)
            witness[these[worse]], ratio[these[worse]] = case[worst][worse], found[worst][worse]
            failed = ~at_least(1, ratio[these])
            at[these] += failed
            stage[these] = np.where(failed, 0, np.where(count > _LIKELIEST, now + 1, 3))
        return cages, np.where(at < end, at, -1), witness, ratio

    def _large_enough(self, who: Index, need: torsion.Torsion, column: Column) -> Values:
        shears = self.cases.Vu_h, self.cases.Vu_b
        Vu_h, Vu_b = (np.maximum.reduceat(abs(each), self.starts)[who] for each in shears)
        loads = Vu_h, Vu_b, self.torques.Pu_min[who]
        return is_met(torsion.section_check(need, *loads, column.cage, column.fc, self.code))

    def tie_layout(self, who: Index, cages: Candidates, tie: Bars) -> TieLayout:
        """The widest spacing, in whole steps, that confines the bars and carries every load."""
        at, code = take(self.columns, who), self.code
        cage = cages.within(*at[:3])
        column = column_of(cage, at.fc, at.fy, at.spiral)
        least, most = spacing_limits(column, tie, at.fyt, at.cover, at.dagg, code)
        along_h, along_b = fewest_legs(cage, code)
        legs_h, legs_b = np.maximum(along_h, at.legs_h), np.maximum(along_b, at.legs_b)
        At_s, large_enough = np.zeros(len(who)), True
        if self.twisted[who].any():
            need, ties = self._torsion(who, column), Ties(tie, most, legs_h, legs_b, at.fyt)
            most = np.minimum(most, torsion.widest_tie_spacing(need, cage, at.fc, ties, code))
            At_s, large_enough = need.At_s, self._large_enough(who, need, column)
        unit = np.where(column.spiral, code.pick(us=0.25, si=5.0), code.pick(us=1.0, si=25.0))
        practical = np.where(column.spiral, least, np.maximum(least, code.pick(us=3, si=75)))
        closest = np.where(at.s > 0, at.s, unit * ceil(practical / unit))
        s = np.where(at.s > 0, at.s, np.maximum(unit * floor(most / unit), closest))
        passes, ratio = at_least(most, s) & at_least(s, least) & large_enough, np.zeros(len(who))
        case, row = _runs(self.starts[who], self.counts[who])
        sheared = (self.cases.Vu_h[case] != 0) | (self.cases.Vu_b[case] != 0)
        case, row = case[sheared], row[sheared]
        while row.size:
            cases = take(self.cases, case)
            ties = Ties(take(tie, row), s[row], legs_h[row], legs_b[row], at.fyt[row], At_s[row])
            found, checks = shear_checks(
                cases.Vu_h, cases.Vu_b, cases.Pu, take(cage, row), at.fc[row], ties, code
            )
            ratio[row] = 0.0
            np.maximum.at(ratio, row, found["ratio"])
            failed = np.zeros(len(who), dtype=bool)
            failed[row[~reduce(and_, map(is_met, checks))]] = True
            going = failed & at_least(s - unit, closest)
            passes &= going | ~failed
            s[going] -= unit[going]
            case, row = case[going[row]], row[going[row]]
        return TieLayout(passes, s, legs_h, legs_b, ratio)

    def _too_slender(self, who: int, fields: Floats, case: int) -> bool:
        """Whether no cage is stiff enough for the case."""
        cases = np.full(fields.shape[1], case)
        slender = given(self.columns.lu[who])
        return bool(slender and np.isinf(self.ratios(Candidates(*fields), cases)).all())

    def designs(self, sizes: tuple[Size, ...], ties: tuple[Size, ...]) -> Designs:
        """`ties` rise in size, and the first that will serve is taken."""
        who: Values = np.arange(len(self.counts))
        found = np.zeros((len(Designs._fields), len(who)))
        known = self.columns._asdict() | {"twisted": self.twisted}
        parts = (known[name].tolist() for name in Outline._fields)
        outlines = [Outline(*row) for row in zip(*parts, strict=True)]
        for first_tie in range(len(ties)):
            lists = [permitted(outlines[each], sizes, ties, first_tie, self.code) for each in who]
            counts = np.array([len(one.T) for one in lists])
            cages, best, case, ratio = self.cheapest(who, Candidates(*np.hstack(lists)), counts)
            solved = best >= 0
            if not first_tie:
                found[0] = np.where(counts, TOO_WEAK, NO_ROOM)
                for each in np.flatnonzero(~solved & (counts > 0)).tolist():
                    if self._too_slender(each, lists[each], case[each]):
                        found[0, each] = TOO_SLENDER
            who, case, ratio, chosen = who[solved], case[solved], ratio[solved], best[solved]
            if not who.size:
                break
            cages = take(cages, chosen)
            db, area = np.array([tie[1:3] for tie in ties])[cages.tie.astype(int)].T
            passes, *layout = self.tie_layout(who, cages, Bars(1.0, db, area))
            placing = cages.size, cages.tie, cages.n, cages.bars_b, cages.bars_h, cages.d_c
            found[:, who] = ~passes * NO_TIES, *placing, case, ratio, *layout
            if not (who := who[~passes]).size:
                break
        return Designs(*found)
