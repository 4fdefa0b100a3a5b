"""The checks of a continuous beam's bars and stirrups, span by span."""

from collections.abc import Sequence
from typing import NamedTuple

from rcxl.aci318 import cutoffs, development, flexure, hooks, shear, spacing
from rcxl.aci318 import deflection as limits
from rcxl.aci318.bars import Bars, up_to_no_11
from rcxl.aci318.combinations import DEAD_ALONE, DEAD_AND_LIVE
from rcxl.core.code import AREA, AREA_PER_LENGTH, FORCE, LENGTH, MOMENT, NO_UNIT, Clause, Code, Unit
from rcxl.core.flow import select, solved, tabulated
from rcxl.core.ops import QUIET, Values, anywhere, maximum, minimum, negate, plain, where
from rcxl.core.provision import TRACING, clause_of, step
from rcxl.members.continuous_beam.analysis import AT_FACE, PATTERNS, Analysis, Span, each_span
from rcxl.members.continuous_beam.deflection import Service, deflections
from rcxl.members.continuous_beam.detailing import Cutoff, Detailing, TopRun, longer
from rcxl.members.continuous_beam.envelope import ON_LIVE, Demand
from rcxl.members.continuous_beam.sections import BOTTOM_ANCHORAGE, INTEGRITY, Placed, Section
from rcxl.sections.bending import bar_check
from rcxl.sections.checks import Check, Verdict, condition, limit
from rcxl.sections.shear import stirrups, web_steel
from rcxl.sections.spans.stirrup_zones import CRITICAL_SECTION

SIDES, ZONES = ("left", "right"), ("left", "mid", "right")
Results = dict[str, Values]
Group = tuple[Placed, bar_check.Check]

_KINDS: dict[str, tuple[str, Unit, Clause]] = {
    "flexure_negative": ("Negative moment strength", MOMENT, flexure.DESIGN_STRENGTH),
    "flexure_positive": ("Positive moment strength", MOMENT, flexure.DESIGN_STRENGTH),
    "flexure_cutoff": ("Negative moment strength at a cutoff", MOMENT, development.CUT_OFF),
    "shear": ("Shear strength", FORCE, clause_of(shear.STRENGTH)),
    "deflection": ("Deflection", LENGTH, limits.LIMITS),
    "fit": ("Clear spacing of bars", NO_UNIT, spacing.CLEAR_SPACING),
    "ductility_strain": ("Minimum net tensile strain", NO_UNIT, flexure.DUCTILITY),
    "ductility_yield": ("Yielding of every layer", NO_UNIT, flexure.STEEL_STRESS),
    "minimum_flexural": ("Minimum flexural reinforcement", AREA, flexure.MINIMUM_STEEL),
    "crack_control": ("Bar spacing for crack control", LENGTH, spacing.CRACK_CONTROL),
    "hook": ("Development of end hooks", LENGTH, hooks.DEVELOPMENT),
    "integrity": ("Structural integrity, two continuous bars", NO_UNIT, INTEGRITY),
    "anchorage_bottom": ("Development of bottom bars", LENGTH, BOTTOM_ANCHORAGE),
    "anchorage_top": ("Development of top bars", LENGTH, development.DEVELOPMENT),
    "splice_top": ("Room for the top lap splice", LENGTH, development.LAP),
    "splice_bottom": ("Room for the bottom lap splice", LENGTH, development.LAP),
    "splice_size": ("Maximum bar size in a lap splice", NO_UNIT, development.LARGEST_LAPPED_BAR),
    "cutoff_shear": ("Shear at a cutoff in a tension zone", FORCE, cutoffs.IN_TENSION_ZONE),
    "cutoff_continuing": ("Top bars past the inflection point", AREA, development.PAST_INFLECTION),
    "stirrup_spacing": ("Maximum stirrup spacing", LENGTH, shear.SPACING),
    "stirrup_confinement": (
        "Stirrup spacing for Ktr ≥ 0.5db",
        LENGTH,
        development.TRANSVERSE_STEEL,
    ),
    "minimum_shear": (
        "Minimum shear reinforcement",
        AREA_PER_LENGTH,
        clause_of(shear.minimum_stirrups),
    ),
    "leg_spacing": ("Maximum spacing of stirrup legs", LENGTH, shear.SPACING),
    "uplift": ("Uplift at a support", NO_UNIT, CRITICAL_SECTION),
    "cover": ("Concrete cover", LENGTH, spacing.COVER),
}
"""Each check's title, unit and clause, in the order of the sheet."""

_RATIOS = {"flexure": "bending", "shear": "shear", "deflection": "deflection"}
_STRENGTHS = tuple(_RATIOS)
_FAULTS = {
    "fails bending": ["flexure"],
    "fails shear": ["shear"],
    "fails deflection": ["deflection"],
    "fails fit": ["fit"],
    "fails ductility": ["ductility"],
    "fails least steel": ["minimum_flexural"],
    "fails crack control": ["crack_control"],
    "fails end hooks": ["hook"],
    "fails integrity": ["integrity"],
    "fails anchorage": ["anchorage"],
    "fails stirrups' spacing": ["stirrup"],
    "fails least stirrups": ["minimum_shear"],
    "fails legs' spacing": ["leg_spacing"],
    "fails lap splices": ["splice"],
    "fails cutoffs": ["cutoff"],
    "fails uplift": ["uplift"],
    "fails cover": ["cover"],
}

OF_THE_SPANS = [key for key in _KINDS if key not in ("uplift", "cover")]


class Steel(NamedTuple):
    """Top bars for each support; and for each span, bottom bars and three spacings of stirrups."""

    top: Sequence[Bars]
    bottom: Sequence[Bars]
    spacings: Sequence[Sequence[Values]]


class Detailed(NamedTuple):
    """Steel with its strengths and lengths. `laps` are those of the bottom bars."""

    plans: Sequence[Detailing]
    tops: Sequence[Group]
    runs: Sequence[TopRun]
    bottoms: Sequence[Group]
    laps: Sequence[Values]
    spacings: Sequence[Sequence[Values]]

    def beside(self, at: int) -> list[tuple[Values, Values]]:
        """The lap splice and the diameter of the bottom bars beyond each end of that span."""
        found = [(self.laps[n], self.bottoms[n][0].db) for n in range(len(self.laps))]
        before, beyond = max(at - 1, 0), min(at + 1, len(found) - 1)
        return [found[before], select(self.plans[beyond].span.exists, found[beyond], found[at])]


class Checked(NamedTuple):
    """One span. Its `checks` leave out those that cannot apply."""

    results: Results
    checks: list[Check]


def verdict(spans: Sequence[Checked], code: Code) -> Verdict:
    """Of the whole beam, with a row for every check."""
    found: dict[str, list[Check]] = {key: [] for key in _KINDS}
    for each in (each for span in spans for each in span.checks):
        found[each.key].append(each)
    for key, (title, unit, clause) in _KINDS.items():
        found[key] = found[key] or [limit(key, title, 0.0, 0.0, unit, clause, applies=False)]
    return Verdict((each for same in found.values() for each in same), code)


def _is_met(each: Check) -> bool:
    """Beyond doubt, so that a span's status need not weigh it."""
    return bool(each.demand <= each.capacity if each.met is None else each.met)


def determinate(spans: Sequence[Span], support: int) -> Values:
    before, beyond = spans[max(support - 1, 0)], spans[min(support, len(spans) - 1)]
    return before.left.tip | beyond.right.tip


def part_loaded(span: Span) -> Values:
    """The shear at midspan with live load on half of the span, which no pattern has."""
    return ON_LIVE * span.live.w * span.clear / 8


def shear_demand(s: Section, Vu: Values, d: Values, code: Code) -> web_steel.Demand:
    return web_steel.demand(Vu, shear.Web(s.b, d, s.fc), web_steel.Twist(), s.fyt, code)


def shear_strength(need: web_steel.Demand, s: Section, spaced: Values, code: Code) -> Values:
    Vs = stirrups.steel_strength(need, s.stirrup, s.legs, spaced, code)
    return stirrups.design_strength(need.Vc, Vs)


def for_stirrups(span: Span, s: Section, tops: Sequence[Placed], bottom: Placed) -> list[Values]:
    """The span's minimum d, and the widest spacing that confines all its bars."""
    d, widest = bottom.d, s.widest_stirrups(bottom)
    for end, top in zip(span.ends, tops, strict=True):
        d = where(end.tip | (top.d >= d), d, top.d, QUIET)
        widest = where(end.tip, widest, minimum(widest, s.widest_stirrups(top)), QUIET)
    return [step(solved(d), "d", "Minimum effective depth in the span", LENGTH), widest]


def _splice_room(length: Values) -> Values:
    return step(solved(length), "lst,max", "Length available for the lap splice", LENGTH)


def _spacing(spacing: Values, title: str) -> Values:
    return step(solved(spacing), "s", title, LENGTH)


class _SpanCheck:
    def __init__(self, number: int, plan: Detailing) -> None:
        self.number, self.plan, self.span, self.s = number, plan, plan.span, plan.s
        self.code = plan.code
        self.found: Results = {"span": float(number), "ln": self.span.clear}
        self.checks: list[Check] = []
        self.cutoffs: list[tuple[str, Cutoff]] = []

    def _case(self, place: str, dead_alone: Values = None) -> Values:
        place = f"Span {self.number}{place and ', '}{place}"
        if dead_alone is None:
            return place
        alone, both = f"{place}, {DEAD_ALONE.name}", f"{place}, {DEAD_AND_LIVE.name}"
        return where(plain(dead_alone), alone, both)

    def compare(
        self,
        key: str,
        demand: Values,
        capacity: Values,
        place: str = "",
        applies: Values = True,
        dead_alone: Values = None,
    ) -> None:
        if anywhere(applies := self.span.has(applies)):
            title, unit, clause = _KINDS[key]
            case, detailing = self._case(place, dead_alone), not key.startswith(_STRENGTHS)
            self.checks.append(
                Check(key, title, demand, capacity, unit, clause, case, applies, detailing)
            )

    def rule(self, key: str, met: Values, place: str = "", applies: Values = True) -> None:
        if anywhere(applies := self.span.has(applies)):
            title, _, clause = _KINDS[key]
            self.checks.append(condition(key, title, met, clause, self._case(place), applies))

    def _moment(self, Mu: Demand, what: str, clause: Clause) -> Values:
        title = f"Factored {what} of span {self.number}"
        return step(solved(Mu.size / self.plan.scale), "Mu", title, MOMENT, clause)

    def _hook_room(self, length: Values) -> Values:
        length = step(solved(length), "l,end", "Support width, or cantilever length", LENGTH)
        return step(length - self.s.cover, "ldh,max", "Length available for the hook", LENGTH)

    def _limits(self, place: str, bars: bar_check.Check, there: Values, Mu: Values) -> None:
        used, strain = there & plain(Mu > 0), flexure.least_beam_strain(self.s.fy, self.code)
        self.rule("fit", bars.limits.fit, place, there)
        self.compare("ductility_strain", strain, bars.eps_t, place, used)
        self.rule("ductility_yield", bars.all_yield, place, used)
        self.compare("minimum_flexural", bars.As_min, bars.A_s, place, used)
        self.compare("crack_control", bars.spacing, bars.max_spacing, place, used)

    def _top_side(self, at: int, group: Group, other: Placed, run: TopRun) -> Values:
        """Gives the length of the hook that these bars need, or 0."""
        span, s, (bars, strength) = self.span, self.s, group
        side, end, own, face = SIDES[at], span.ends[at], run.sides[at], self.plan.negative[at]
        there, place, these = negate(end.tip), f"{side} support", f"{side} top bars"
        Mu = self._moment(face, f"negative moment at the {place}", AT_FACE)
        self.compare("flexure_negative", Mu, bars.phi_Mn, place, there, face.dead_alone)
        if anywhere(hands_over := own.Mu.size > 0):
            later = self._moment(own.Mu, f"moment past the cutoff, on the {these}", PATTERNS)
            title = "Design moment strength, with any loss of depth in the splice"
            phi_Mn = step(solved(own.phi_Mn), "φMn,cut", title, MOMENT)
            self.compare("flexure_cutoff", later, phi_Mn, these, hands_over, own.Mu.dead_alone)
            Mu = where(later > Mu, later, Mu, QUIET)
        self._limits(place, strength, there, Mu)
        self.rule("integrity", bars.n >= 2, place, there & plain(s.conditions.perimeter))
        room = step(solved(own.room), "ld,max", "Available embedment length", LENGTH)
        self.compare("anchorage_top", bars.ld, room, place, run.meet)
        third = cutoffs.SHARE_PAST_INFLECTION * plain(bars.area)
        third = step(solved(third), "As,req", "One third of the top steel at the support", AREA)
        past = step(solved(other.area), "As,cont", "Top steel that continues", AREA)
        self.compare("cutoff_continuing", third, past, place, own.short)
        self.rule("splice_size", up_to_no_11(bars.db, self.code), these, plain(run.lap) > 0)
        self.cutoffs.append((these, own.end))
        title = f"From the {side} face of span {self.number} to the end of its top bars"
        cut = step(own.cut, f"cut,{side}", title, LENGTH, development.PAST_INFLECTION)
        self.found[f"Mu_{side}"] = 0 - Mu
        for name, value in (("phi_Mn", bars.phi_Mn), ("cut", cut), ("ld", bars.ld)):
            self.found[f"{name}_{side}"] = where(end.tip, 0.0, value, QUIET)
        hook = self.plan.top_hook(at, bars, plain(Mu > 0))
        room = where(hook.at_tip, span.clear, end.width, QUIET)
        room = self._hook_room(where(hook.in_support, minimum(end.width, room), room, QUIET))
        self.compare("hook", hook.ldh, room, these, hook.in_support | hook.at_tip)
        return where(hook.in_support | hook.at_tip, hook.ldh, 0.0, QUIET)

    def top_bars(self, groups: Sequence[Group], run: TopRun) -> None:
        bars = [each for each, _ in groups]
        lengths = [self._top_side(at, groups[at], bars[1 - at], run) for at in (0, 1)]
        room = _splice_room(self.span.clear)
        self.compare("splice_top", run.lap, room, "midspan", plain(run.lap) > 0)
        through = step(run.through, "n,top", "Continuous top bars", clause=INTEGRITY)
        self.found |= {"top_through": through, "top_lap": run.lap, "top_hook": maximum(*lengths)}

    def bottom_bars(self, group: Group, lap: Values, beside: Sequence[Sequence[Values]]) -> None:
        """`beside` has the lap splice and the diameter of the bars in the span beyond each end."""
        span, s, plan, (bars, strength) = self.span, self.s, self.plan, group
        Mu, alone = (
            self._moment(plan.positive, "positive moment", PATTERNS),
            plan.positive.dead_alone,
        )
        self.compare("flexure_positive", Mu, bars.phi_Mn, "midspan", dead_alone=alone)
        self._limits("midspan", strength, True, Mu)
        title = "Bottom bars that are spliced at the supports, or hooked into them"
        through = step(plan.through(bars), "n,bottom", title, clause=INTEGRITY)
        self.rule("integrity", bars.n >= 2, "bottom bars")
        hooked = [end.outer & negate(span.cantilever) for end in span.ends]
        ldh = s.ldh(bars, through, self.code) if anywhere(hooked[0] | hooked[1]) else 0.0
        for at, (end, (its_lap, db)) in enumerate(zip(span.ends, beside, strict=True)):
            these, both = f"{SIDES[at]} bottom bars", longer(lap, its_lap)
            self.compare("hook", ldh, self._hook_room(end.width), these, hooked[at])
            room = _splice_room(plan.splice_room(at))
            self.compare("splice_bottom", both, room, f"{SIDES[at]} support", negate(end.outer))
            self.cutoffs.append((these, plan.bottom_cutoff(at, bars, both, db)))
        spliced = negate(span.left.outer & span.right.outer)
        self.rule("splice_size", up_to_no_11(bars.db, self.code), "bottom bars", spliced)
        room = plan.bottom_room(bars, plain(bars.phi_Mn / strength.phi))
        title = "Maximum development length of the bottom bars"
        room = step(room, "ld,max", title, LENGTH, BOTTOM_ANCHORAGE)
        self.compare("anchorage_bottom", bars.ld, room, applies=plain(Mu > 0))
        self.found |= {"Mu_pos": Mu, "phi_Mn_pos": bars.phi_Mn, "through": through, "lap": lap}
        self.found["hook"] = where(hooked[0] | hooked[1], ldh, 0.0, QUIET)

    def stirrups(self, spacings: Sequence[Values], d: Values, widest: Values) -> None:
        """Each end's spacing runs until that of the middle will do."""
        span, s, forces, code = self.span, self.s, self.plan.forces, self.code
        need = shear_demand(s, 0.0, d, code)
        most = _spacing(maximum(*spacings), "Widest stirrup spacing in the span")
        strengths = [
            shear_strength(need, s, _spacing(v, "Stirrup spacing"), code) for v in spacings
        ]
        self.found |= {f"phi_Vn_{k}": v for k, v in zip(ZONES, strengths, strict=True)}
        self.compare("stirrup_spacing", most, need.s_max)
        confined = plain(development.needs_transverse_steel(s.fy, code))
        widest = step(solved(widest), "s,Ktr", "Stirrup spacing at which Ktr is 0.5db", LENGTH)
        self.compare("stirrup_confinement", most, widest, applies=confined)
        steel = step(s.legs * s.stirrup.area / most, "Av/s", "Stirrups provided", AREA_PER_LENGTH)
        self.compare("minimum_shear", need.Av_s_min, steel)
        self.compare("leg_spacing", stirrups.leg_spacing(s.stirrup, s.legs), need.across_max)
        (left, right), (first, last) = span.faces, self.plan.critical_sections(d)
        start, stop = forces.shear_within(plain(strengths[1]) * (1 + 1e-9))
        stop = where(stop >= last, right, maximum(stop, left))
        start = where(start <= first, left, minimum(start, stop))
        ends = forces.greatest_shear(first, True), forces.greatest_shear(last, False)
        inner = (
            where(start > left, -forces.shears(minimum(start, last), False)[0], 0.0),
            where(stop < right, forces.shears(maximum(stop, first), True)[1], 0.0),
        )
        for side, end, other, strength in zip(SIDES, ends, inner, strengths[::2], strict=True):
            title = f"Factored shear at the {side} end of span {self.number}"
            Vu = step(solved(maximum(end.size, other)), "Vu", title, FORCE, CRITICAL_SECTION)
            self.compare("shear", Vu, strength, f"{side} end", dead_alone=end.dead_alone)
            self.found[f"Vu_{side}"] = Vu
        title = "Factored shear at midspan, with live load on half of the span"
        Vu = step(solved(part_loaded(span)), "Vu", title, FORCE)
        self.compare("shear", Vu, strengths[1], "midspan", dead_alone=False)
        start, stop = self._cutoff_shear(strengths, start, stop, plain(d))
        self.found |= {"zone_left": start - left, "zone_right": right - stop}

    def _cutoff_shear(
        self, strengths: Sequence[Values], start: Values, stop: Values, d: Values
    ) -> tuple[Values, Values]:
        """A stronger end zone runs on to d past a cutoff that needs it. Gives the middle zone."""
        left, middle, right = map(plain, strengths)
        ends = [(place, each) for place, each in self.cutoffs if anywhere(each.in_tension)]
        for _, each in ends:
            weak, near = each.phi_Vn > middle * (1 + 1e-9), 2 * each.x <= sum(self.span.faces)
            past = maximum(start, minimum(each.x + d, stop))
            start = where(weak & near & (left > middle), past, start)
            past = minimum(stop, maximum(each.x - d, start))
            stop = where(weak & negate(near) & (right > middle), past, stop)
        for place, (applies, x, Vu, share) in ends:
            phi_Vn = where(
                (x <= start) & (start > self.span.faces[0]), strengths[0], strengths[1], QUIET
            )
            phi_Vn = where((x >= stop) & (stop < self.span.faces[1]), strengths[2], phi_Vn, QUIET)
            phi_Vn = step(solved(phi_Vn), "φVn", "Design shear strength at the cutoff", FORCE)
            size = step(solved(Vu.size), "Vu", "Factored shear at the cutoff", FORCE)
            self.compare("cutoff_shear", size, share * phi_Vn, place, applies, Vu.dead_alone)
        return start, stop

    def deflection(self, live: Values, after: Values, carries: Values) -> None:
        length = where(self.span.cantilever, self.span.clear, self.span.L)
        length = step(solved(length), "ℓ", "Span length", LENGTH)
        most, immediate = limits.limit(length, carries), (carries == "roof") | (carries == "floor")
        self.found |= {"delta_L": live, "delta_after": after, "delta_max": most}
        self.compare("deflection", where(immediate, live, after, QUIET), most)

    def supports(self, analysis: Analysis) -> None:
        """A support may lift only if it is cast with the beam, and Vu is taken at its face."""
        claims = self.s.conditions
        bears = negate(plain(claims.monolithic)) | plain(claims.at_d)
        for at, end in enumerate(self.span.ends if anywhere(bears) else ()):
            pressed = analysis.reaction(self.number - 1 + at).least >= -1e-8
            self.rule("uplift", pressed, f"{SIDES[at]} support", bears & negate(end.tip))

    def outcome(self, whole_beam: Sequence[Check]) -> Checked:
        ratios: dict[str, list[Values]] = {name: [] for name in _RATIOS.values()}
        for each in (each for each in self.checks if not each.detailing):
            ratio = where(each.applies, each.demand / each.capacity, 0.0, QUIET)
            ratios[_RATIOS[each.key.partition("_")[0]]].append(ratio)
        for name, found in ratios.items():
            worst = maximum(found[0], *found)
            self.found[f"ratio_{name}"] = step(worst, f"ratio,{name}", f"D/C ratio in {name}")
        checks = [*self.checks, *whole_beam]
        doubtful = checks if TRACING.get() else [each for each in checks if not _is_met(each)]
        status = Verdict(doubtful, self.code).status(_FAULTS) if doubtful else "OK"
        self.found["status"] = step(status, "status", "First check that fails, if any")
        return Checked(self.found, checks)


def _cover(s: Section, code: Code) -> list[Check]:
    """To the stirrups, and to main bars of any size."""
    (title, unit, clause), large = _KINDS["cover"], code.pick(us=1.0, si=25.0)
    layers = ("stirrups", s.stirrup.db, s.cover), ("main bars", large, s.cage.cc)
    return [
        limit(
            "cover",
            title,
            spacing.cover(s.conditions.exposure, "beam", db, code),
            cc,
            unit,
            clause,
            case,
        )
        for case, db, cc in layers
    ]


def detailing(analysis: Analysis, s: Section, code: Code) -> list[Detailing]:
    pairs = tabulated("Critical moments", zip(analysis.spans, analysis.envelopes, strict=True))
    return [Detailing(span, forces, s, code) for span, forces in pairs]


def detailed(analysis: Analysis, s: Section, steel: Steel, code: Code) -> Detailed:
    spans, plans = analysis.spans, detailing(analysis, s, code)

    def top(at: int) -> Group:
        return s.place(steel.top[at], True, determinate(spans, at), code)

    def lap(at: int) -> Values:
        return s.lap(bottoms[at][0], plans[at].through(bottoms[at][0]), code)

    tops = each_span("Top bars", [spans[0], *spans], top)
    bottoms = each_span(
        "Bottom bars", spans, lambda at: s.place(steel.bottom[at], False, False, code)
    )
    laps = each_span("Bottom lap splices", spans, lap)
    runs = each_span("Cutoffs", spans, lambda at: plans[at].top([tops[at][0], tops[at + 1][0]]))
    return Detailed(plans, tops, runs, bottoms, laps, steel.spacings)


def check(
    analysis: Analysis, s: Section, beam: Detailed, service: Service, code: Code
) -> list[Checked]:
    spans, cover = analysis.spans, _cover(s, code)
    over, under = ([found for _, found in groups] for groups in (beam.tops, beam.bottoms))
    deltas = deflections(analysis, s, over, under, service, code)

    def checked(at: int) -> Checked:
        one, tops = _SpanCheck(at + 1, beam.plans[at]), beam.tops[at : at + 2]
        one.top_bars(tops, beam.runs[at])
        one.bottom_bars(beam.bottoms[at], beam.laps[at], beam.beside(at))
        d, widest = for_stirrups(spans[at], s, [bars for bars, _ in tops], beam.bottoms[at][0])
        one.stirrups(beam.spacings[at], d, widest)
        one.deflection(*deltas[at], service.limit)
        one.supports(analysis)
        return one.outcome(cover)

    return each_span("Spans", spans, checked)
