"""A uniformly loaded span's moment, the bars for it, and their check."""

from math import nan
from typing import NamedTuple

from rcxl.aci318 import depth, flexure, spacing
from rcxl.aci318.materials import CRUSHING_STRAIN, beta1
from rcxl.arguments.bars import bars_of, cage
from rcxl.core.code import FORCE, LENGTH, LINE_LOAD, MOMENT, Code
from rcxl.core.flow import attempt, met, select, when
from rcxl.core.ops import QUIET, Values, at_least, fallback, maximum, plain, where
from rcxl.core.provision import step
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.shared import bars
from rcxl.members.shared.beam_checks import cover_check
from rcxl.members.shared.beam_fields import flange_size, is_flanged
from rcxl.members.shared.gravity import factored
from rcxl.sections.bending.bar_check import Demand, flexure_checks
from rcxl.sections.bending.bar_layout import Cage
from rcxl.sections.checks import Verdict, condition, limit
from rcxl.sections.spans import statics

_LAYERS = 3.0


class Loaded(NamedTuple):
    need: Demand
    room: Cage
    combination: Values
    results: dict[str, Values]


def _lengths(m: Inputs, code: Code) -> tuple[Values, Values]:
    """The span and the clear span, in the unit of a section's sizes."""
    scale = code.per_moment / code.per_force
    return m.span * scale, fallback(m.clear_span, m.span) * scale


def _loaded(m: Inputs, code: Code) -> Loaded:
    hf, flanged = flange_size(m, "hf"), is_flanged(m)
    gap = flange_size(m, "web_gap") * (code.per_moment / code.per_force)
    span, edge = flexure.span_for_flange(*_lengths(m, code), code), plain(m.shape) == "L"
    bf = when(flanged, lambda: flexure.flange_width(m.b, hf, span, gap, edge, code), nan)
    w_self = statics.self_weight(m.b, m.h, nan, hf, code)
    wu, combination = factored(m.w_dead + w_self, m.w_live, "wu", LINE_LOAD)
    cantilever = plain(m.support) == "Cantilever"
    Mu = where(
        cantilever, -wu * m.span**2 / 2, wu * m.span**2 / 8, ("at the support", "at midspan")
    )
    Mu = step(Mu, "Mu", "Factored moment", MOMENT)
    carried = where(cantilever, m.span, m.span / 2, QUIET)
    RD = step((m.w_dead + w_self) * carried, "RD", "Service dead load reaction", FORCE)
    RL = step(m.w_live * carried, "RL", "Service live load reaction", FORCE)
    stirrup = bars_of(m.stirrup, code, ",s", "the stirrups")
    results = {"bf_used": where(flanged, bf, m.b, QUIET), "hf_used": fallback(plain(hf), 0.0)}
    return Loaded(
        bars.demand(Mu, m.b, m.h, m.fc, m.fy, bf, hf, continuous=False),
        cage(m.b, m.h, m.cover, stirrup, m.aggregate, _LAYERS, m.per_layer, code),
        combination,
        results | {"w_self": w_self, "wu": wu, "Mu": Mu, "RD": RD, "RL": RL},
    )


def size(m: Inputs, code: Code) -> dict[str, Values]:
    need, room, *_ = _loaded(m, code)
    tension, compression = bars.best(need, room, m.bar_sizes, code)
    return {"own_bars": tension, "own_bars_c": compression}


def _suggestion(m: Inputs, beam: Loaded, code: Code) -> dict[str, Values]:
    """The bars that would be chosen, even where others are typed."""
    found, conditions = attempt(lambda: bars.best(beam.need, beam.room, m.bar_sizes, code))
    tension, compression = select(met(conditions), found, ("none", ""))
    return {"suggested": tension, "suggested_c": compression}


def check(m: Inputs, code: Code) -> Outcome:
    need, room, combination, results = beam = _loaded(m, code)
    laid, found = bars.laid_and_checked(need, room, m.own_bars, m.own_bars_c, code)
    (span, clear), cantilever = _lengths(m, code), plain(m.support) == "Cantilever"
    support = where(cantilever, "cantilever", "simple")
    h_min = depth.minimum_depth(span, support, False, m.fy, nan, code)
    stirrup = bars_of(m.stirrup, code, ",s", "the stirrups")
    largest = bars_of(m.own_bars, code, "", "the tension bars").db
    top = bars_of(m.own_bars_c, code, ",c", "the compression bars").db
    strength, *limits = flexure_checks(need.Mu, found, code)
    slender = plain(clear) > where(cantilever, 2, 4) * plain(m.h)
    checks = [
        strength._replace(case=combination),
        *limits,
        cover_check(m.exposure, m.cover, stirrup.db, maximum(largest, top), code),
        limit("depth", "Minimum depth", h_min, m.h, LENGTH, depth.BEAM_DEPTH),
        condition("span_deep", "Not a deep beam", slender, depth.DEEP_BEAM),
        condition("span_clear", "Clear span within the span", at_least(span, clear)),
    ]
    c = plain(CRUSHING_STRAIN * found.section.dt / (CRUSHING_STRAIN + found.eps_t))
    results |= bars.placing(laid, found) | _suggestion(m, beam, code)
    results |= {"bars_c": where(plain(found.A_sc) > 0, m.own_bars_c, "none", QUIET)}
    results |= {"spacing": found.spacing, "max_spacing": found.max_spacing, "h_min": h_min}
    results |= {"c_na": c, "a": plain(beta1(m.fc, code)) * c}
    results["skin_bars"] = spacing.skin_bars(m.h, room.cc, m.fy, nan, code)
    omitted = {
        "skin reinforcement, which is counted but not placed": plain(results["skin_bars"]) > 0,
        "ties around the compression bars": plain(found.A_sc) > 0,
        "distribution of bars over a flange in tension": cantilever & is_flanged(m),
    }
    return Outcome(results, Verdict(checks, code), omitted)
