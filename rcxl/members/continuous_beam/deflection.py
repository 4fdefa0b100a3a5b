"""The deflection of each span, with the moments of the elastic analysis and an averaged Ie."""

from collections.abc import Sequence
from math import nan
from typing import NamedTuple

from rcxl.aci318 import deflection as provisions
from rcxl.aci318.stiffness import concrete_modulus, effective_inertia
from rcxl.core.code import AREA, INERTIA, LENGTH, MOMENT, Clause, Code, Unit
from rcxl.core.flow import solved, tabulated
from rcxl.core.ops import QUIET, Values, anywhere, maximum, minimum, negate, plain, where
from rcxl.core.provision import step
from rcxl.members.continuous_beam.analysis import Analysis, Span, each_span
from rcxl.members.continuous_beam.envelope import Envelope, Line, Load
from rcxl.members.continuous_beam.sections import Section
from rcxl.sections.bending import elastic
from rcxl.sections.bending.bar_check import Check
from rcxl.sections.spans.deflection import with_time

AVERAGED = Clause("24.2.3.6", aci11="9.5.2.4")
_STAGES = (("D", "dead load"), ("sus", "sustained load"), ("D+L", "dead and live load"))
_TIMES_EI = Unit("deflection_times_stiffness", "lb·in³", "N·mm³")


class Service(NamedTuple):
    sustained: Values
    months: Values
    attached: Values
    limit: Values


def _curve(load: Load, end: Line, x: Values) -> Values:
    """EI times the rise above the tangent at the left end."""
    rise = x * x * (end.M / 2 + x * (end.V / 6 - load.w / 24 * x))
    for P, a in zip(load.P, load.a, strict=True):
        rise = rise - P / 6 * maximum(x - a, 0.0) ** 3
    return rise


def _sag(span: Span, load: Load, end: Line, x: Values) -> Values:
    """EI times the fall below the chord at x, or at a tip below the tangent at its support."""
    L, whole = span.L, _curve(load, end, span.L)
    between = where(span.right.tip, -whole, whole * x / L - _curve(load, end, x))
    if not anywhere(span.left.tip):
        return between
    hanging = load.w * L**4 / 8
    for P, a in zip(load.P, load.a, strict=True):
        hanging = hanging + P * (L - a) ** 2 * (2 * L + a) / 6
    return where(span.left.tip, hanging, between)


def _bending(span: Span, forces: Envelope) -> tuple[Values, Values]:
    """Under dead load, and under the worst live load. The lowest point lies between midspan and
    the greatest moment.
    """
    x, none = 0.3 * span.L + 0.4 * forces.peak.x, Load(0.0, (), ())
    a, b, c, d = (_sag(span, none, end, x) for end in forces.others)
    own = maximum(_sag(span, span.live, forces.live_end, x), 0.0)
    return _sag(span, span.dead, forces.dead_end, x), own + maximum(a, b) + maximum(c, d)


def _swing(analysis: Analysis, at: int) -> tuple[Values, Values]:
    """EI times the fall of a tip as its support turns, under dead and the worst live load."""
    span = analysis.spans[at]
    dead, *live = (where(span.left.tip, -each[at + 1], each[at]) for each in analysis.turns)
    return dead * span.L, sum(maximum(turn, 0.0) for turn in live) * span.L


def deflections(
    analysis: Analysis,
    s: Section,
    tops: Sequence[Check],
    bottoms: Sequence[Check],
    service: Service,
    code: Code,
) -> list[tuple[Values, Values]]:
    """For each span: that from live load, and that after nonstructural elements are attached."""
    scale, shares = code.per_moment / code.per_force, (0.0, service.sustained, 1.0)
    gross, Ec = elastic.gross(s.b, s.h, s.bf, s.hf), concrete_modulus(s.fc, nan, code)
    Mcr, negative = (gross.cracking_moment(s.fc, nan, top, code) for top in (False, True))
    negative = step(solved(negative), "Mcr,neg", "Cracking moment, with tension on top", MOMENT)

    def cracked(bars: Check, top: bool) -> Values:
        """A support's is found as midspan's is, and its steps are left out."""
        bf, hf = (nan, nan) if top else (s.bf, s.hf)
        d = step(solved(bars.section.d), "d", "Effective depth at midspan", LENGTH)
        A_s = step(solved(bars.A_s), "As", "Bottom steel at midspan", AREA)
        return elastic.cracked(s.b, d, A_s, s.fc, 0.0, nan, bf, hf, False, nan, code).Icr

    def staged(dead: Values, live: Values, Icr: Values, side: str = "") -> list[Values]:
        """At midspan, or at the support on that side."""
        found, place = [], f"the {side} support" if side else "midspan"
        if side:
            title = f"Cracked moment of inertia at {place}"
            Icr = step(solved(Icr), f"Icr,{side}", title, INERTIA)
        for share, (stage, words) in zip(shares, _STAGES, strict=True):
            Ma, mark = (
                maximum(dead + plain(share) * live, 1e-9) / scale,
                f",{stage},{side or 'mid'}",
            )
            Ma = step(solved(Ma), f"Ma{mark}", f"Moment at {place}, under {words}", MOMENT)
            found.append(
                effective_inertia(Ma, negative if side else Mcr, gross.Ig, Icr, code, mark)
            )
        return found

    spans = analysis.spans
    over = each_span("Cracked supports", [spans[0], *spans], lambda at: cracked(tops[at], True))

    def averaged(at: int) -> list[Values]:
        span, forces = spans[at], analysis.envelopes[at]
        dead, _, live = forces.service_moments(forces.peak.x)
        middle, ends = staged(dead, live, cracked(bottoms[at], False)), []
        sides = zip(("left", "right"), span.ends, span.faces, over[at : at + 2], strict=True)
        for side, support, x, Icr in sides:
            dead, live, _ = forces.service_moments(x)
            hogs = negate(support.outer) | support.fixed | (support.spring > 0)
            pairs = zip(staged(-dead, -live, Icr, side), middle, strict=True)
            ends.append([where(hogs, end, Ie, QUIET) for end, Ie in pairs])
        stages = []
        for left, Ie, right, (mark, words) in zip(ends[0], middle, ends[1], _STAGES, strict=True):
            mean = where(span.left.tip, right, Ie / 2 + (left + right) / 4, QUIET)
            mean = where(span.right.tip, left, mean, QUIET)
            title = f"Average effective moment of inertia, under {words}"
            stages.append(step(mean, f"Ie,{mark}", title, INERTIA, AVERAGED))
        return stages

    inertias, found = each_span("Stiffness", spans, averaged), []
    for at, span in tabulated("Deflection", enumerate(analysis.spans)):
        dead, live = (code.per_force * each for each in _bending(span, analysis.envelopes[at]))
        before, beyond = inertias[max(at - 1, 0)], inertias[min(at + 1, len(inertias) - 1)]
        deltas = []
        for stage, (share, (mark, words)) in enumerate(zip(shares, _STAGES, strict=True)):
            Ie = inertias[at][stage]
            title = f"Deflection times EI, from the analysis under {words}"
            delta = step(solved(dead + share * live), f"EIΔ{mark}", title, _TIMES_EI) / (Ec * Ie)
            if anywhere(span.cantilever):
                # A turn that lowers the tip gets the softer stiffness, and one that lifts it Ig.
                by_dead, by_live = _swing(analysis, at)
                swing = code.per_force * (by_dead + share * by_live)
                back = minimum(Ie, where(span.left.tip, beyond[stage], before[stage], QUIET))
                swing = swing / (Ec * where(swing > 0, back, gross.Ig, QUIET))
                title = f"Tip deflection from the support's rotation, under {words}"
                swing = step(solved(swing), f"Δθ,{mark}", title, LENGTH)
                delta = delta + where(span.cantilever, swing, 0, QUIET)
            title = f"Immediate deflection of span {at + 1}, under {words}"
            deltas.append(step(maximum(delta, 0), f"Δ{mark}", title, LENGTH, provisions.IMMEDIATE))
        later = with_time(deltas[0], deltas[1], deltas[2], 0, service.months, service.attached)
        found.append((later["delta_L"], later["delta_after"]))
    return found
