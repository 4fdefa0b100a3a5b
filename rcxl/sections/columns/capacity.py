"""A column's strength at a load. The search is in `surface`; the steps check the state it finds."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import columns, flexure
from rcxl.aci318.materials import CRUSHING_STRAIN, beta1, steel_modulus
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, STRESS, Clause, Code, Unit
from rcxl.core.flow import aside, solved, when, writing
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    maximum,
    minimum,
    negate,
    plain,
    remark,
    require,
    sqrt,
    untraced,
    where,
)
from rcxl.core.provision import TRACING, after, preceded, step
from rcxl.core.terms import Term, lift
from rcxl.sections.columns import stepwise
from rcxl.sections.columns.column import Column
from rcxl.sections.columns.surface import (
    Bent,
    Forces,
    Sections,
    at_load,
    bar_stress,
    in_chunks,
    on_ray,
)
from rcxl.sections.roots import Floats

NOMINAL = Clause("22.4.1.1", aci11="10.3.1")
_DEGREES = Unit("angle", "°", "°")


class State(NamedTuple):
    """A section at its nominal strength, in the code's units."""

    Pn: Values
    Mnx: Values
    Mny: Values
    eps_t: Values


class Axis(NamedTuple):
    """A neutral axis that was solved for, in the units of `surface`."""

    angle: Values
    """To the x axis, in degrees."""
    c: Values
    dt: Values
    block: Forces
    """The area of the stress block, and its first moments."""
    bars: Forces


def nominal(sections: Sections, tilt: Floats, c: Floats) -> tuple[Floats, ...]:
    """The parts of a State, with no steps."""
    bent, code = Bent(sections, tilt), sections.code
    P, Mx, My = bent.forces(c)
    return P / code.per_force, Mx / code.per_moment, My / code.per_moment, bent.strain(c)


def _geometry(sections: Sections, tilt: Floats, c: Floats) -> tuple[Floats, ...]:
    bent, a = Bent(sections, tilt), sections.beta * c
    bars = np.array([bent.depths, sections.x, sections.y, bent.displaced(a, bent.depths)]).T
    return *bent.block(a), np.degrees(np.arctan2(bent.sin, bent.cos)), bent.dt, bars


def _axis(sections: Sections, tilt: Floats, c: Floats) -> tuple[Floats, ...]:
    bent = Bent(sections, tilt)
    angle = np.degrees(np.arctan2(bent.sin, bent.cos)).round(12)
    return angle, bent.dt, *bent.block(sections.beta * c), *bent.of_bars(c)


def _named(Pn: Values, Mnx: Values, Mny: Values, eps_t: Values) -> State:
    return State(
        step(Pn, "Pn", "Nominal axial strength", FORCE, NOMINAL),
        step(Mnx, "Mnx", "Nominal moment about x", MOMENT, NOMINAL),
        step(Mny, "Mny", "Nominal moment about y", MOMENT, NOMINAL),
        step(eps_t, "εt", "Tensile strain in the farthest bar", clause=flexure.STRAINS),
    )


def _listed_state(sections: Sections, tilt: Values, c: Values) -> State:
    with aside("Forces at that axis"):
        found = nominal(sections, tilt, c)
    return _named(*found)


def state(column: Column, tilt: Values, c: Values, code: Code, why: str = "") -> State:
    """The forces at a neutral axis. `why` tells the reader how that axis was chosen."""
    if writing():
        return _listed_state(stepwise.Listed(column, code, about_x=type(tilt) is float), tilt, c)
    if not TRACING.get():
        return State(*in_chunks(nominal, column, code, tilt, c))
    area, Sx, Sy, angle, dt, bars = in_chunks(_geometry, column, code, tilt, c)
    cage, fc, fy, _ = column
    inclined, Es = 0 < tilt < 1, steel_modulus(code)
    solved = remark(lift(c), why)
    if inclined:
        angle = step(
            angle, "θ", "Angle of the neutral axis to the x axis, which runs along b", _DEGREES
        )
        solved = after(
            remark(solved, "depths run from the crushed corner, square to the axis"), angle
        )
    c = step(solved, "c", "Depth of the neutral axis", LENGTH, flexure.EQUILIBRIUM)
    a = beta1(fc, code) * c
    width, depth = (cage.h, cage.b) if tilt == 1 else (cage.b, cage.h)
    a = a if inclined or a < depth else minimum(a, depth)
    a = step(after(a, c), "a", "Depth of the stress block", LENGTH, flexure.STRESS_BLOCK)
    if inclined or cage.circle:
        outline = "the part of the section that lies within the depth a"
        Ac, arms = after(remark(lift(area), outline), a), [Sx / area, Sy / area]
    else:
        Ac, arms, dt = width * a, [(depth - a) / 2] * 2, depth - cage.d_c
    Ac = step(Ac, "Ac", "Area of the stress block", AREA)
    Cc = 0.85 * fc * Ac / code.per_force
    Pn = Cc = step(Cc, "Cc", "Compression in the concrete", FORCE, flexure.STRESS_BLOCK)
    title = "From the section's centre to the block's, along "
    Mx = Cc * step(arms[0], "yc", title + "h", LENGTH)
    My = Cc * step(arms[1], "xc", title + "b", LENGTH)

    layers: dict[float, list[Floats]] = {}
    for bar in sorted(bars, key=lambda bar: bar[0]):
        layers.setdefault(round(bar[0], 7), []).append(bar)
    Ab = step(cage.A_st / cage.n, "Ab", "Area of one bar", AREA)
    for place, layer in enumerate(layers.values(), 1):
        d, x, y, inside = (float(mean) for mean in np.mean(layer, axis=0))
        these = f"{len(layer)} bars" if len(layer) > 1 else "1 bar"
        title = f"Stress in layer {place}: {these} at a depth of {d:.5g} {code.unit(LENGTH)}"
        fs = step(bar_stress(c, d, fy, Es), f"fs{place}", title, STRESS, flexure.STEEL_STRESS)
        if inside > 0:
            part = "the part of each bar in the block displaces concrete"
            fs = remark(
                fs - lift(inside) * 0.85 * fc, part if inside < 1 else "less displaced concrete"
            )
        force = len(layer) * Ab * fs / code.per_force
        force = step(force, f"F{place}", f"Force in layer {place}, positive in compression", FORCE)
        Pn = Pn + force
        Mx, My = _with_couple(Mx, force, y), _with_couple(My, force, x)

    if abs(plain(Pn)) < 1e-10 * plain(Cc):
        Pn = Term(0, Pn.op, Pn.args)  # in pure bending, all that is left is rounding
    lever = code.per_moment / code.per_force
    dt = step(dt, "dt", "Depth to the farthest bar", LENGTH)
    eps_t = CRUSHING_STRAIN * (dt - c) / c
    found = _named(Pn, Mx / lever, My / lever, eps_t)
    return found._replace(Mnx=found.Mnx if tilt < 1 else 0.0, Mny=found.Mny if tilt > 0 else 0.0)


def summed_state(column: Column, axis: Axis, code: Code) -> State:
    """In a few steps for any number of bars, whose forces are summed."""
    angle, c, dt, block, bars = axis
    angle = step(solved(angle), "θ", "Angle of the neutral axis to the x axis", _DEGREES)
    title = "Neutral axis depth, where the forces match the load's direction"
    c = step(preceded(solved(c), angle), "c", title, LENGTH, flexure.EQUILIBRIUM)
    a = step(beta1(column.fc, code) * c, "a", "Stress block depth", LENGTH, flexure.STRESS_BLOCK)
    Ac = step(preceded(solved(block.P), a), "Ac", "Area of the section within the depth a", AREA)
    Cc = 0.85 * column.fc * Ac / code.per_force
    Cc = step(Cc, "Cc", "Compression in the concrete", FORCE, flexure.STRESS_BLOCK)
    title = "Sum of the bar forces, less displaced concrete"
    Fs = step(solved(bars.P / code.per_force), "ΣFs", title, FORCE, flexure.STEEL_STRESS)
    moments = []
    for x, y, first, couple in (("x", "y", block.Mx, bars.Mx), ("y", "x", block.My, bars.My)):
        arm = step(solved(first / block.P), f"{y}c", f"Lever arm of Cc about {x}", LENGTH)
        title = f"Moment of the bar forces about {x}"
        couple = step(solved(couple / code.per_moment), f"Ms{x},n", title, MOMENT)
        moments.append(Cc * arm / (code.per_moment / code.per_force) + couple)
    dt = step(solved(dt), "dt", "Depth to the farthest bar", LENGTH)
    return _named(Cc + Fs, moments[0], moments[1], CRUSHING_STRAIN * (dt - c) / c)


def _phi(column: Column, found: State, code: Code) -> Values:
    """φ, which the steps reach after the forces."""
    return preceded(flexure.phi(found.eps_t, column.fy, code, column.spiral), *found)


def _with_couple(moment: Values, force: Values, arm: float) -> Values:
    if abs(arm) < 1e-12:
        return moment
    return moment + force * arm if arm > 0 else moment - force * -arm


def _design(phi: Values, strength: Values, symbol: str, unit: Unit) -> Values:
    title = "Design axial strength" if unit is FORCE else "Design moment strength"
    return step(phi * strength, symbol, title, unit, columns.DESIGN_STRENGTH)


def _resultant(x: Values, y: Values, symbol: str, title: str) -> Values:
    both = step(sqrt(x**2 + y**2), symbol, title, MOMENT)
    return where(plain(y) == 0, abs(x), where(plain(x) == 0, abs(y), both))


def design_moment(column: Column, Pu: Values, code: Code) -> Values:
    """φMn about x, where φPn is Pu."""
    cap, tension = column.axial_cap(code), column.tensile_strength(code)
    require(
        at_least(cap, Pu),
        "Pu = {Pu} {force} is above the axial strength φPn,max = {cap} {force} ({code} {clause})",
        Pu=Pu,
        cap=cap,
        clause=columns.AXIAL_CAP,
    )
    require(
        at_least(tension, -Pu),
        "Pu = {Pu} {force} is more tension than the bars can carry, φ·fy·Ast = {most} {force}",
        Pu=Pu,
        most=tension,
    )
    if writing():
        c = stepwise.at_load(stepwise.Listed(column, code, about_x=True), Pu * code.per_force)
    else:
        (c,) = in_chunks(at_load, column, code, plain(Pu) * code.per_force, 0.0)
    found = state(column, 0.0, c, code, "found so that φPn = Pu")
    phi = _phi(column, found, code)
    checked = after(phi, cap, _design(phi, found.Pn, "φPn", FORCE))
    moment = _design(checked, found.Mnx, "φMn", MOMENT)
    spent = remark(after(0.0, tension), "the tension takes all the strength of the bars")
    return where(
        plain(at_least(-Pu, tension)), step(spent, "φMn", "Design moment strength", MOMENT), moment
    )


@lru_cache(maxsize=512)
def _remembered(column: Column, code: Code, *load: float) -> tuple[Values, ...]:
    """A sheet asks for a member's design, results and steps, which all solve the same loads."""
    return in_chunks(on_ray, column, code, *load)


def _along(
    column: Column, found: State, Pu: Values, Mu: Values, by_load: Values, code: Code
) -> tuple[Values, ...]:
    """The ratio, φ, φPn and φMn. The ratio of the loads is that of the moments, and the one with
    the larger terms is the more precise.
    """
    phi = _phi(column, found, code)
    Mn = _resultant(found.Mnx, found.Mny, "Mn", "Resultant of the nominal moments")
    phi_Pn, phi_Mn = _design(phi, found.Pn, "φPn", FORCE), _design(phi, Mn, "φMn", MOMENT)
    return where(by_load, Pu, Mu) / where(by_load, phi_Pn, phi_Mn), phi, phi_Pn, phi_Mn


def _named_ratio(value: Values) -> Values:
    return step(value + 0.0, "ratio", "Demand over capacity", clause=columns.DESIGN_STRENGTH)


def worked_ratio(
    column: Column, load: Forces, known: Values, axis: Axis, has_axis: Values, code: Code
) -> Values:
    """A ratio that is `known` from `shared_surface`, after the steps that give it."""
    Pu, Mux, Muy = load
    Mu = _resultant(Mux, Muy, "Mu", "Resultant of the factored moments")
    axial = where(Pu < 0, -Pu / column.tensile_strength(code), Pu / column.axial_cap(code), QUIET)

    def at_axis() -> Values:
        by_load = abs(plain(Pu) * plain(column.cage.h) * code.per_force) > (
            10 * plain(Mu) * code.per_moment
        )
        along, _, *strengths = _along(
            column, summed_state(column, axis, code), Pu, Mu, by_load, code
        )
        title = "Margin for the precision of the neutral axis"
        margin = step(solved(known / plain(along)), "margin", title)
        return margin * preceded(along, Mu, *strengths)

    title = "D/C ratio from the interaction surface"
    read = step(preceded(solved(known), Mu), "ratio,s", title)
    found = when(has_axis, at_axis, where(known > plain(axial) * (1 + 1e-12), read, axial, QUIET))
    return _named_ratio(preceded(found, Pu, Mux, Muy))


def ratio(
    column: Column, Pu: Values, Mux: Values, Muy: Values, code: Code, *, summed: bool = False
) -> Values:
    """Demand over capacity, along the ray from the origin through the load.

    Its steps list the bars layer by layer, unless they are `summed`.
    """
    cage, lever = column.cage, code.per_moment / code.per_force
    Mu = _resultant(Mux, Muy, "Mu", "Resultant of the factored moments")
    P = plain(Pu)
    Mx = where(cage.circle, plain(Mu), abs(plain(Mux))) * lever
    My = where(cage.circle, 0.0, abs(plain(Muy))) * lever
    bending = Mx / plain(cage.h) + My / plain(cage.b)
    # The axial cap governs well beyond an eccentricity of 1%, which plain formulas rely on.
    axial = bending <= (where(P > 0, 0.01, 1e-6) if writing() else 1e-9) * abs(P)
    capped = Pu / column.axial_cap(code)
    result = where(P < 0, -Pu / column.tensile_strength(code), capped)
    result = remark(result, "the moment is too small to matter", axial & (bending > 0))
    if anywhere(negate(axial)):
        # Rows that need no search are given pure bending, which is quick, and is then discarded.
        size = where(axial, 1.0, abs(P) + bending)
        load = [where(axial, idle, part / size) for idle, part in ((0.0, P), (1.0, Mx), (0.0, My))]
        if writing():
            tilt, c = stepwise.on_ray(stepwise.Listed(column, code, cage.circle is True), *load)
        elif summed and np.ndarray not in map(type, (*cage, *column[1:], *load)):
            tilt, c = _remembered(untraced(column), code, *load)
        else:
            tilt, c = in_chunks(on_ray, column, code, *load)
        why = "found so that the section's forces are in proportion to the load"
        if summed and TRACING.get():
            angle, dt, *parts = in_chunks(_axis, column, code, tilt, c)
            axis = Axis(angle, c, dt, Forces(*parts[:3]), Forces(*parts[3:]))
            found = summed_state(column, axis, code)
        else:
            found = state(column, tilt, c, code, why)
        along, phi, phi_Pn, phi_Mn = _along(column, found, Pu, Mu, abs(P) > 10 * bending, code)
        grown = plain(along) * plain(phi)
        miss = abs(grown * plain(found.Pn) - P)
        miss += abs(grown * plain(found.Mnx) * lever - Mx) / plain(cage.h)
        miss += abs(grown * plain(found.Mny) * lever - My) / plain(cage.b)
        close = miss <= (1e-4 if writing() else 1e-6) * size
        if writing():  # where the cap governs by a wide margin, the axis matters little
            close = close | (along * (1 + 20 * miss / size) < capped)
        require(where(axial, True, close), "no neutral axis was found for this load")
        along = after(along, *(Pu, Mu) * summed, phi_Pn, phi_Mn)
        result = where(axial, result, where(P > 0, maximum(along, capped), along), QUIET)
    return _named_ratio(result)


def ratio_either_way(
    column: Column,
    Pu: Values,
    Mux: Values,
    Muy: Values,
    either: Values,
    code: Code,
    *,
    summed: bool = False,
) -> Values:
    """Where `either` holds, a ring is also tried with two bars astride the extreme fibre."""
    first, either = ratio(column, Pu, Mux, Muy, code, summed=summed), either & column.cage.circle
    if not anywhere(either):
        return first
    ring = column.cage._replace(circle=writing() or column.cage.circle, turned=0.5)
    work = partial(ratio, column._replace(cage=ring), Pu, Mux, Muy, code, summed=summed)
    with aside("With the ring turned"):
        second = when(either, work, first) if writing() else work()
    why = ("the ring is weaker turned by half its pitch", "turning the ring does not weaken it")
    return where(plain(either) & (plain(second) > plain(first)), second, first, why)
