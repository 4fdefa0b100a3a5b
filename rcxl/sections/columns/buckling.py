"""A column as a member: its effective length, its stiffness and its magnified moment."""

from functools import partial
from math import pi
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import slenderness
from rcxl.core.code import INERTIA, LENGTH, MOMENT, Code
from rcxl.core.flow import writing
from rcxl.core.ops import QUIET, Values, at_least, maximum, plain, sqrt, where
from rcxl.core.provision import after, step
from rcxl.sections.columns.column import Cage
from rcxl.sections.roots import Floats, bisected, find_roots

EQUATIONS = (
    "with sway, x = π / k solves (ΨA·ΨB·x² − 36) / (6·(ΨA + ΨB)) = x / tan x",
    "braced, x = π / k solves ΨA·ΨB·x² / 4 + (ΨA + ΨB)·(1 − x / tan x) / 2 + 2·tan(x / 2) / x = 1",
)


def length_factor(psi_a: Values, psi_b: Values, sway: Values) -> Values:
    """The root of the alignment charts' equations, as a plain value.

    They are multiplied through by sin(π/k) and divided by (1 + ΨA)(1 + ΨB), which leaves no pole,
    even at a fixed or a pinned end. 1/k lies between 0 and 1 with sway, and 1 and 2 without.
    """
    psi_a, psi_b, sway = map(plain, (psi_a, psi_b, sway))
    if not writing():
        psi_a, psi_b, sway = np.broadcast_arrays(psi_a, psi_b, sway)
    fix_a, fix_b = 1 / (1 + psi_a), 1 / (1 + psi_b)
    pin_a, pin_b = psi_a * fix_a, psi_b * fix_b
    pinned, mixed, fixed = pin_a * pin_b, pin_a * fix_b + pin_b * fix_a, fix_a * fix_b

    def residual(inverse: Floats) -> Floats:
        x = pi * inverse
        sin, cos = np.sin(x), np.cos(x)
        swaying = (pinned * x * x - 36 * fixed) * sin / x - 6 * mixed * cos
        braced = mixed * (x * cos - sin) / 2 - (pinned * x * x / 4 - fixed) * sin
        return where(sway, swaying, braced - 4 * fixed * np.sin(x / 2) ** 2 / x)

    if writing():
        start = where(sway, 0.0, 1.0)
        inverse = bisected(lambda x: residual(x) < 0, start, start + 1, "Finding 1 / k")
        return np.floor(1e12 / inverse + 0.5) / 1e12
    low, one = np.where(sway, 0.0, 1.0), np.ones_like(fixed)
    with np.errstate(all="ignore"):
        inverse = find_roots(residual, (low, -one), (low + 1, one), low + 0.5, tolerance=0)
    return np.round(1 / inverse, 12)[()]


def about(axis: str, value: Values) -> Values:
    """A step with the axis in its symbol and its title, where there is an axis to name."""
    if not axis or getattr(value, "op", "") != "step":
        return value
    symbol, title, unit, clause = value.label
    mark = "," * (not symbol.isalpha() or len(symbol) > 2) + axis
    return step(value.args[0], symbol + mark, f"{title}, about {axis}", unit, clause)


def gyration(h: Values, circle: Values) -> Values:
    r = where(circle, h / 4, sqrt(h**2 / 12))
    return step(r, "r", "Radius of gyration of the gross section", LENGTH, slenderness.GYRATION)


def gross_inertia(b: Values, h: Values, circle: Values) -> Values:
    inertia = where(circle, pi * h**4 / 64, b * h**3 / 12)
    return step(inertia, "Ig", "Moment of inertia of the gross section", INERTIA)


def steel_inertia(cage: Cage) -> Values:
    """About x. A side's evenly spaced bars have the mean square arm y²·(m + 1) / (3·(m − 1))."""
    arm, side = cage.h / 2 - cage.d_c, cage.bars_h
    sides = 2 * side * (side + 1) / (3 * (side - 1))
    faces = cage.A_st / cage.n * arm**2 * (2 * (cage.bars_b - 2) + sides)
    inertia = where(cage.circle, cage.A_st * arm**2 / 2, faces, QUIET)
    return step(inertia, "Ise", "Moment of inertia of the bars about the center", INERTIA)


class Magnified(NamedTuple):
    Mc: Values
    first_order: Values
    """What the limit of 1.4 is measured from."""


def magnified_moment(
    Pu: Values,
    M2: Values,
    Cm: Values,
    first_order: Values,
    h: Values,
    Pc: Values,
    code: Code,
    axis: str = "",
) -> Magnified:
    """Mc from the larger end moment. `first_order` is that moment before any magnifier for sway."""
    named = partial(about, axis)
    least = named(slenderness.least_moment(Pu, h, code))
    uniform = step(1.0, "Cm", "Factor for a uniform moment, since the minimum moment governs")
    Cm = where(at_least(M2, least), Cm, named(uniform), QUIET)
    delta = named(slenderness.nonsway_magnifier(Pu, Pc, Cm))
    if axis:
        return Magnified(delta * maximum(M2, least), maximum(first_order, least))
    Mc = delta * step(maximum(M2, least), "M2,d", "End moment to magnify", MOMENT)
    first = step(maximum(first_order, least), "M", "First-order moment", MOMENT)
    within = slenderness.second_order_ratio(Mc, first)
    Mc = step(after(Mc, least, within), "Mc", "Magnified moment", MOMENT, slenderness.MAGNIFIED)
    return Magnified(Mc, first)
