"""A beam's section with its bars laid out, and what its forces ask of the stirrups."""

from math import nan
from typing import NamedTuple

from rcxl.aci318 import columns, shear
from rcxl.arguments.bars import bars_of, cage, parts
from rcxl.core.code import FORCE, LENGTH, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    fallback,
    floor,
    given,
    maximum,
    minimum,
    negate,
    plain,
    require,
    where,
)
from rcxl.core.provision import step
from rcxl.members.declaration import Inputs
from rcxl.members.shared import bars as bar_results
from rcxl.members.shared.fields import concrete_type
from rcxl.sections.bending.bar_check import Check
from rcxl.sections.bending.bar_layout import Cage, Layout, lay_out
from rcxl.sections.shear import stirrups
from rcxl.sections.shear.web_steel import Demand, Twist, demand

_LAYERS = 3


def compression(m: Inputs) -> Values:
    return maximum(m.Pu, fallback(m.Pu_max, 0.0), 0.0)


def tension(m: Inputs) -> Values:
    """It is negative, or zero."""
    return minimum(m.Pu, fallback(m.Pu_max, 0.0), 0.0)


def tied(m: Inputs, code: Code) -> Values:
    """Whether the stirrups must also hold the bars against buckling."""
    as_column = columns.acts_as_column(compression(m), m.fc, m.b * m.h, code)
    return plain(as_column) | (plain(m.comp_bars) != "") | (plain(m.ties) == "Yes")


def diameters(code: Code, *groups: Values) -> tuple[Values, Values]:
    """Of the smallest and the largest bar in those groups, of which the first is not blank."""
    first, *others = (part for group in groups for part in parts(group, code))
    smallest = largest = first.db
    for part in others:
        smallest = where(part.n > 0, minimum(smallest, part.db), smallest)
        largest = where(part.n > 0, maximum(largest, part.db), largest)
    return smallest, largest


class Section(NamedTuple):
    laid: Layout
    bending: Check
    opposite: Layout | None
    bent: stirrups.Stirrup
    web: Demand
    Pu: Values
    """The greatest compression, or zero."""
    tied: Values
    tie_spacing: Values
    room: Cage


def section(m: Inputs, code: Code) -> Section:
    message = "top is Yes, and Mu = {Mu} {moment} is positive: a negative Mu means top bars"
    require(negate((m.top == "Yes") & (m.Mu > 0)), message, Mu=m.Mu)
    size = bars_of(m.stirrup, code, ",s", "one leg of the stirrups")
    room = cage(m.b, m.h, m.cover, size, m.aggregate, _LAYERS, m.per_layer, code)
    need = bar_results.demand(m.Mu, m.b, m.h, m.fc, m.fy, m.bf, m.hf, m.continuous == "Yes")
    laid, bending = bar_results.laid_and_checked(need, room, m.bars, m.comp_bars, code)
    others, d = parts(m.opposite_bars, code), bending.section.d
    if opposite := lay_out(others, room, code, ",opp") if others else None:
        d = where(opposite.count > 0, minimum(d, m.h - opposite.centroid), d, QUIET)
    d = step(d, "dv", "Effective depth for shear, the lesser of the two faces", LENGTH)

    bent = stirrups.stirrup(size, m.cover, m.b, code)
    Nu = tension(m)  # compression may be absent when the shear is greatest
    web = shear.Web(m.b, d, m.fc, nan, Nu, m.b * m.h, concrete_type(m.lightweight))
    twist = Twist(fallback(m.Tu, 0.0), m.h, bent.d_s, m.fy)
    shears = demand(fallback(m.Vu, 0.0), web, twist, where(given(m.fyt), m.fyt, m.fy, QUIET), code)
    smallest, _ = diameters(code, m.bars, m.comp_bars, m.opposite_bars)
    Pu = step(compression(m), "Pu", "Maximum factored compression", FORCE)
    most = columns.tie_spacing(m.b, m.h, smallest, bent.db)
    return Section(laid, bending, opposite, bent, shears, Pu, tied(m, code), most, room)


def stirrups_for(m: Inputs, code: Code) -> dict[str, Values]:
    """Those that come nearest, where none will do. There are none if nothing calls for them."""
    found, unit = section(m, code), stirrups.increment(nan, code)
    legs = where(given(m.legs), m.legs, stirrups.legs_for(found.web, found.bent, unit, code))
    most = where(found.tied, minimum(found.web.s_max, found.tie_spacing), found.web.s_max, QUIET)
    most = stirrups.widest_spacing(found.web._replace(s_max=most), found.bent, legs)
    wanted = plain(given(m.Vu) | given(m.Tu) | given(m.s) | given(m.legs)) | found.tied
    s = maximum(unit * floor(most / unit), stirrups.closest_spacing(code))
    s = step(s, "s", "Spacing, rounded down", LENGTH)
    return {"legs": where(wanted, legs, nan, QUIET), "s": where(wanted, s, nan, QUIET)}
