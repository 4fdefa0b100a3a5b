"""The reinforcement that a corbel needs, the bars that give it, and its checks."""

from typing import Any

from rcxl.aci318 import corbels, flexure, interfaces, spacing
from rcxl.aci318.bars import Bars
from rcxl.aci318.shear import usable_yield
from rcxl.arguments.bars import aggregate_size, bars_of, group_of, offers, parts
from rcxl.core.code import AREA, FORCE, LENGTH, Code
from rcxl.core.flow import select
from rcxl.core.ops import Values, at_least, ceil, given, maximum, negate, plain, require, sqrt
from rcxl.core.provision import step
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.shared.beam_checks import cover_check
from rcxl.members.shared.fields import concrete_type
from rcxl.sections.bending.bar_trials import Offer
from rcxl.sections.bending.required_steel import balanced_ratio
from rcxl.sections.checks import Check, Verdict, limit


def required(m: Inputs, code: Code) -> dict[str, Values]:
    require(m.d < m.h, "d = {d} {length} is not less than h = {h} {length}", d=m.d, h=m.h)
    require(negate(m.h_edge > m.h), "h_edge = {e} {length} is more than h", e=m.h_edge)
    message = "A_bearing = {A} {area} is more than 2·av·b: it would pass the face of the support"
    require(negate(m.A_bearing > 2 * m.av * m.b * (1 + 1e-9)), message, A=m.A_bearing)
    scope = ", which is outside {code} {clause}: use a strut-and-tie model"
    message = "av = {av} {length} is more than d" + scope
    require(at_least(m.d, m.av), message, av=m.av, clause=corbels.SCOPE)
    Nuc, phi = corbels.restraint(m.Nuc, m.Vu, m.V_sustained, code), corbels.phi()
    message = "Nuc = {Nuc} {force} is more than Vu" + scope
    require(at_least(m.Vu, Nuc), message, Nuc=Nuc, clause=corbels.SCOPE)

    Mu = corbels.face_moment(m.Vu, Nuc, m.av, m.h, m.d, code)
    a = m.d - sqrt(maximum(m.d**2 - 2 * Mu * code.per_moment / (phi * 0.85 * m.fc * m.b), 0))
    a = step(a, "a", "Depth of the stress block", LENGTH, flexure.STRESS_BLOCK)
    Af = step(0.85 * m.fc * m.b * a / m.fy, "Af", "Reinforcement for Mu", AREA, corbels.FLEXURE)
    An = Nuc * code.per_force / (phi * m.fy)
    An = step(An, "An", "Reinforcement for Nuc", AREA, corbels.TENSION)
    mu = interfaces.friction_coefficient(m.surface, concrete_type(m.lightweight))
    Avf = m.Vu * code.per_force / (phi * mu * usable_yield(m.fy, code, "fy"))
    Avf = step(Avf, "Avf", "Shear-friction reinforcement", AREA, corbels.FRICTION)
    Asc = corbels.primary_steel(Af, Avf, An, m.b, m.d, m.fc, m.fy)
    areas = {"Af": Af, "An": An, "Avf": Avf, "Asc_req": Asc, "Ah_req": corbels.tie_steel(Asc, An)}
    return {"Nuc_design": Nuc, "Mu": Mu} | areas


def _tie(m: Inputs, code: Code) -> Bars:
    return bars_of(m.tie, code, ",tie", "one leg of a tie")


def _inner_width(m: Inputs, code: Code) -> Values:
    return step(m.b - 2 * (m.cover + _tie(m, code).db), "b,in", "Width within the ties", LENGTH)


def size(m: Inputs, code: Code) -> dict[str, Values]:
    """The smallest bars that leave room to weld them to an anchor bar, in one layer."""
    need, width = required(m, code), plain(_inner_width(m, code))
    best: Any = None
    for each in reversed(offers("", code)):
        n = maximum(ceil(plain(need["Asc_req"]) / each.area), 2.0)
        roomy = at_least(width, each.db + (n - 1) * (each.db + code.pick(us=2.0, si=50.0)))
        best = select(roomy, (n, *each[:3]), best) if best else (n, *each[:3])
    n, db, area, name = best
    bars = group_of(n, Offer(db, area, name, offered=True))
    return {"bars": bars, "n_ties": maximum(ceil(need["Ah_req"] / (2 * _tie(m, code).area)), 2)}


def check(m: Inputs, code: Code) -> Outcome:
    need, bars, tie = (
        required(m, code),
        bars_of(m.bars, code, "c", "the primary bars"),
        _tie(m, code),
    )
    Vn = corbels.shear_limit(m.av, m.b, m.d, m.fc, m.surface, concrete_type(m.lightweight), code)
    phi_Vn = step(corbels.phi() * Vn, "φVn,max", "Maximum design shear", FORCE, corbels.SHEAR_LIMIT)
    Ah = step(2 * m.n_ties * tie.area, "Ah", "Closed ties provided", AREA)
    s = step(2 * m.d / 3 / m.n_ties, "s", "Spacing of the ties", LENGTH, corbels.TIE_ZONE)
    aggregate = aggregate_size(m.aggregate, code)
    clear = spacing.clear_spacing(bars.db, aggregate, code)
    width = sum(each.n * each.db for each in parts(m.bars, code)) + (bars.n - 1) * clear
    width = step(width, "b,req", "Width of the primary bars, at the minimum spacing", LENGTH)
    gap = step(s - (bars.db + tie.db) / 2, "s,tie", "Clear spacing of the ties, provided", LENGTH)
    yields = balanced_ratio(m.fc, m.fy, code) * m.b * m.d
    yields = step(yields, "As,b", "Balanced reinforcement", AREA)
    bearing = interfaces.bearing_strength(m.A_bearing, m.A_bearing, m.fc, code)
    checks = [
        Check("shear", "Section size for shear", m.Vu, phi_Vn, FORCE, corbels.SHEAR_LIMIT),
        Check(
            "primary",
            "Primary tension reinforcement",
            need["Asc_req"],
            bars.area,
            AREA,
            corbels.PRIMARY,
        ),
        Check("ties", "Closed ties", need["Ah_req"], Ah, AREA, corbels.TIES),
        Check(
            "bearing",
            "Bearing",
            m.Vu,
            bearing,
            FORCE,
            interfaces.BEARING,
            applies=given(m.A_bearing),
        ),
        limit(
            "yielding", "Flexural reinforcement yields", need["Af"], yields, AREA, corbels.FLEXURE
        ),
        limit(
            "edge_depth",
            "Depth at the edge of the bearing",
            m.d / 2,
            m.h_edge,
            LENGTH,
            corbels.EDGE_DEPTH,
            applies=given(m.h_edge),
        ),
        limit(
            "fit",
            "Primary bars fit in one layer",
            width,
            _inner_width(m, code),
            LENGTH,
            spacing.CLEAR_SPACING,
        ),
        limit(
            "fit_ties",
            "Clear spacing of the ties",
            spacing.layer_gap(aggregate, code),
            gap,
            LENGTH,
            spacing.LAYERS,
        ),
        limit(
            "depth",
            "Room for cover above the primary bars",
            m.cover + bars.db / 2,
            m.h - m.d,
            LENGTH,
            spacing.COVER,
        ),
        cover_check(m.exposure, m.cover, 0.0, bars.db, code),
    ]
    omitted = {
        "bearing": negate(given(m.A_bearing)),
        "depth at the edge of the bearing": negate(given(m.h_edge)),
    }
    results = need | {"phi_Vn": phi_Vn, "Asc_prov": bars.area, "Ah_prov": Ah, "s": s}
    return Outcome(results, Verdict(checks, code), omitted)
