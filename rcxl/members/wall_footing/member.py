"""A wall's strip footing, declared."""

from collections.abc import Iterator
from typing import Any

from rcxl.aci318 import slabs
from rcxl.aci318.combinations import KINDS
from rcxl.aci318.slabs import AREA_PER_WIDTH, MOMENT_PER_WIDTH
from rcxl.arguments import footings as kinds
from rcxl.arguments.bars import bars_of, offers
from rcxl.arguments.bond import BarName
from rcxl.arguments.common import dropdown
from rcxl.core.code import AREA, LENGTH, LINE_LOAD, Code
from rcxl.core.ops import Values, fallback, given, negate, plain, require, where
from rcxl.drawings.footings import WallFooting
from rcxl.drawings.values import per_span
from rcxl.inputs import callouts
from rcxl.members.declaration import Inputs, Loads, Member, Outcome
from rcxl.members.fields import Field, Grid, Group, Result
from rcxl.members.footing import fields
from rcxl.members.footing.check import require_depth
from rcxl.members.footing.demands import Footing, lateral_cases, load_case, loads_of
from rcxl.members.footing.search import offered
from rcxl.members.shared.fields import BarGroup
from rcxl.members.wall_footing import check, search, sizing

FORCES = (
    Field("w", kinds.WallForce, "Axial load", "w", 0),
    Field("M", kinds.WallMoment, "Moment", "M", 0),
    Field("H", kinds.WallForce, "Shear", "H", 0),
)


def _load(force: int, name: str, example: Any = 0, **more: Any) -> Field:
    return FORCES[force]._replace(name=name, symbol=name, example=example, **more)


def _footing(m: Inputs, code: Code) -> Footing:
    cases = [
        load_case("D", "D", m.w_dead, m.MD),
        load_case("L", "L", m.w_live, m.ML, envelope=True),
    ]
    for name, kind, (w, M, H), envelope in (
        (c.name, c.kind, c.forces.values(), c.envelope) for c in m.loads
    ):
        cases.append(load_case(name, kind, w, M, 0.0, H, envelope=envelope))
    cases += lateral_cases(m.lateral == "Earthquake", 0.0, m.MW, 0.0, m.HW)
    loads = loads_of(cases, m.friction, plain(m.check_sliding) == "Yes")
    plan = check.strip(m.B * (code.per_moment / code.per_force), m.t, m.wall == "Masonry", code)
    return Footing(plan, m.h, m.fc, m.fy, m.cover, m.qa, loads, m.surcharge, m.friction, wall=True)


def _has_bars(m: Inputs) -> Values:
    return plain(m.bar) != "none"


def _check(m: Inputs, code: Code) -> Outcome:
    f, bar = _footing(m, code), bars_of(m.bar, code, ",bar", "a transverse bar")
    require_depth(f, bar.db)
    require(_has_bars(m) | negate(given(m.s)), 's is given, and bar is "none"')
    across, along = (
        check.across_wall(bar, fallback(m.s, m.h), code),
        bars_of(m.bars_long, code, ",long"),
    )
    results, verdict = check.wall_footing(f, across, along, m.hooks == "Yes", code)
    results["concrete"] = where(results["plain"], "Plain", "Reinforced")
    pushed = sum(abs(plain(each.forces["H_1"])) for each in f.loads.strength)
    omitted = {
        "plain concrete in Seismic Design Categories D to F": results["plain"],
        fields.SLIDING: (pushed > 0) & negate(given(m.friction)),
    }
    return Outcome(results, verdict, omitted)


def _search(m: Inputs, code: Code) -> Iterator[dict[str, Values]]:
    if given(m.B + m.h) and m.bars_long and ((given(m.s) and m.bar) or not _has_bars(m)):
        yield from ({"hooks": each} for each in ("No", "Yes"))
        return
    sizes = offered(m.bar if m.bar and _has_bars(m) else m.bar_sizes, code)
    ways = [False] if not _has_bars(m) else [True] if m.bar or given(m.s) else [True, False]
    found = search.design(_footing(m, code), sizes, ways, code)
    yield {
        "B": found.plan.L * code.per_force / code.per_moment,
        "h": found.h,
        "bar": callouts.name(found.size, code) if found.n_1 else "none",
        "s": search.spacing(found),
        "bars_long": callouts.write(int(found.n_2), found.size, code),
        "hooks": "Yes" if found.hooked else "No",
    }


def _size(m: Inputs, code: Code) -> dict[str, Values]:
    f, bar, sizes = _footing(m, code), bars_of(m.bar, code), offers(m.bar_sizes, code)
    found = sizing.design(f, bar, negate(_has_bars(m)), m.s, sizes, code)
    return found | {"B": found["B"] * code.per_force / code.per_moment}


def _across() -> Group:
    """The clause for a strength depends on whether the concrete is plain: its check cites it."""
    units = LINE_LOAD, MOMENT_PER_WIDTH, AREA_PER_WIDTH
    title, rows = fields.mat_results("Across the wall, for each unit of length", "", units)
    return Group(title, [r._replace(clause=None) if "phi" in r.name else r for r in rows])


def _drawing(v: Any) -> list[Any]:
    B, hooks = v.B_used * per_span(v.code), 1 * (v.hooks_used == "Yes")
    return [
        WallFooting(
            v.code, B, v.h_used, v.t, v.cover, v.bar_used, v.s_used, v.bars_long_used, hooks
        )
    ]


MEMBER = Member(
    "wall-footing",
    "Strip footing under a wall",
    "Design or check a wall's strip footing: from service loads to its width, depth and bars.",
    inputs=(
        Group(
            "Wall",
            (
                Field(
                    "wall",
                    dropdown("Concrete", "Masonry"),
                    "Wall material",
                    "",
                    "Concrete",
                    "Concrete",
                ),
                Field("t", kinds.Wall, "Wall thickness", "t", example=(12, 300)),
                fields.LATERAL,
            ),
        ),
        Grid(
            "Unfactored loads at the top of the footing",
            (
                (
                    "Dead",
                    (
                        _load(0, "w_dead", (12, 180), annotation=kinds.WallLive),
                        _load(1, "MD"),
                        None,
                    ),
                ),
                (
                    "Live",
                    (_load(0, "w_live", (8, 120), annotation=kinds.WallLive), _load(1, "ML"), None),
                ),
                ("Lateral", (None, _load(1, "MW"), _load(2, "HW"))),
            ),
            "Lateral is at strength level. Dead load includes the wall. Like-signed moments add.",
        ),
        fields.SITE,
    ),
    loads=Loads(FORCES, KINDS),
    design=(
        Group(
            "Design, or blank to have it chosen",
            (
                Field("B", fields.Side, "Footing width", "B", binding=True),
                fields.THICKNESS,
                Field(
                    "bar",
                    BarName("", may_be_none=True),
                    "Transverse bars",
                    hint="A size, or none for plain concrete.",
                    binding=True,
                ),
                Field("s", kinds.WallSpacing, "Transverse bar spacing", "s", needed=_has_bars),
                Field(
                    "bars_long",
                    BarGroup,
                    "Longitudinal bars",
                    hint="All of them, such as 5#5 or 5Ø16.",
                ),
                fields.HOOKS,
            ),
        ),
    ),
    results=(
        _across(),
        fields.STABILITY,
        Group(
            "Section",
            (
                Result("concrete", "Checked as"),
                Result("d", "Effective depth", "d", LENGTH),
                Result("As_long", "Minimum longitudinal reinforcement", "", AREA, slabs.SHRINKAGE),
            ),
        ),
        Group("", (fields.STATUS,)),
    ),
    check=_check,
    size=_size,
    search=_search,
    drawing=_drawing,
    summary=("B_used", "h_used", "concrete", "bar_used", "s_used", "bars_long_used", "hooks_used"),
    groups=fields.GROUPS
    | {"shear_ok": ["shear"], "bending_ok": ["flexure", "minimum"]}
    | {"anchorage_ok": ["anchorage"], "long_ok": ["longitudinal"]},
    assumptions=(
        "The footing is rigid and of normalweight concrete, with the wall along its center and "
        "the transverse bars lowest. It is not for a retaining wall.",
        "It is checked as structural plain concrete where it has no transverse bars, or where "
        "those fail and plain concrete passes with no earthquake load.",
        "Forces are for 1 ft (1 m) of wall. Passive pressure is not counted.",
    ),
    signs="Axial load is positive downward. A shear adds to the moment at the base, whatever its "
    "sign.",
    not_checked=("settlement", "frost depth", "the wall's bearing and dowels", "seismic detailing"),
)
