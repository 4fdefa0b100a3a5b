"""A direct rule for a strip footing, which is of plain concrete where that is about as thin."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from rcxl.aci318 import footings, plain_concrete, slabs
from rcxl.aci318.bars import Bars
from rcxl.arguments.bars import group_of
from rcxl.core.code import Code
from rcxl.core.flow import aside, meaning, select
from rcxl.core.nodes.graph import TEXT, Node
from rcxl.core.nodes.logic import derived
from rcxl.core.ops import Values, ceil, fallback, floor, given, maximum, minimum, negate, where
from rcxl.members.footing import sizing
from rcxl.members.footing.demands import Footing
from rcxl.members.footing.mat import anchorage
from rcxl.members.wall_footing import check
from rcxl.sections.bending.bar_trials import Offer

_PLAIN_WORTH = 1.15
"""Leaving out the transverse bars is worth this much more thickness."""


def _name(size: Offer) -> Values:
    """A callout such as 5-20M has a dash after its count."""
    text = size.after_count
    return (
        derived("SUBSTITUTE", text, "-", "", kind=TEXT) if type(text) is Node else text.strip("-")
    )


def design(
    f: Footing, bar: Bars, none: Values, s: Values, offers: Sequence[Offer], code: Code
) -> dict[str, Any]:
    """`bar` has no area unless it is typed, and `none` is whether plain concrete is asked for."""
    h, unit, typed = f.h, code.pick(us=1.0, si=25.0), bar.area > 0
    reinforced = (typed | given(s) | check.seismic(f)) & negate(none)
    overhang = where(reinforced, sizing.least_overhang(f, offers, bar.db, code), 3 * unit)
    load = reduce(maximum, (each.forces["P"] for each in f.loads.service))
    width = load / f.qa * (code.per_moment / code.per_force) ** 2 / f.plan.B
    guess = unit * maximum(floor(where(none, 0.4, 0.16) * width / unit), 8)
    f = sizing.with_plan(f._replace(h=fallback(h, guess)), overhang, code)
    way, strip = sizing.cantilevers(f, code)[0], f.plan.B
    room, thickness = way.overhang - f.cover, fallback(h, maximum(way.overhang / 2, 10 * unit))
    size = sizing.bar_size(f._replace(h=thickness), offers, 14 * unit, room, code)
    db, area = select(typed, bar[1:], size[:2])

    def with_bars(h: Values) -> Values:
        at, d = f._replace(h=h), h - f.cover - db / 2
        A_s = where(given(s), area * strip / fallback(s, 1.0), way.steel(at, d, code))
        return way.holds(at, d, A_s, code)

    def without_bars(h: Values) -> Values:
        net = plain_concrete.thickness_on_soil(h, code)
        bends = way.moment(way.pressure, code) <= plain_concrete.design_moment(
            strip, net, f.fc, code
        )
        shears = way.shear(net, code) <= plain_concrete.design_shear(strip, net, f.fc, code)
        return bends & shears & way.hangs(f._replace(h=h), code)

    least = where(way.hung > 0, f.h, plain_concrete.minimum_footing_thickness(code))
    thick = sizing.thinnest(without_bars, least, code)
    least = maximum(least, f.cover + footings.least_depth(code) + db / 2)
    thin = sizing.thinnest(with_bars, least, code)
    with aside("Bars"):
        anchored = sizing.shortest_anchorage(f, db, code) <= room
        serves = thick <= fallback(h, _PLAIN_WORTH * thin)
        is_plain = none | (negate(reinforced) & (serves | negate(anchored)))
        f = f._replace(h=fallback(h, where(is_plain, thick, thin)))
        widest = area * strip / way.steel(f, f.h - f.cover - db / 2, code)
        widest = minimum(widest, footings.greatest_spacing(f.h, code))
        s = fallback(s, unit * maximum(floor(widest / unit), 2))
        straight = is_plain | (anchorage(f, db, s, code)[0] <= room)
        along = sizing.bar_size(f, offers, 16 * unit, 1e9, code)
        spaces = (f.plan.L - 2 * f.cover - along.db) / slabs.shrinkage_spacing(f.h, code)
        n = maximum(ceil(check.longitudinal_steel(f, code) / along.area), ceil(spaces) + 1)
        across = select(is_plain, Bars(1.0, 0.0, 0.0), Bars(1.0, db, area))
    return {
        "B": f.plan.L,
        "h": f.h,
        "bar": meaning(where(is_plain, "none", _name(size)), [across]),
        "s": where(is_plain, float("nan"), s),
        "bars_long": group_of(n, along),
        "hooks": where(straight, "No", "Yes"),
    }
