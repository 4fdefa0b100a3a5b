"""A continuous beam under gravity load, declared."""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import nan
from operator import or_

from rcxl.aci318 import spacing
from rcxl.arguments.bars import bars_of, offers, sizes
from rcxl.core.code import Code
from rcxl.core.flow import tabulated, unchecked, worded, writing
from rcxl.core.ops import QUIET, Values, ceil, given, maximum, negate, plain, require, where
from rcxl.core.provision import TRACING, step
from rcxl.members.continuous_beam import check, design, fields, results, sizing
from rcxl.members.continuous_beam.check import ZONES, Checked, Results
from rcxl.members.continuous_beam.diagrams import STATIONS
from rcxl.members.continuous_beam.drawing import drawing
from rcxl.members.continuous_beam.envelope import ALONE, ON_DEAD
from rcxl.members.continuous_beam.fields import SPANS, has_span, has_support
from rcxl.members.continuous_beam.reading import Beam, beam_of, require_used, steel_of, weight
from rcxl.members.declaration import Inputs, Member, Outcome
from rcxl.members.fields import entries
from rcxl.members.running import filled, in_plain_values

_RATIOS = "ratio_bending", "ratio_shear", "ratio_deflection"
_WORDS = "top_left", "top_right", "status"


def _span_results(m: Inputs, beam: Beam, at: int, checked: Checked, code: Code) -> Results:
    span, forces = beam.analysis.spans[at], beam.analysis.envelopes[at]
    found = checked.results | {"top_left": m[f"top_{at + 1}"], "top_right": m[f"top_{at + 2}"]}
    unit, scale = code.pick(us=1.0, si=10.0), code.per_moment / code.per_force
    for name in results.ROUNDED_UP:
        length = plain(found[name])
        found[f"{name}_up"] = where(length > 1e-6, unit * ceil(length / unit - 1e-6), nan)
    for k in tabulated("Stations", range(STATIONS + 1)):
        x = span.L * (k / STATIONS)
        values = *(M / scale for M in forces.moments(x)), *forces.shears(x, k < STATIONS)
        found |= zip((f"{name}_at_{k}_span" for name in results.ENVELOPES), values, strict=True)
    return {
        f"{name}_{at + 1}": where(span.exists, value, "" if name in _WORDS else nan, QUIET)
        for name, value in found.items()
        if name != "span"
    }


def _support_results(m: Inputs, beam: Beam, at: int, code: Code) -> Results:
    """Its reactions, and what this floor puts on the column below and that on its footing."""
    scale, (width, across, above, below) = code.per_moment / code.per_force, beam.columns[at]
    RD, RL, Ru_min, Ru, *moments = beam.analysis.reaction(at)
    Mu, MD, ML = (each / scale for each in moments)
    own, share = (
        weight(width * across, code) * below / scale,
        where(given(above), above / (above + below), 1.0),
    )
    on_column = (
        *(Ru_min, maximum(ALONE * (RD + own), Ru + ON_DEAD * own), share * Mu, share * Mu / 2),
        *(RD + own, RL, share * MD / 2, share * ML / 2),
        *(1.5 * share * M * scale / below for M in (MD, ML)),
    )
    there = has_support(m, at + 1)
    found = {f"width_used_{at + 1}": where(has_span(m, max(at, 1)), width, nan)}
    for columns, values, shown in (
        (results.REACTIONS, (RD, RL, Ru_min, Ru, Mu, MD, ML), there),
        (results.COLUMN_LOADS, on_column, there & given(below)),
    ):
        for column, value in zip(columns, values, strict=True):
            found[f"{column.name}_{at + 1}"] = where(shown, plain(value), nan)
    return found


def _listed(items: Sequence[tuple[Values, Values]]) -> Values:
    """With commas between those that are there."""
    text: Values = ""
    for there, item in items:
        longer = where(text == "", item, worded("{text}, {item}", text=text, item=item))
        text = where(there, longer, text)
    return text


def _summary(m: Inputs, spans: Sequence[Checked]) -> Results:
    numbers, status = range(1, len(spans) + 1), "OK"
    for n in reversed(numbers):
        own = plain(spans[n - 1].results["status"])
        status = where(has_span(m, n) & (own != "OK"), worded(f"span {n} {{own}}", own=own), status)
    found = {"status": status, "spans": sum(1.0 * has_span(m, n) for n in numbers)}
    for name in _RATIOS:
        each = [where(has_span(m, n), spans[n - 1].results[name], 0.0, QUIET) for n in numbers]
        found[name] = maximum(each[0], *each)
    zones = [worded("{left}/{mid}/{right}", **{z: m[f"s_{z}_{n}"] for z in ZONES}) for n in numbers]
    tops = range(1, len(spans) + 2)
    return found | {
        "top_bars": _listed([(has_support(m, n), plain(m[f"top_{n}"])) for n in tops]),
        "bottom_bars": _listed([(has_span(m, n), plain(m[f"bottom_{n}"])) for n in numbers]),
        "stirrups": _listed([(has_span(m, n), zones[n - 1]) for n in numbers]),
    }


def _skin_bars(beam: Beam, code: Code) -> Values:
    s = beam.section
    needed, most = (
        spacing.needs_skin_steel(s.h, code),
        spacing.crack_spacing(s.cage.cc, s.fy, nan, code),
    )
    require(negate(needed) | (most > 0), "the cover is too thick for skin bars to control cracks")
    count = where(needed, ceil((s.h / 2 - s.cage.cc) / maximum(most, 1e-9)), 0.0)
    return step(count, "n,skin", "Skin bars on each side face", clause=spacing.SKIN)


def _check(m: Inputs, code: Code) -> Outcome:
    beam = beam_of(m, code)
    require_used(m)
    s, count = beam.section, len(beam.analysis.spans)
    detailed = check.detailed(beam.analysis, s, steel_of(m, count, code), code)
    spans = check.check(beam.analysis, s, detailed, beam.service, code)
    found: Results = dict(_ABSENT)
    for at, each in tabulated("Results of the spans", enumerate(spans)):
        found |= _span_results(m, beam, at, each, code)
    for at in tabulated("Reactions", range(count + 1)):
        found |= _support_results(m, beam, at, code)
    found |= {"w_self": beam.w_self, "bf_used": s.bf, "hf_used": s.hf}
    found |= _summary(m, spans) | {"skin_bars": _skin_bars(beam, code)}
    lifts = (found[f"Ru_min_{n}"] < -1e-8 for n in range(1, count + 2))
    omitted = {
        "skin reinforcement, of which the count alone is given": plain(found["skin_bars"]) > 0,
        "closed stirrups of a perimeter beam": s.conditions.perimeter,
        "top bars spread across the flange": plain(s.hf) > 0,
        "anchorage of a support against uplift": reduce(or_, lifts),
    }
    return Outcome(found, check.verdict(spans, code), omitted)


def _search(m: Inputs, code: Code) -> Iterator[Results]:
    beam = beam_of(m, code)
    require_used(m)
    spans = range(1, len(beam.analysis.spans) + 1)
    groups = [*(f"top_{n}" for n in (*spans, len(spans) + 1)), *(f"bottom_{n}" for n in spans)]
    zones = {(n - 1, at): f"s_{zone}_{n}" for n in spans for at, zone in enumerate(ZONES)}
    typed = design.Given(
        {at: bars_of(m[name], code) for at, name in enumerate(groups) if m[name]},
        {key: m[name] for key, name in zones.items() if given(m[name])},
    )
    offered = sizes(m.bar_sizes, code)
    for each in design.candidates(beam.analysis, beam.section, offered, beam.service, typed, code):
        spacings = {name: each.detailed.spacings[at][zone] for (at, zone), name in zones.items()}
        yield dict(zip(groups, each.callouts, strict=True)) | spacings


def _by_rule(m: Inputs, code: Code) -> Results:
    """The bars, and then stirrups for those or for the bars that are typed."""
    beam = unchecked(lambda: beam_of(m, code))
    analysis, s, count = beam.analysis, beam.section, len(beam.analysis.spans)
    unnamed = TRACING.set(False)  # a trial's steps need no cells of their own
    typed = [bars_of(m[f"top_{n}"], code).area for n in range(1, count + 2)]
    found = dict(sizing.bars(analysis, s, offers(m.bar_sizes, code), typed, code))
    TRACING.reset(unnamed)
    steel = steel_of(m.having(filled(MEMBER, m, found)), count, code)
    detailed = unchecked(lambda: check.detailed(analysis, s, steel, code))
    for at in tabulated("Stirrups of span", range(count)):
        spacings = sizing.spacings(sizing.stirrup_demand(detailed, at), s, code)
        found |= zip((f"s_{zone}_{at + 1}" for zone in ZONES), spacings, strict=True)
    return found


def _size(m: Inputs, code: Code) -> Results:
    return _by_rule(m, code) if writing() else in_plain_values(_by_rule, m, code)


MEMBER: Member = Member(
    "continuous-beam",
    "Continuous beam",
    f"Design a continuous beam of up to {SPANS} spans: its bars, stirrups, cutoffs and deflection.",
    inputs=fields.INPUTS,
    design=(fields.DESIGN,),
    results=results.RESULTS,
    check=_check,
    size=_size,
    search=_search,
    drawing=drawing,
    summary=("top_bars", "bottom_bars", "stirrups", *_RATIOS, "status"),
    groups={"spans_ok": check.OF_THE_SPANS, "supports_ok": ["uplift"], "cover_ok": ["cover"]},
    assumptions=(
        "Gravity load on a prismatic beam of normalweight concrete, with uncoated bars and no "
        "redistribution. Live load acts on any set of spans.",
        "The envelopes run to the supports' centers, so they may pass the strength there: the "
        "checks are at the faces, or at d from them.",
    ),
    not_checked=(
        "torsion",
        "axial load",
        "hanger steel",
        "lateral bracing",
        "fire",
        "seismic detailing",
    ),
)
_USED = {part.used_name for part in MEMBER.parts.values()}
_ABSENT = {
    each.name: "" if each.name.startswith(_WORDS) else nan
    for each in entries(results.RESULTS)
    if each.name not in _USED
}
"""The results of a span or a support that the beam does not have."""
