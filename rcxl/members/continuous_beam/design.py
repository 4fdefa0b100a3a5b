"""The bars and stirrups for a continuous beam, by their placed cost. In plain values.

The groups of bars are numbered: the top bars of each support, then the bottom bars of each span.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from rcxl.aci318 import cutoffs, development
from rcxl.aci318.bars import Bars, Size, up_to_no_11
from rcxl.aci318.flexure import PHI_TENSION
from rcxl.core.code import Code
from rcxl.core.errors import Refusal
from rcxl.core.ops import (
    Values,
    anywhere,
    at_least,
    maximum,
    minimum,
    negate,
    require,
    where,
)
from rcxl.inputs import callouts
from rcxl.members.continuous_beam import check, sizing
from rcxl.members.continuous_beam.analysis import Analysis
from rcxl.members.continuous_beam.deflection import Service
from rcxl.members.continuous_beam.detailing import Detailing, TopRun
from rcxl.members.continuous_beam.sections import Placed, Section
from rcxl.sections.bending.bar_rules import is_crowded
from rcxl.sections.bending.bar_search import Array, Options, search, take
from rcxl.sections.shear import stirrups

_FAILS, _TOO_LIGHT = 1e12, 1e10
"""What a failed check adds to the cost, and a shortfall in the steel that deflection asks for."""
_STIFFENINGS, _HOPELESS = 4, 1.6
"""The tries at more steel for deflection, and the D/C ratio above which none is made."""


class Design(NamedTuple):
    """A group that was given has no callout."""

    callouts: list[str]
    detailed: check.Detailed

    @property
    def steel(self) -> check.Steel:
        beam = self.detailed
        top, bottom = ([Bars(*bars[:3]) for bars, _ in each] for each in (beam.tops, beam.bottoms))
        return check.Steel(top, bottom, beam.spacings)


class Given(NamedTuple):
    """The bars of some groups, and some spacings by span and zone, which a design keeps."""

    bars: Mapping[int, Bars] = {}
    spacings: Mapping[tuple[int, int], float] = {}


def _row_of(values: Any, row: int) -> Any:
    """One row of arrays, through named tuples."""
    if type(values) is np.ndarray:
        return values.item(row)
    if hasattr(values, "_make"):
        return values._make([_row_of(each, row) for each in values])
    return values


def _excess(demand: Values, capacity: Values) -> Values:
    """0 if it passes. Of those that fail, the nearest to passing is the least."""
    return where(at_least(capacity, demand), 0.0, 2 - capacity / maximum(demand, 1e-9))


class _Options:
    """Every arrangement that carries each group's moment, as rows of `bars`.

    Many small bars are among them only with `crowds`, or if nothing else carries the moment.
    """

    def __init__(
        self,
        analysis: Analysis,
        s: Section,
        sizes: Sequence[Size],
        given: Given,
        code: Code,
        crowds: bool = False,
    ) -> None:
        self.s, self.sizes, self.given, self.code = s, sizes, given, code
        spans, self.supports = analysis.spans, len(analysis.supports)
        self.plans = check.detailing(analysis, s, code)
        Mu = np.zeros(self.supports + len(spans))
        for at, plan in enumerate(self.plans):
            Mu[at : at + 2] = np.maximum(Mu[at : at + 2], [each.size for each in plan.negative])
            Mu[self.supports + at] = plan.positive.size
        self.Mu, top = Mu / self.plans[0].scale, np.arange(len(Mu)) < self.supports
        alone = np.array([top[at] and check.determinate(spans, at) for at in range(len(Mu))])
        self.group, self.size, bars = self._arrangements(top, alone, crowds)
        self.bars, self.strengths = s.place(bars, top[self.group], alone[self.group], code)
        self.rows = [np.flatnonzero(self.group == at) for at in range(len(Mu))]
        self.rate = sizing.rate(self.bars, code)
        self.cost, self.laps = bars.n * code.pick(*sizing.HANDLING), self._bottom_laps()
        if development.needs_transverse_steel(s.fy, code):
            self.cost += _FAILS * _excess(code.pick(us=2, si=50), s.widest_stirrups(self.bars))
        for at in range(len(spans)):
            self._price_top(at)
            self._price_bottom(at)
        if crowds:
            crowded = is_crowded(bars.n, 1 + (self.bars.across < bars.n), bars.db, code)
            self.cost *= np.where(crowded, sizing.CROWDED, 1)

    def lacks_anchorage(self) -> bool:
        return any(self.cost[rows].min() >= _FAILS for rows in self.rows)

    def _arrangements(self, top: Array, alone: Array, crowds: bool) -> tuple[Array, Array, Bars]:
        """Each one's group, its place among the sizes or −1 if it is given, and its bars."""
        s, Mu, typed = self.s, self.Mu, self.given.bars
        need = s.demand(Mu, top, alone)
        if crowds:
            each = (search(need, s.cage, [size], self.code)[0] for size in self.sizes)
            parts = (one._replace(size=one.size + at) for at, one in enumerate(each))
            found = Options(*map(np.concatenate, zip(*parts, strict=True)))
        else:
            found, _ = search(need, s.cage, self.sizes, self.code)
        found = take(found, (found.top_n == 0) & ~np.isin(found.row, list(typed)))
        for at in sorted(set(range(len(Mu))) - {*found.row.tolist(), *typed}):
            require(
                False,
                "no bars carry the {Mu} {moment} {place} {n} without compression steel, with room "
                "between them and cracks controlled. Enlarge the section, or offer other sizes",
                Mu=Mu[at],
                place="at support" if top[at] else "in span",
                n=at + 1 if top[at] else at + 1 - self.supports,
            )
        db, area = np.array([size[1:3] for size in self.sizes])[found.size].T
        rows = np.column_stack((found.row, found.size, found.n, db, found.n * area))
        group, size, *bars = np.vstack((rows, *((at, -1, *v) for at, v in typed.items()))).T
        return group.astype(int), size.astype(int), Bars(*bars)

    def _bottom_laps(self) -> Array:
        sags = np.array([False] * self.supports + [any(plan.sags) for plan in self.plans])
        count = np.where(sags[self.group], self.bars.n, self.bars.share(4))
        return self.s.lap(self.bars, count, self.code)

    def _hook_faults(self, plan: Detailing, side: int, bars: Placed, stressed: Values) -> Values:
        hook, span = plan.top_hook(side, bars, stressed), plan.span
        rooms = (hook.in_support, span.ends[side].width), (hook.at_tip, span.clear)
        return sum(needed * _excess(hook.ldh, room - self.s.cover) for needed, room in rooms)

    def _price_top(self, at: int) -> None:
        """Of the bars in this span, if those of its two supports do not meet."""
        plan = self.plans[at]
        for side, end in enumerate(plan.span.ends):
            bars = take(self.bars, rows := self.rows[at + side])
            length = plan.span.clear if plan.span.cantilever else plan.reach(side, bars)
            self.cost[rows] += self.rate[rows] * (length + end.width / 2)
            if end.outer or plan.span.cantilever:
                stressed = plan.negative[side].size > 0
                self.cost[rows] += _FAILS * self._hook_faults(plan, side, bars, stressed)

    def _price_bottom(self, at: int) -> None:
        s, plan, span = self.s, self.plans[at], self.plans[at].span
        bars = take(self.bars, rows := self.rows[self.supports + at])
        faults, laps = np.zeros(len(rows)), self.laps[rows]
        if plan.positive.size > 0:
            faults += _excess(bars.ld, plan.bottom_room(bars, bars.phi_Mn / PHI_TENSION))
        widths = [end.width for end in span.ends if end.outer and not span.cantilever]
        if widths:
            faults += _excess(s.ldh(bars, plan.through(bars), self.code), min(widths) - s.cover)
        rooms = [
            min(plan.splice_room(side), self.plans[at + 2 * side - 1].splice_room(1 - side))
            for side, end in enumerate(span.ends)
            if not end.outer
        ]
        if rooms:
            faults += _excess(laps, min(rooms)) + ~up_to_no_11(bars.db, self.code)
        spliced = len(rooms) * laps / 2 * plan.through(bars) / bars.n
        self.cost[rows] += self.rate[rows] * (span.L + spliced) + _FAILS * faults

    def _faults(self, plan: Detailing, bars: Sequence[Placed], run: TopRun) -> Values:
        """Of top bars that are continuous."""
        s, code = self.s, self.code
        faults, strongest = _excess(run.lap, plan.span.clear), inf
        if anywhere(run.sides[0].end.in_tension | run.sides[1].end.in_tension):
            need = check.shear_demand(s, 0.0, minimum(bars[0].d, bars[1].d), code)
            strongest = check.shear_strength(need, s, code.pick(us=2.0, si=50.0), code)
        for side, (own, top) in enumerate(zip(bars, run.sides, strict=True)):
            third, stressed = cutoffs.SHARE_PAST_INFLECTION * own.area, top.Mu.size > 0
            faults = (
                faults
                + _excess(top.Mu.size / plan.scale, top.phi_Mn)
                + run.meet * _excess(own.ld, top.room)
                + top.short * _excess(third, bars[1 - side].area)
                + _excess(top.end.phi_Vn, 0.95 * strongest)
                + ((run.lap > 0) & negate(up_to_no_11(own.db, code)))
                + stressed * self._hook_faults(plan, side, own, stressed)
            )
        return faults

    def _pair_costs(self, plan: Detailing, rows: Sequence[Array]) -> Array:
        """What is added where top bars are continuous, for each pair of a left and a right row."""
        pairs = np.repeat(rows[0], len(rows[1])), np.tile(rows[1], len(rows[0]))
        bars = [take(self.bars, each) for each in pairs]
        run = plan.top(bars)
        cost = _FAILS * self._faults(plan, bars, run)
        for side, top in enumerate(run.sides):
            length = np.where(run.meet & (run.lap == 0), top.cut / 2, top.cut)
            cost = cost + self.rate[pairs[side]] * (length - plan.reach(side, bars[side]))
        return cost.reshape(len(rows[0]), -1)

    def _one(self, row: int) -> Placed:
        return _row_of(self.bars, row)

    def _cheapest(self, areas: Array) -> tuple[list[int], list[TopRun]]:
        """A row for each group, with at least those `areas` if it can be.

        Continuous top bars tie two supports together. Where the cheapest of each do not suit one
        another, the best chain along the beam is found.
        """
        shortfall = np.maximum(1 - self.bars.area / np.maximum(areas[self.group], 1e-9), 0)
        cost = self.cost + _TOO_LIGHT * shortfall
        best = [int(rows[np.argmin(cost[rows])]) for rows in self.rows]
        most, linked = 1.7 * self.bars.area[best[: self.supports]].max(), dict[int, Array]()
        tops = [rows[self.bars.area[rows] <= most] for rows in self.rows[: self.supports]]

        @cache
        def judged(at: int, left: int, right: int) -> tuple[TopRun, bool]:
            run = self.plans[at].top(bars := (self._one(left), self._one(right)))
            return run, bool(run.through and self._faults(self.plans[at], bars, run))

        while True:
            runs, faulty = zip(
                *(judged(at, *best[at : at + 2]) for at in range(len(self.plans))), strict=True
            )
            if not (new := [at for at, bad in enumerate(faulty) if bad and at not in linked]):
                return best, list(runs)
            linked |= {at: self._pair_costs(self.plans[at], tops[at : at + 2]) for at in new}
            total, before = cost[tops[0]], []
            for at, rows in enumerate(tops[1:]):
                paths = total[:, None] + linked.get(at, 0.0) + cost[rows]
                total = paths.min(axis=0)
                before.append(paths.argmin(axis=0))
            places = [int(total.argmin())]
            for each in reversed(before):
                places.insert(0, int(each[places[0]]))
            best[: self.supports] = [int(r[at]) for r, at in zip(tops, places, strict=True)]

    def _spacings(self, at: int, beam: check.Detailed) -> list[float]:
        s, code, demand = self.s, self.code, sizing.stirrup_demand(beam, at)

        def spaced(Vu: float) -> float:
            need = check.shear_demand(s, Vu, demand.d, code)
            spacing = stirrups.design(need, s.stirrup, s.legs, nan, code)[1]
            return float(demand.rounded(spacing, code))

        found = []
        for zone, (Vu, at_cutoff) in enumerate(zip(demand.shears, demand.at_cutoffs, strict=True)):
            spacing = self.given.spacings.get((at, zone))
            if not spacing and at_cutoff > Vu:
                with suppress(Refusal):
                    spacing = spaced(at_cutoff)
            found.append(spacing or spaced(Vu))
        return found

    def design(self, areas: Array) -> Design:
        (best, runs), count = self._cheapest(areas), self.supports
        groups = [(self._one(row), _row_of(self.strengths, row)) for row in best]
        words = [
            callouts.write(int(bars.n), self.sizes[size], self.code) if size >= 0 else ""
            for (bars, _), size in zip(groups, self.size[best], strict=True)
        ]
        laps = self.laps[best[count:]].tolist()
        beam = check.Detailed(self.plans, groups[:count], runs, groups[count:], laps, ())
        return Design(
            words, beam._replace(spacings=[self._spacings(at, beam) for at in range(count - 1)])
        )


def candidates(
    analysis: Analysis,
    s: Section,
    sizes: Sequence[Size],
    service: Service,
    given: Given,
    code: Code,
) -> Iterator[Design]:
    """The cheapest design, and then some with more steel in the spans that deflect too much."""
    with np.errstate(all="ignore"):
        options = _Options(analysis, s, sizes, given, code)
        if options.lacks_anchorage():
            options = _Options(analysis, s, sizes, given, code, crowds=True)
        found = options.design(areas := np.zeros(len(options.rows)))
    yield found
    for attempt in range(_STIFFENINGS):
        spans = check.check(analysis, s, found.detailed, service, code)
        ratios = [each.results["ratio_deflection"] for each in spans]
        if not 1 < max(ratios) < _HOPELESS:
            return
        has = [each.area for each in (*found.steel.top, *found.steel.bottom)]
        for at, (span, ratio) in enumerate(zip(analysis.spans, ratios, strict=True)):
            held = [at + side for side in (0, 1) if options.Mu[at + side] > 0]
            bottom = [] if span.cantilever else [options.supports + at]
            for group in bottom + (held if attempt > 1 or span.cantilever else []):
                areas[group] = max(areas[group], has[group] * ratio**1.5 * 1.02 * (ratio > 1))
        try:
            with np.errstate(all="ignore"):
                found = options.design(areas)
        except Refusal:
            return
        yield found


def checked_design(
    analysis: Analysis, s: Section, sizes: Sequence[Size], service: Service, code: Code
) -> tuple[Design, list[check.Checked]]:
    """The first design that passes, or else the cheapest, with its check."""
    tried = []
    for found in candidates(analysis, s, sizes, service, Given(), code):
        tried.append((found, check.check(analysis, s, found.detailed, service, code)))
        if all(each.results["status"] == "OK" for each in tried[-1][1]):
            return tried[-1]
    return tried[0]
