"""A footing, the soil's answer to each load combination, and its stability."""

from collections.abc import Iterator, Sequence
from math import nan
from typing import NamedTuple

from rcxl.aci318 import footings
from rcxl.aci318.footings import PRESSURE
from rcxl.core.code import FORCE, MOMENT, Code
from rcxl.core.flow import tabulated
from rcxl.core.ops import QUIET, Values, given, negate, plain, require, sqrt, where
from rcxl.core.provision import step
from rcxl.members.footing.pressure import Bearing, Plan
from rcxl.members.loads import Governing, LoadCase, Loading, combined, governing
from rcxl.sections.checks import Check

FORCES = ("P", "M_1", "M_2", "H_1", "H_2")
"""At the top of the footing. H_1 acts along L, and adds to M_1 at the base, whatever its sign."""


class Loads(NamedTuple):
    strength: Sequence[Loading]
    service: Sequence[Loading]


def load_case(name: str, kind: str, *forces: Values, envelope: Values = False) -> LoadCase:
    """With the first few of FORCES."""
    return LoadCase(name, kind, dict(zip(FORCES, (*forces, *[0.0] * 5), strict=False)), envelope)


def lateral_cases(seismic: Values, *forces: Values) -> list[LoadCase]:
    """One lateral load whose signs do not matter, as wind or as earthquake."""
    return [
        load_case(kind, kind, *(where(test, each, 0.0, QUIET) for each in forces), envelope=True)
        for kind, test in (("W", negate(plain(seismic))), ("E", plain(seismic)))
    ]


def loads_of(cases: Sequence[LoadCase], friction: Values, check_sliding: Values = True) -> Loads:
    dead = sum(plain(case.forces["P"]) for case in cases if case.kind == "D")
    require(dead > 0, "a footing needs a dead load, which is positive downward")
    shear = sum(abs(plain(case.forces[name])) for case in cases for name in ("H_1", "H_2"))
    message = "friction is needed with a shear, to check sliding"
    require((shear == 0) | given(friction) | negate(check_sliding), message)
    loads = Loads(combined(cases), combined(cases, service=True))
    for each in tabulated("Net uplift", loads.strength):
        message = f"{each.name} lifts the column, and a footing in net tension is not designed"
        require(each.forces["P"] >= -1e-9, message.replace("{", "{{").replace("}", "}}"))
    return loads


class Footing(NamedTuple):
    """Under a `wall`, the plan is a strip of unit length, which `c2` fills."""

    plan: Plan
    h: Values
    fc: Values
    fy: Values
    cover: Values
    qa: Values
    loads: Loads
    surcharge: Values = 0.0
    friction: Values = nan
    wall: bool = False

    def weight(self, code: Code) -> Values:
        """With the surcharge, as a pressure."""
        return (
            code.pick(us=0.15, si=24) * self.h / (code.per_moment / code.per_force) + self.surcharge
        )


class Case(NamedTuple):
    """A combination: the sizes of its forces at the top, and the soil's answer to them."""

    loading: Loading
    P: Values
    moments: Sequence[Values]
    shears: Sequence[Values]
    bearing: Bearing


def cases(f: Footing, code: Code, service: bool = False) -> Iterator[Case]:
    scale, mark = code.per_moment / code.per_force, "s" if service else "u"
    weight = step(f.weight(code), "w", "Footing weight and surcharge", PRESSURE)
    loadings = f.loads.service if service else f.loads.strength
    for each in tabulated("Service loads" if service else "Factored loads", loadings):
        P = step(each.forces["P"], f"P{mark}", f"Axial load, {each.name}", FORCE)
        moments, shears, at_base = [], [], []
        for way in "12":
            M, H = abs(each.forces[f"M_{way}"]), abs(each.forces[f"H_{way}"])
            title = f"Moment in direction {way}, {each.name}"
            moments.append(step(M, f"M{mark},{way}", title, MOMENT))
            shears.append(H)
            at_base.append(moments[-1] + where(H > 0, f.h / scale * H, 0, QUIET))
        bearing = Bearing(f.plan, P, at_base[0], at_base[1], each.dead * weight, code)
        yield Case(each, P, moments, shears, bearing)


def worst(some: Sequence[Case], values: Sequence[Values]) -> Governing:
    return governing([case.loading for case in some], values)


def stability(f: Footing, factored: Sequence[Case], code: Code) -> list[Check]:
    """Soil pressure, overturning and sliding. A factor of safety is part of its demand."""
    service = list(cases(f, code, service=True))
    pressure = worst(service, [case.bearing.greatest() for case in service])
    tipping, sliding = [], []
    for case in service:
        safety = footings.safety_factor(case.loading.dead)
        tipping.append(safety * case.bearing.overturning)
        shear = sqrt(case.shears[0] ** 2 + case.shears[1] ** 2)
        pushed = plain(shear > 0) & given(f.friction)
        sliding.append(where(pushed, safety * shear / (f.friction * case.bearing.total), 0, QUIET))
    tips = worst([*service, *factored], [*tipping, *(c.bearing.overturning for c in factored)])
    slides = worst(service, sliding)
    overturning = step(tips.value, "ratio,ot", "Overturning moment over resisting moment")
    friction = step(slides.value, "ratio,sl", "Sliding force over base friction")
    return [
        Check(
            "soil",
            "Soil bearing pressure",
            *(pressure.value, f.qa, PRESSURE, footings.BASE_AREA, pressure.case),
        ),
        Check("overturning", "Overturning", overturning, 1.0, case=tips.case),
        Check("sliding", "Sliding", friction, 1.0, case=slides.case, applies=friction > 0),
    ]
