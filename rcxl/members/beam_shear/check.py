"""A span's stirrups in up to five zones: their choice, and the check of each zone."""

from collections.abc import Callable, Iterator
from functools import cache, partial, reduce
from math import nan
from typing import NamedTuple

from rcxl.aci318 import torsion
from rcxl.aci318.shear import Web, phi_shear
from rcxl.arguments.bars import bars_of
from rcxl.core.code import AREA, FORCE, LENGTH, NO_UNIT, STRESS, Code
from rcxl.core.flow import solved, tabulated, when
from rcxl.core.ops import (
    QUIET,
    Values,
    at_least,
    ceil,
    fallback,
    floor,
    given,
    maximum,
    minimum,
    negate,
    plain,
    require,
    untraced,
    where,
)
from rcxl.core.provision import clause_of, step
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.shared.beam_fields import flange_size
from rcxl.members.shared.fields import concrete_type
from rcxl.sections.checks import Check, Verdict, condition, limit
from rcxl.sections.shear import stirrups
from rcxl.sections.shear.web_steel import Demand, Twist, demand, torsion_demand
from rcxl.sections.spans import stirrup_zones as zoning
from rcxl.sections.spans.stirrup_zones import CRITICAL_SECTION, End, Level

SIDES = ("left", "right")
ZONES = {
    "left": "Left end",
    "left_next": "Left second zone",
    "mid": "Middle",
    "right_next": "Right second zone",
    "right": "Right end",
}


class Beam(NamedTuple):
    shear: zoning.Envelope
    web: Web
    twist: Twist
    fyt: Values
    bent: stirrups.Stirrup

    def need(self, Vu: Values, code: Code) -> Demand:
        return demand(Vu, self.web, self.twist, self.fyt, code)

    def greatest(self, start: Values, end: Values, stretch: str) -> Values:
        Vu = self.shear.greatest(start, end)
        return step(Vu, "Vu", f"Maximum factored shear, {stretch}", FORCE, CRITICAL_SECTION)


def _beam(m: Inputs, code: Code) -> Beam:
    bent = stirrups.stirrup(bars_of(m.bar, code, ",s", "one stirrup leg"), m.cover, m.b, code)
    web = Web(m.b, m.d, m.fc, m.As_prov, m.Nu, m.Ag, concrete_type(m.lightweight))
    flanges = where(plain(m.shape) == "T", 2.0, where(plain(m.shape) == "L", 1.0, 0.0))
    hf, shed = flange_size(m, "hf"), plain(m.compatibility) == "Yes"
    twist = Twist(m.Tu, m.h, bent.d_s, m.fy, hf, flanges, compatibility=shed)
    length, at_d = m.span * (code.per_moment / code.per_force), plain(m.at_d) == "Yes"
    shear = zoning.envelope((m.Vu_left, m.Vu_mid, m.Vu_right), length, at_d, m.d, m.h, code)
    return Beam(shear, web, twist, fallback(m.fyt, m.fy), bent)


def _end_names(side: str) -> list[str]:
    """In the order of `End`."""
    return [f"own_{part}_{zone}" for zone in (side, f"{side}_next") for part in "sn"]


def _ends(m: Inputs) -> Iterator[End]:
    for side in SIDES:
        end = End(*(plain(m[name]) for name in _end_names(side)))
        message = f"own_n_{side}_next is given without own_s_{side}_next, the spacing of that zone"
        require(given(end.s_next) | negate(given(end.n_next)), message)
        yield end


def size(m: Inputs, code: Code) -> dict[str, Values]:
    """Where no spacing will do it is the closest that can be built, whose check says what fails."""
    beam, unit = untraced(_beam(m, code)), plain(m.increment)
    worst = beam.need(beam.shear.greatest(0.0, beam.shear.span), code)
    fewest = partial(stirrups.legs_for, worst, beam.bent, unit, code)
    legs = plain(when(negate(given(m.legs)), fewest, m.legs))

    @cache
    def level(Vu: Values) -> Level:
        widest = plain(stirrups.widest_spacing(beam.need(Vu, code), beam.bent, legs))
        return Level(maximum(unit * floor(widest / unit), stirrups.closest_spacing(code)), False)

    left, right = _ends(m)
    own = left, plain(m.own_s_mid), right
    left, s_mid, right = zoning.completed(beam.shear, beam.web.d, level, unit, own)
    names = (name for side in SIDES for name in _end_names(side))
    return dict(zip(names, (*left, *right), strict=True)) | {"legs": legs, "own_s_mid": s_mid}


class Zone(NamedTuple):
    """It starts and ends at a stirrup. One that is not `there` has the middle's spacing."""

    start: Values
    end: Values
    spaces: Values
    s: Values
    there: Values = True


def _zones(m: Inputs, shear: zoning.Envelope) -> list[Zone]:
    left, right = _ends(m)
    a, b, c = left.places(shear)
    f, e, d = (shear.span - x for x in right.places(shear))
    message = "the end zones overlap by {overlap} {length}: give them fewer spaces"
    require(at_least(d, c), message, overlap=c - d)

    def second(start: Values, end: Values, own: End) -> Zone:
        s = fallback(own.s_next, plain(m.own_s_mid))
        return Zone(start, end, fallback(own.n_next, 0.0), s, given(own.s_next))

    return [
        Zone(a, b, left.n, m.own_s_left),
        second(b, c, left),
        Zone(c, d, ceil((d - c) / plain(m.own_s_mid)), m.own_s_mid),
        second(d, e, right),
        Zone(e, f, right.n, m.own_s_right),
    ]


def _each_zone(
    beam: Beam, zones: list[Zone], legs: Values, code: Code
) -> tuple[dict[str, Values], list[Check]]:
    """A spacing is checked where its zone would start, even if that has no spaces."""
    results, checks = dict[str, Values](), list[Check]()
    for (name, title), zone in tabulated("Zones", zip(ZONES.items(), zones, strict=True)):
        need = beam.need(beam.greatest(zone.start, zone.end, title.lower()), code)
        s = step(zone.s, "s", f"Stirrup spacing, {title.lower()}", LENGTH)
        found, more = stirrups.checked(need, beam.bent, legs, s, code, title)
        checks += [each._replace(applies=zone.there & plain(each.applies)) for each in more]
        row = {"from": zone.start, "to": zone.end, "spaces": zone.spaces, "spacing": zone.s}
        row |= {"Vu": need.Vu, "phi_Vn": found["phi_Vn"]}
        results |= {f"zone_{k}_{name}": where(zone.there, v, nan, QUIET) for k, v in row.items()}
        required = where(plain(need.required), "Yes", "No")
        results[f"zone_required_{name}"] = where(zone.there, required, "")
    return results, checks


def _longitudinal(
    m: Inputs, need: Demand, widest: Values, code: Code
) -> tuple[dict[str, Values], list[Check]]:
    bar, twisted = bars_of(m.bar_long, code, ",l", "one torsion bar"), need.torsion
    Al = step(m.n_long * bar.area, "Al,prov", "Longitudinal torsion bars provided", AREA)
    db_min = where(twisted.counts, torsion.smallest_bar(widest, code), 0.0, QUIET)
    title, area = "Longitudinal torsion bars", torsion.LEAST_LONGITUDINAL
    count, diameter = clause_of(torsion.fewest_bars), clause_of(torsion.smallest_bar)
    checks = [
        Check("longitudinal_area", f"{title}, area", twisted.Al, Al, AREA, area),
        limit("longitudinal_count", f"{title}, number", twisted.bars, m.n_long, NO_UNIT, count),
        limit("longitudinal_size", f"{title}, diameter", db_min, bar.db, LENGTH, diameter),
    ]
    results = {"Al_req": twisted.Al, "Al_prov": Al, "n_min": twisted.bars, "db_min": db_min}
    return results, [each._replace(applies=twisted.counts) for each in checks]


def _critical_shears(m: Inputs, shear: zoning.Envelope) -> dict[str, Values]:
    """The corners of the envelope, with their steps."""
    ends = abs(m.Vu_left), abs(m.Vu_right)
    mid = maximum(abs(m.Vu_mid), abs(ends[0] - ends[1]) / 2)
    found = {"V_mid": step(mid, "Vu,mid", "Shear at midspan", FORCE)}
    for side, face in zip(SIDES, ends, strict=True):
        Vu = face + (found["V_mid"] - face) * 2 * shear.reach / shear.span
        title = f"Shear at the {side} critical section"
        found[f"V_{side}"] = step(Vu, f"Vu,{side}", title, FORCE, CRITICAL_SECTION)
    return found


def _spacing(zones: list[Zone], choose: Callable[..., Values], none: float) -> Values:
    """The closest or the widest of those that have any spaces."""
    return reduce(choose, (where(zone.spaces > 0, plain(zone.s), none) for zone in zones))


def check(m: Inputs, code: Code) -> Outcome:
    beam = _beam(m, code)
    shear, web, bent, zones = beam.shear, beam.web, beam.bent, _zones(m, beam.shear)
    need = beam.need(beam.greatest(0.0, shear.span, "in the span"), code)
    results, checks = _each_zone(beam, zones, m.legs, code)
    closest = step(solved(_spacing(zones, minimum, 1e9)), "s", "Closest stirrup spacing", LENGTH)
    widest = step(solved(_spacing(zones, maximum, 0.0)), "s", "Widest stirrup spacing", LENGTH)
    found, _ = stirrups.checked(need, bent, m.legs, closest, code)
    along, more = _longitudinal(m, need, widest, code)
    inside = plain(m.d) < plain(m.h - m.cover - bent.db)
    checks += [*more, condition("geometry", "Effective depth within the stirrups", inside)]
    verdict = Verdict(checks, code)

    twisted = torsion_demand(need.Vu, need.Vc, web, beam.twist, beam.fyt, code)
    alone = step(code.per_force * need.Vu / (m.b * m.d), "vu", "Shear stress", STRESS)
    results |= along | {name: found[name] for name in ("s_max", "across", "across_max", "phi_Vn")}
    results |= _critical_shears(m, shear) | {
        "Vu": need.Vu,
        "Vc": need.Vc,
        "phi_Vc": phi_shear() * need.Vc,
    }
    results |= {"length": shear.span, "reach": shear.reach, "d_s": bent.d_s, "s_least": closest}
    results |= {"hf_used": fallback(plain(beam.twist.hf), 0.0), "flanges": beam.twist.flanges}
    results |= {"phi_Tth": twisted.phi_Tth, "Tu_used": twisted.Tu, "At_s": twisted.At_s}
    results |= {"stress": where(twisted.counts, twisted.stress, alone, QUIET)}
    results |= {"stress_max": twisted.stress_max, "Av_s": need.Av_s, "Av_s_min": need.Av_s_min}
    results["ratio_zones"] = verdict.strength_ratio("shear")
    return Outcome(results, verdict)
