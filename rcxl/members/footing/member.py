"""A column's spread footing, declared."""

from collections.abc import Iterator
from typing import Any

from rcxl.aci318 import footings, interfaces, punching
from rcxl.aci318.combinations import KINDS
from rcxl.arguments import footings as kinds
from rcxl.arguments.bars import bars_of, offers
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, STRESS, Code
from rcxl.core.ops import Values, given, negate, plain
from rcxl.core.provision import step
from rcxl.drawings import footings as drawings
from rcxl.drawings.values import per_span
from rcxl.inputs import callouts
from rcxl.members.declaration import Inputs, Loads, Member, Outcome
from rcxl.members.fields import Field, Grid, Group, Result
from rcxl.members.footing import check, fields, search, sizing
from rcxl.members.footing.demands import Footing, lateral_cases, load_case, loads_of
from rcxl.members.shared.fields import BarGroup

FORCES = (
    Field("P", kinds.Force, "Axial load", "P", 0),
    *(
        Field(f"M_{way}", kinds.Couple, f"Moment along {side}", f"M{way}", 0)
        for way, side in ("1L", "2B")
    ),
    *(
        Field(f"H_{way}", kinds.Force, f"Shear along {side}", f"H{way}", 0)
        for way, side in ("1L", "2B")
    ),
)
_DEEPER = 24
"""Further thicknesses that are tried for bars that are given."""


def _names(load: str) -> list[str]:
    return [each.name[0] + load + each.name[1:] for each in FORCES]


def _row(load: str, P: Any = 0, kind: Any = kinds.Force) -> list[Field]:
    first, *others = (
        each._replace(name=name, symbol=name.replace("_", ""), example=0)
        for each, name in zip(FORCES, _names(load), strict=True)
    )
    return [first._replace(annotation=kind, example=P), *others]


def _footing(m: Inputs, code: Code) -> tuple[Footing, check.Joint]:
    dead, live, lateral = ([m[name] for name in _names(load)] for load in "DLW")
    cases = [load_case("D", "D", *dead), load_case("L", "L", *live, envelope=True), *m.loads]
    cases += lateral_cases(m.lateral == "Earthquake", *lateral)
    loads = loads_of(cases, m.friction, plain(m.check_sliding) == "Yes")
    scale = code.per_moment / code.per_force
    L, B = (
        step(m[side] * scale, f"{side}f", f"Footing {word}", LENGTH)
        for side, word in (("L", "length"), ("B", "width"))
    )
    plan = check.plan_of(L, B, m.c_1, m.c_2)
    footing = Footing(plan, m.h, m.fc, m.fy, m.cover, m.qa, loads, m.surcharge, m.friction)
    return footing, check.Joint(bars_of(m.dowels, code, ",dowel", "the dowels"), m.fc_column)


def _check(m: Inputs, code: Code) -> Outcome:
    f, joint = _footing(m, code)
    one, two = (
        bars_of(m.bars_1, code, "1", "the bars along L"),
        bars_of(m.bars_2, code, "2", "the bars along B"),
    )
    check.require_depth(f, one.db + two.db)
    results, verdict = check.column_footing(f, one, two, m.hooks == "Yes", joint, code)
    pushed = sum(
        abs(plain(each.forces[name])) for each in f.loads.strength for name in ("H_1", "H_2")
    )
    omitted = {
        "column dowels and bearing": plain(m.dowels) == "",
        "dowel strength in tension, under the column's moment": results["dowels_in_tension"],
        fields.SLIDING: (pushed > 0) & negate(given(m.friction)),
    }
    return Outcome(results | {"vu_max": results["vu"]}, verdict, omitted)


def _search(m: Inputs, code: Code) -> Iterator[dict[str, Values]]:
    if given(m.L + m.B + m.h) and m.bars_1 and m.bars_2:
        yield from ({"hooks": each} for each in ("No", "Yes"))
        return
    f, joint = _footing(m, code)
    sizes, scale = search.offered(m.bar_sizes, code), code.per_moment / code.per_force
    for _ in range(_DEEPER if (m.bars_1 or m.bars_2 or m.hooks) and not given(m.h) else 1):
        found = search.design(f, sizes, search.under_column(joint, code), code)
        one, two = (callouts.write(int(n), found.size, code) for n in (found.n_1, found.n_2))
        sides = {"L": found.plan.L / scale, "B": found.plan.B / scale, "h": found.h}
        for hooked in dict.fromkeys((found.hooked, True)):
            yield sides | {"bars_1": one, "bars_2": two, "hooks": "Yes" if hooked else "No"}
        f = f._replace(h=found.h + code.pick(us=1.0, si=25.0))


def _size(m: Inputs, code: Code) -> dict[str, Values]:
    typed = [bars_of(m[name], code) for name in ("bars_1", "bars_2")]
    found = sizing.under_column(*_footing(m, code), typed, offers(m.bar_sizes, code), code)
    return found | {side: found[side] * code.per_force / code.per_moment for side in "LB"}


def _drawing(v: Any) -> list[Any]:
    L, B = v.L_used * per_span(v.code), v.B_used * per_span(v.code)
    bars = v.bars_1_used, v.bars_2_used, v.band, 1 * (v.hooks_used == "Yes"), v.dowels
    return [drawings.Footing(v.code, L, B, v.h_used, v.c_1, v.c_2, v.d, v.cover, *bars)]


MEMBER = Member(
    "footing",
    "Spread footing under a column",
    "Design or check a column's spread footing: from service loads to its size, depth and bars.",
    inputs=(
        Group(
            "Column",
            (
                Field("c_1", kinds.Side1, "Column size along L", "c1", example=(18, 450)),
                Field("c_2", kinds.Side2, "Column size along B", "c2", example=(18, 450)),
                Field(
                    "fc_column",
                    kinds.ColumnFc,
                    "Column concrete strength",
                    "f′c,col",
                    None,
                    (4000, 28),
                    "Blank takes the footing's.",
                ),
                Field(
                    "dowels",
                    BarGroup,
                    "Column dowels",
                    "",
                    None,
                    ("8#6", "8Ø20"),
                    "Blank leaves them unchecked.",
                ),
                fields.LATERAL,
            ),
        ),
        Grid(
            "Unfactored loads at the top of the footing",
            (
                ("Dead", _row("D", (220, 1000), kinds.Live)),
                ("Live", _row("L", (130, 600), kinds.Live)),
                ("Lateral", _row("W")),
            ),
            "Lateral is at strength level. Axial load is positive downward. Like-signed moments "
            "add. Each lateral force is taken with its worse sign.",
        ),
        fields.SITE,
    ),
    loads=Loads(FORCES, KINDS),
    design=(
        Group(
            "Design, or blank to have it chosen",
            (
                Field("L", fields.Side, "Footing length", "L", binding=True),
                Field(
                    "B",
                    fields.Side,
                    "Footing width",
                    "B",
                    hint="Give one side for a rectangular footing.",
                    binding=True,
                ),
                fields.THICKNESS,
                Field(
                    "bars_1", BarGroup, "Bars along L", hint="All of them, such as 10#7 or 12Ø20."
                ),
                Field("bars_2", BarGroup, "Bars along B"),
                fields.HOOKS,
            ),
        ),
    ),
    results=(
        fields.STABILITY,
        Group(
            "Two-way shear",
            (
                Result("d", "Mean effective depth", "d", LENGTH),
                Result(
                    "Vu_punch",
                    "Shear on the critical perimeter",
                    "Vu",
                    FORCE,
                    footings.SHEAR_SECTION,
                ),
                Result("vu_max", "Maximum shear stress", "vu", STRESS, punching.ECCENTRIC),
                Result("phi_vc", "Design shear stress", "φvc", STRESS, punching.CONCRETE),
            ),
        ),
        fields.mat_results("Bars along L, over the whole width", "_1", (FORCE, MOMENT, AREA)),
        fields.mat_results("Bars along B, over the whole length", "_2", (FORCE, MOMENT, AREA)),
        Group(
            "Bearing, dowels and band",
            (
                Result("phi_Bn", "Design bearing strength", "φBn", FORCE, interfaces.BEARING),
                Result("As_dowels", "Minimum dowel area", "", AREA, footings.DOWELS),
                Result(
                    "l_dowels", "Required dowel embedment", "", LENGTH, footings.DOWEL_ANCHORAGE
                ),
                Result("la_dowels", "Available dowel embedment", "", LENGTH),
                Result("band", "Short bars in the central band", clause=footings.BAND, shown="0"),
            ),
        ),
        Group("", (fields.STATUS,)),
    ),
    check=_check,
    size=_size,
    search=_search,
    drawing=_drawing,
    summary=("L_used", "B_used", "h_used", "bars_1_used", "bars_2_used", "hooks_used", "band"),
    groups=fields.GROUPS
    | {"punching_ok": ["punching"], "dowels_ok": ["dowel"]}
    | {f"shear_{way}_ok": [f"shear_{way}"] for way in "12"}
    | {f"bending_{way}_ok": [f"flexure_{way}", f"minimum_{way}"] for way in "12"}
    | {f"anchorage_{way}_ok": [f"anchorage_{way}"] for way in "12"},
    assumptions=(
        "The footing is rigid, of even depth and of normalweight concrete, with the column at its "
        "center and the long bars lowest.",
        "A shear adds to the moment at the base, whatever its sign. Passive pressure is not "
        "counted.",
        "The column's own bars must carry its moments into the footing: give them as the dowels.",
    ),
    signs="Direction 1 is along L, and 2 along B. M1 makes the soil pressure vary along L. A "
    "shear adds to the moment at the base, whatever its sign.",
    not_checked=(
        "settlement",
        "frost depth",
        "shear friction under the column",
        "seismic detailing",
    ),
    lines=200,
    vectorized=True,
)
