"""The interaction diagram of a column about one axis, with its control points."""

from collections.abc import Sequence

import numpy as np

from rcxl.aci318 import columns, flexure
from rcxl.aci318.materials import CRUSHING_STRAIN, yield_strain
from rcxl.core.code import FORCE, LENGTH, MOMENT, NO_UNIT, Code
from rcxl.core.flow import counting, kept, select, tabulated, writing
from rcxl.core.ops import Values, minimum, plain, where
from rcxl.core.provision import after, step
from rcxl.sections.columns import stepwise
from rcxl.sections.columns.capacity import nominal, state
from rcxl.sections.columns.column import Column
from rcxl.sections.columns.surface import Bent, Sections, at_nominal_load, in_chunks

COLUMNS = {
    "point": NO_UNIT,
    "c": LENGTH,
    "eps_t": NO_UNIT,
    "phi": NO_UNIT,
    "Pn": FORCE,
    "Mn": MOMENT,
    "phi_Pn": FORCE,
    "phi_Mn": MOMENT,
}
OUTLINE_POINTS = 12


def _with_phi(sections: Sections, tilt: Values, c: Values) -> tuple[Values, ...]:
    return *nominal(sections, tilt, c), Bent(sections, tilt).phi(c)


def _strain_points(column: Column, tilt: Values, code: Code) -> dict[str, Values]:
    """The depth of the neutral axis at each control point that a strain defines."""
    dt = where(tilt > 0, column.cage.b, column.cage.h) - column.cage.d_c
    dt, yields = step(dt, "dt", "Depth to the farthest bar", LENGTH), yield_strain(column.fy, code)
    strains = {
        "zero tension": ("c0", 0),
        "half yield": ("c,half", yields / 2),
        "balanced": ("cb", yields),
        "tension-controlled": ("ctc", flexure.tension_controlled_strain(column.fy, code)),
    }
    return {
        name: step(
            CRUSHING_STRAIN * dt / (CRUSHING_STRAIN + strain),
            symbol,
            f'Depth of the neutral axis at the point "{name}"',
            LENGTH,
            flexure.STRAINS,
        )
        for name, (symbol, strain) in strains.items()
    }


def _between(
    column: Column, tilt: float, depths: Sequence[Values], loads: Sequence[Values], code: Code
) -> list[tuple[Values, ...]]:
    """c, εt, φ, Pn and Mn at each of the depths, and then at each of the loads."""
    (by_load,) = in_chunks(at_nominal_load, column, code, np.array(loads) * code.per_force, tilt)
    c = np.array([*depths, *by_load])
    Pn, Mnx, Mny, eps_t, phi = in_chunks(_with_phi, column, code, tilt, c)
    Pn[len(depths) :] = loads
    return np.array([c, eps_t, phi, Pn, Mny if tilt else Mnx]).T.tolist()


def _listed_between(
    column: Column, tilt: Values, depths: Sequence[Values], loads: Sequence[Values], code: Code
) -> list[tuple[Values, ...]]:
    """The same in plain formulas, where the section is turned so that it bends about x."""
    cage = column.cage
    cage = select(tilt > 0, cage.transposed(), cage)
    sections = stepwise.Listed(column._replace(cage=cage), code, True)
    forces = [load * code.per_force for load in loads]
    by_load, found = stepwise.at_nominal_loads(Bent(sections, 0.0), forces), []
    for c, load in tabulated(
        "Forces", zip([*depths, *by_load], [*[None] * len(depths), *loads], strict=True)
    ):
        Pn, Mn, _, eps_t, phi = _with_phi(sections, 0.0, c)
        found.append((c, eps_t, phi, Pn if load is None else load, Mn))
    return found


def _design_points(sections: Sections) -> tuple[Values, ...]:
    """φMn and φPn in turn, at depths that take in each corner of the design curve."""
    bent, fy, code = Bent(sections, 0.0), sections.column.fy, sections.code
    yields, ductile = yield_strain(fy, code), flexure.tension_controlled_strain(fy, code)
    depths = [share * bent.dt for share in (1.35, 1.15, 1.0)]
    depths += map(bent.depth_at, (yields / 2, yields, (yields + ductile) / 2, ductile))
    depths += [share * depths[-1] for share in (0.75, 0.5, 0.25)]
    found: list[Values] = []
    for c in depths:
        (P, M, _), phi = bent.forces(c), bent.phi(c)
        found += [phi * M / code.per_moment, phi * P / code.per_force]
    return tuple(found)


def outline(
    column: Column, code: Code, between: Sequence[tuple[Values, Values]] = ()
) -> list[tuple[Values, Values]]:
    """φMn about x and φPn at OUTLINE_POINTS, from the axial cap to pure tension, with no search.

    A plain sheet has the points `between` those two already.
    """
    if not between:
        found = in_chunks(_design_points, column, code)
        between = list(zip(found[::2], found[1::2], strict=True))
    cap, tension = plain(column.axial_cap(code)), plain(column.tensile_strength(code))
    return [(0.0, cap), *((M, minimum(P, cap)) for M, P in between), (0.0, -tension)]


def rows(column: Column, tilt: Values, points: Values, code: Code) -> list[list[Values]]:
    """The rows under COLUMNS. The steps give the two ends, and check the balanced point."""
    Po, cap, tension = (
        column.squash_load(code),
        column.axial_cap(code),
        column.tensile_strength(code),
    )
    phi_c, Pnt = plain(columns.phi_compression(column.spiral)), plain(tension) / flexure.PHI_TENSION
    by_strain = _strain_points(column, tilt, code)
    stride, places = (plain(Po) + Pnt) / (points + 1), counting(points, 40, "points")
    loads = [
        plain(cap) / phi_c,
        0.0,
        *(plain(Po) - minimum(n, points + 0.5) * stride for n in places),
    ]
    depths = [plain(c) for c in by_strain.values()]
    found = (_listed_between if writing() else _between)(column, tilt, depths, loads, code)
    names = [*by_strain, "axial cap", "pure bending", *[""] * len(places)]
    between = [
        [name, c, eps_t, phi, Pn, Mn, minimum(phi * Pn, plain(cap)), phi * Mn]
        for name, (c, eps_t, phi, Pn, Mn) in tabulated(
            "Design strengths", zip(names, found, strict=True)
        )
    ]
    there = [True] * (len(names) - len(places)) + [n <= points for n in places]

    last = -tension
    if not writing():
        balanced = state(
            column, tilt, plain(by_strain["balanced"]), code, 'at the point "balanced"'
        )
        last = after(last, *by_strain.values(), *balanced)
    ends = [
        ["pure compression", "", -CRUSHING_STRAIN, phi_c, Po, 0.0, cap, 0.0],
        ["pure tension", 0.0, "", flexure.PHI_TENSION, -Pnt, 0.0, last, 0.0],
    ]
    keys = [-row[0] for row in found]
    return [ends[0], *kept([*between, ends[1]], [*there, True], [*keys, 0.0])]
