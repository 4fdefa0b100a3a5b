"""A continuous beam's bars and stirrups by a direct rule, which a plain sheet can follow.

Each offered size gets the count that its required area asks for, and the cheapest size that fits
and can be anchored is taken. The rule refuses nothing: the check says what a section lacks.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from math import nan
from typing import NamedTuple

from rcxl.aci318 import cutoffs, development, flexure
from rcxl.aci318.bars import up_to_no_11
from rcxl.aci318.spacing import clear_spacing, crack_spacing
from rcxl.arguments.bars import group_of
from rcxl.core.code import Code
from rcxl.core.flow import least, noted, tabulated, when
from rcxl.core.ops import Values, ceil, floor, maximum, minimum, negate, sqrt, where
from rcxl.members.continuous_beam import check
from rcxl.members.continuous_beam.analysis import Analysis
from rcxl.members.continuous_beam.detailing import Detailing
from rcxl.members.continuous_beam.sections import Placed, Section
from rcxl.sections.bending import bar_rules
from rcxl.sections.bending.bar_check import Demand
from rcxl.sections.bending.bar_layout import bars_across
from rcxl.sections.bending.bar_trials import Offer
from rcxl.sections.shear import stirrups

HANDLING = 40.0, 650e3
"""The volume of steel, in in³ or mm³, that costs as much as placing one more bar."""
_UNUSUAL_SIZE, _SECOND_LAYER, CROWDED = 1.1, 1.08, 2.0
_UNANCHORED, _UNFIT, _NOT_OFFERED = 1e2, 1e4, 1e30
"""The first two multiply a size's cost."""
_LAP = 1.7
"""About the longest that a lap splice is, in development lengths."""
_ROUNDED_UP = 1.1
"""What a group's area may be, over its required area."""


def rate(bars: Placed, code: Code) -> Values:
    """The cost of a unit of length."""
    usual = (bars.db >= code.pick(us=0.6, si=15)) & (bars.db <= code.pick(us=1.2, si=30))
    stacked = where(bars.across < bars.n, _SECOND_LAYER, 1)
    return bars.area * where(usual, 1, _UNUSUAL_SIZE) * stacked


def _required_area(need: Demand, d: Values, code: Code) -> Values:
    """For strength, if the section is tension-controlled."""
    Mn, stress = bar_rules.nominal_needed(need, code), 0.85 * need.fc
    in_web = (need.hf > 0) & (Mn > stress * need.bf * need.hf * (d - need.hf / 2))
    overhangs = where(in_web, stress * (need.bf - need.b) * need.hf, 0.0)
    block = stress * where(in_web, need.b, need.bf)
    a = d - sqrt(maximum(d * d - 2 * (Mn - overhangs * (d - need.hf / 2)) / block, 0.0))
    return (overhangs + block * a) / need.fy


class _Size:
    """One size of bar in the section. `across` of them fit in a layer."""

    def __init__(self, offer: Offer, s: Section, code: Code) -> None:
        self.offer, self.s, self.code, cage, db = offer, s, code, s.cage, offer.db
        self.room = bars_across(cage.width, db, clear_spacing(db, cage.aggregate, code))
        self.across = noted(maximum(self.room, 2.0), "across", "Most bars in a layer")
        widest = maximum(crack_spacing(cage.cc, s.fy, nan, code), db)
        self.fewest = maximum(ceil((cage.width - db) / widest) + 1, 2.0)
        self.dt, n = cage.h - cage.cc - db / 2, minimum(self.across, self.fewest + 1)
        layers = (Placed(n, db, nan, top, n, self.dt, nan, nan) for top in (False, True))
        self.ld = [s.developed(each, (cage.width - db) / (n - 1), code).ld for each in layers]
        """Of a usual layer, at the bottom and at the top."""

    def _depth(self, n: Values) -> Values:
        """No layer has a bar alone."""
        raised = sum(where(n > k * self.across, maximum(n - k * self.across, 2), 0) for k in (1, 2))
        return self.dt - (self.offer.db + self.s.cage.gap) * raised / n

    def bars(self, need: Demand, top: bool, area: Values) -> tuple[Placed, Values]:
        """With at least that `area`. And whether they fit, in a ductile section."""
        s, code, (db, Ab, *_) = self.s, self.code, self.offer
        As_min = flexure.minimum_steel(s.b, self.dt, s.fc, s.fy, need.bf_tension, code)
        n, d = maximum(self.fewest, ceil(maximum(As_min, area) / Ab)), self.dt
        for _ in range(2):  # a further layer lessens d
            n = maximum(n, ceil(_required_area(need, d, code) / Ab))
            n = minimum(where(self.across > 2, n, 2 * ceil(n / 2)), s.cage.layers * self.across)
            d = self._depth(n)
        most = bar_rules.bounds(need, s.cage, db, Ab, code).most_alone
        fits = (self.room >= self.fewest) & (n <= most) & (n * Ab >= _required_area(need, d, code))
        return Placed(n, db, n * Ab, top, minimum(n, self.across), d, need.Mu, self.ld[top]), fits


class _Group(NamedTuple):
    """What is asked of the bars at one place. They are about `length` long."""

    need: Demand
    top: bool
    area: Values
    length: Values
    anchored: Callable[[Placed], Values]


def _callout(group: _Group, sizes: Sequence[_Size], code: Code) -> Values:
    def priced(size: _Size) -> tuple[Values, Values]:
        bars, fits = size.bars(group.need, group.top, group.area)
        cost = rate(bars, code) + bars.n * code.pick(*HANDLING) / group.length
        crowded = bar_rules.is_crowded(bars.n, where(bars.across < bars.n, 2, 1), bars.db, code)
        cost = cost * where(crowded, CROWDED, 1) * where(group.anchored(bars), 1, _UNANCHORED)
        return cost * where(fits, 1, _UNFIT * bars.n), bars.n

    options = []
    for size in tabulated("Sizes", sizes):
        cost, n = when(size.offer.offered, partial(priced, size), (_NOT_OFFERED, 0.0))
        options.append((noted(cost, "cost", "Cost of this size"), n, *size.offer[:3]))
    _, n, db, area, after_count = least([each[0] for each in options], options)
    n, db = noted(n, "n", "Bars chosen"), noted(db, "db", "Diameter of the bars chosen")
    return group_of(n, Offer(db, area, after_count, offered=True))


def _top_anchored(beside: Sequence[tuple[Detailing, int, Values]], bars: Placed) -> Values:
    """`beside` has each span at the support, with its end there and whether its top bars meet."""
    ok: Values = True
    for plan, side, meet in beside:
        span, cover = plan.span, plan.s.cover
        hook = plan.top_hook(side, bars, plan.negative[side].size > 0)
        short = hook.in_support & (hook.ldh > span.ends[side].width - cover)
        short = short | hook.at_tip & (hook.ldh > span.clear - cover)
        unspliced = (_LAP * bars.ld > span.clear) | negate(up_to_no_11(bars.db, plan.code))
        ok = ok & negate(span.has(short | meet & unspliced))
    return ok


def _bottom_anchored(plan: Detailing, bars: Placed) -> Values:
    span, s, code = plan.span, plan.s, plan.code
    room = plan.bottom_room(bars, bars.phi_Mn / flexure.PHI_TENSION)
    ok, ldh = (plan.positive.size <= 0) | (bars.ld <= room), s.ldh(bars, plan.through(bars), code)
    for side, end in enumerate(span.ends):
        spliced = (_LAP * bars.ld <= plan.splice_room(side)) & up_to_no_11(bars.db, code)
        ok = ok & where(end.outer, span.cantilever | (ldh <= end.width - s.cover), spliced)
    return ok


def _may_meet(plan: Detailing, db: Values) -> Values:
    """Whether the top bars of the span's two supports may reach each other, if none is over db."""
    span, (start, stop), s = plan.span, plan.forces.never_hogs, plan.s
    past = development.extension(db, s.h - s.cage.cc, span.clear)
    free = minimum(stop, span.faces[1]) - maximum(start, span.faces[0])
    return span.has(negate(span.cantilever) & (free <= 2 * past))


def _top_groups(
    plans: Sequence[Detailing], typed: Sequence[Values], db: Values
) -> Iterator[_Group]:
    """Bars that meet those of the next support take over from them near midspan, and are the
    third of them that passes the point of inflection. `typed` has each support's area, or 0.
    """
    s, code, spans = plans[0].s, plans[0].code, [plan.span for plan in plans]
    meets = [_may_meet(plan, db) for plan in tabulated("Top bars that meet", plans)]
    d, needs, areas, sides = 0.95 * (s.h - s.cage.cc), [], [], []
    for at in tabulated("Required top steel", range(len(plans) + 1)):
        near = [(n, at - n) for n in (at - 1, at) if 0 <= n < len(plans)]
        Mu: Values = 0.0
        for n, side in near:
            plan, middle = plans[n], sum(spans[n].faces) / 2
            later = where(meets[n], plan.forces.negative(middle).size, 0.0)
            Mu = maximum(Mu, where(spans[n].exists, maximum(plan.negative[side].size, later), 0.0))
        needs.append(s.demand(Mu / plans[0].scale, True, check.determinate(spans, at)))
        own = _ROUNDED_UP * _required_area(needs[at], d, code)
        areas.append(where(typed[at] > 0, typed[at], own))
        sides.append(near)
    for need, near in zip(needs, sides, strict=True):
        others = (where(meets[n], areas[n + 1 - side], 0.0) for n, side in near)
        area = cutoffs.SHARE_PAST_INFLECTION * maximum(0.0, *others)
        anchored = partial(_top_anchored, [(plans[n], side, meets[n]) for n, side in near])
        yield _Group(need, True, area, spans[near[0][0]].L / 2, anchored)


def bars(
    analysis: Analysis, s: Section, offers: Sequence[Offer], typed: Sequence[Values], code: Code
) -> Mapping[str, Values]:
    """The callouts of the top and bottom bars. `typed` has each support's area of bars, or 0."""
    plans = check.detailing(analysis, s, code)
    sizes = [_Size(each, s, code) for each in tabulated("Room for each size", offers)]
    largest = maximum(0.0, *(where(each.offered, each.db, 0.0) for each in offers))
    tops, found = list(_top_groups(plans, typed, largest)), {}
    for n, group in tabulated("Top bars of support", enumerate(tops, 1)):
        found[f"top_{n}"] = _callout(group, sizes, code)
    for n, plan in tabulated("Bottom bars of span", enumerate(plans, 1)):
        need = s.demand(plan.positive.size / plan.scale, False, False)
        group = _Group(need, False, 0.0, plan.span.L, partial(_bottom_anchored, plan))
        found[f"bottom_{n}"] = _callout(group, sizes, code)
    return found


class StirrupDemand(NamedTuple):
    """Of one span. `widest` confines its bars. Each zone has a shear, and the φVn that any cutoff
    in a tension zone needs there.
    """

    d: Values
    widest: Values
    shears: Sequence[Values]
    at_cutoffs: Sequence[Values]

    def rounded(self, spacing: Values, code: Code) -> Values:
        unit, closest = stirrups.increment(nan, code), stirrups.closest_spacing(code)
        return maximum(unit * floor(minimum(spacing, self.widest) / unit), closest)


def stirrup_demand(beam: check.Detailed, at: int) -> StirrupDemand:
    plan, bottom = beam.plans[at], beam.bottoms[at][0]
    span, s, forces = plan.span, plan.s, plan.forces
    d, widest = check.for_stirrups(span, s, [bars for bars, _ in beam.tops[at : at + 2]], bottom)
    widest = where(development.needs_transverse_steel(s.fy, plan.code), widest, s.h)
    first, last = plan.critical_sections(d)
    inner = [forces.shear(first + (last - first) * part / 8, True) for part in range(1, 8)]
    ends = forces.shear(first, True), forces.shear(last, False)
    middle = maximum(minimum(*ends, *inner), check.part_loaded(span))
    cuts = [each.end for each in beam.runs[at].sides]
    for side, (lap, db) in enumerate(beam.beside(at)):
        cuts.append(plan.bottom_cutoff(side, bottom, maximum(beam.laps[at], lap), db))
    left = right = 0.0
    for cut in cuts:
        low, high = forces.shears(cut.x, False)
        near, rising = 2 * cut.x <= sum(span.faces), high > -low
        left = maximum(left, where(cut.in_tension & (near | rising), cut.phi_Vn, 0.0))
        right = maximum(right, where(cut.in_tension & negate(near & rising), cut.phi_Vn, 0.0))
    shears = maximum(ends[0], middle), middle, maximum(ends[1], middle)
    return StirrupDemand(d, widest, shears, (left, 0.0, right))


def spacings(demand: StirrupDemand, s: Section, code: Code) -> Iterator[Values]:
    """At the left end, in the middle and at the right end."""
    for Vu, at_cutoff in zip(demand.shears, demand.at_cutoffs, strict=True):
        need = check.shear_demand(s, maximum(Vu, at_cutoff), demand.d, code)
        yield demand.rounded(stirrups.widest_spacing(need, s.stirrup, s.legs), code)
