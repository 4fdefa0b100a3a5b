"""The check of a column's footing of even depth, with one mat of bars and no stirrups."""

from collections.abc import Sequence
from typing import NamedTuple

from rcxl.aci318 import compression_bars, footings, hooks, interfaces, punching, shear, spacing
from rcxl.aci318.bars import Bars
from rcxl.core.code import AREA, FORCE, LENGTH, STRESS, Code
from rcxl.core.ops import QUIET, Values, at_least, fallback, maximum, minimum, plain, require, where
from rcxl.core.provision import step
from rcxl.members.footing.demands import Case, Footing, cases, stability, worst
from rcxl.members.footing.mat import demand, mat, top_in_tension
from rcxl.members.footing.pressure import Plan
from rcxl.members.loads import Governing
from rcxl.sections.checks import Check, Verdict, limit
from rcxl.sections.slabs import perimeter

STATUSES = {
    "fails overturning": ["overturning"],
    "fails soil pressure": ["soil"],
    "fails sliding": ["sliding"],
    "fails one-way shear": ["shear"],
    "fails bending": ["flexure"],
    "fails in hogging, with no top bars": ["top"],
    "fails two-way shear": ["punching"],
    "fails ductility": ["ductility"],
    "fails least steel": ["minimum"],
    "fails spacing": ["spacing"],
    "fails anchorage": ["anchorage"],
    "fails least depth": ["depth"],
    "fails dowels' area": ["dowel_area"],
    "fails dowels' anchorage": ["dowel_length"],
    "fails bars along the wall": ["longitudinal"],
    "fails cover": ["cover"],
}
"""The released values of `status`, in the order of blame."""

Checked = tuple[dict[str, Values], Verdict]


def plan_of(L: Values, B: Values, c1: Values, c2: Values) -> Plan:
    """A side may be absent, until it is designed."""
    message = "{name} = {side} {length} is no more than the {c} {length} that stands on it"
    for name, side, c in (("L", L, c1), ("B", B, c2)):
        require(where(side <= c, False, True), message, name=name, side=side, c=c)
    return Plan(L, B, c1, c2)


def require_depth(f: Footing, layers: Values) -> None:
    message = "h = {h} {length} leaves no depth above the cover and the bars"
    require(f.h - f.cover > 2 * layers, message, h=f.h)


def depths(f: Footing, db_1: Values, db_2: Values) -> tuple[Values, Values, Values]:
    """The mean, and that used for each way. The long bars lie lowest, and count at the mean."""
    first = at_least(f.plan.L, f.plan.B)
    lower, upper = where(first, db_1, db_2, QUIET), where(first, db_2, db_1, QUIET)
    mean = step(f.h - f.cover - (3 * lower + upper) / 4, "d", "Mean effective depth", LENGTH)
    inner = step(f.h - f.cover - lower - upper / 2, "d,upper", "Depth to the upper layer", LENGTH)
    return mean, where(first, mean, inner, QUIET), where(first, inner, mean, QUIET)


class Punching(NamedTuple):
    Vu: Values
    check: Check
    steel: Governing
    """The minimum in a unit of width."""


def two_way(f: Footing, factored: Sequence[Case], d: Values, code: Code) -> Punching:
    """The column's whole moment is transferred, with no relief from the soil under it."""
    _, _, c1, c2 = f.plan
    p = perimeter.perimeter(c1, c2, d, "interior")
    shears, stresses = [], []
    for case in factored:
        shears.append(Vu := case.bearing.punching(d))
        vu = perimeter.direct_stress(p, Vu, code)
        for along, across, Mu in zip((p.one, p.two), (p.two, p.one), case.moments, strict=True):
            share = perimeter.transfer(p, along, across, Vu, Mu, False, code)
            vu = vu + where(Mu > 0, share.moment * share.inner / share.Jc, 0, QUIET)
        stresses.append(step(vu, "vu", "Maximum two-way shear stress", STRESS, punching.ECCENTRIC))
    vc = punching.concrete_stress(c1, c2, d, p.bo, f.fc, "interior", False, code, footing=True)
    phi_vc = step(shear.phi_shear() * vc, "φvc", "Design shear stress", STRESS, punching.STRENGTH)
    force, (vu, name) = worst(factored, shears), worst(factored, stresses)
    vuv = perimeter.direct_stress(p, force.value, code)
    steel = punching.steel_per_width(
        vuv, p.bo, d, f.fc, f.fy, "interior", False, code, footing=True
    )
    check = Check("punching", "Two-way shear", vu, phi_vc, STRESS, punching.STRENGTH, name)
    return Punching(force.value, check, Governing(steel, force.case))


class Joint(NamedTuple):
    """The column's dowels, which may be absent, and its concrete if that is not the footing's."""

    dowels: Bars
    fc: Values


def dowel_embedment(f: Footing, joint: Joint, in_tension: Values, code: Code) -> Values:
    (_, _, c1, c2), (n, db, _) = f.plan, joint.dowels
    around = 2 * (c1 + c2) - 8 * code.pick(us=2.5, si=65)
    apart = hooks.confined_by_spacing(around / maximum(n, 1), db, code)
    hook = hooks.Setting(f.fc, f.fy, apart, side_cover=True, coating="none", lightweight=False)
    length = compression_bars.development_length(db, f.fc, f.fy, False, False, 1, code)
    length = length + hooks.bar_bend(db, code) / 2 + db
    title = "Dowel embedment in compression, above the bend"
    length = step(length, "l,dowels", title, LENGTH, footings.DOWEL_ANCHORAGE)
    why = ("a moment puts dowels in tension, so they are hooked for that too", "")
    hooked = maximum(length, hooks.development_length(db, hook, 1, code))
    return where(in_tension, hooked, length, why)


def _joint(
    f: Footing, factored: Sequence[Case], joint: Joint, room: Values, code: Code
) -> tuple[dict[str, Values], list[Check]]:
    (L, B, c1, c2), (n, _, area) = f.plan, joint.dowels
    A1, spread = c1 * c2, minimum(L / c1, B / c2, 1 + 4 * f.h / maximum(c1, c2))
    A2 = step(A1 * spread**2, "A2", "Area to which the load can spread", AREA, interfaces.BEARING)
    column = interfaces.bearing_strength(A1, A1, fallback(joint.fc, f.fc), code)
    column = step(column, "φBn,c", "Design bearing strength of the column", FORCE)
    phi_Bn = minimum(column, interfaces.bearing_strength(A1, A2, f.fc, code))
    Pu = worst(factored, [case.P for case in factored])
    As_dowels = footings.dowel_steel(Pu.value, phi_Bn, A1, f.fy, code)

    pulls = (6 * c.bearing.scale * (c.moments[0] / c1 + c.moments[1] / c2) - c.P for c in factored)
    pull = worst(factored, [plain(each) for each in pulls])
    length, there = dowel_embedment(f, joint, pull.value > 0, code), plain(n) > 0

    results = {"phi_Bn": phi_Bn, "As_dowels": As_dowels, "la_dowels": room}
    results["dowels_in_tension"] = pull.value > 0
    return results | {"l_dowels": where(there, length, 0.0, QUIET)}, [
        limit(
            "dowel_area",
            "Column dowels, area",
            As_dowels,
            area,
            AREA,
            footings.DOWELS,
            Pu.case,
            there,
        ),
        limit(
            "dowel_length",
            "Column dowels, embedment",
            *(length, room, LENGTH, footings.DOWEL_ANCHORAGE),
            case=where(pull.value > 0, pull.case, ""),
            applies=there,
        ),
    ]


def minimum_depth(d: Values, code: Code) -> Check:
    least = footings.least_depth(code)
    return limit("depth", "Minimum effective depth", least, d, LENGTH, footings.LEAST_DEPTH)


def concluded(f: Footing, results: dict[str, Values], checks: list[Check], code: Code) -> Checked:
    """With the check of the cover, and the results that every footing has."""
    title, least = "Concrete cover, cast against earth", footings.ground_cover(code)
    verdict = Verdict([*checks, limit("cover", title, least, f.cover, LENGTH, spacing.COVER)], code)
    found = {key: verdict.judged[key].demand for key in ("overturning", "sliding")}
    found |= {"q_max": verdict.judged["soil"].demand, "top": verdict.strength_ratio("top")}
    return results | found | {"status": verdict.status(STATUSES)}, verdict


def column_footing(
    f: Footing, bars_1: Bars, bars_2: Bars, hooked: Values, joint: Joint, code: Code
) -> Checked:
    factored = list(cases(f, code))
    d, *each = depths(f, bars_1.db, bars_2.db)
    punched = two_way(f, factored, d, code)
    checks, bands = [*stability(f, factored, code), punched.check], []
    results = {"d": d, "Vu_punch": punched.Vu, "vu": punched.check.demand}
    results["phi_vc"] = punched.check.capacity
    for way, bars in enumerate((bars_1, bars_2), 1):
        need = demand(f, factored, way, each[way - 1], punched.steel, code)
        found = mat(f, need, bars, hooked, code)
        results |= {f"{label}_{way}": value for label, value in found.results.items()}
        checks += [*found.checks, top_in_tension(f, need, code)]
        bands.append(found.band)
    results["band"] = where(at_least(f.plan.L, f.plan.B), bands[1], bands[0], QUIET)
    room = f.h - f.cover - bars_1.db - bars_2.db
    room = step(room, "la,dowels", "Available dowel embedment, down to the mat", LENGTH)
    bearing, dowels = _joint(f, factored, joint, room, code)
    checks += [minimum_depth(minimum(*each), code), *dowels]
    return concluded(f, results | bearing, checks, code)
