"""Spread footings: their stability, their bars, and the column's dowels."""

from rcxl.core.code import AREA, LENGTH, Clause, Code, Unit
from rcxl.core.ops import Values, maximum, minimum
from rcxl.core.provision import provision

PRESSURE = Unit("pressure", "ksf", "kPa")

BASE_AREA = Clause("13.3.1.1", aci11="15.2.2")
LEAST_DEPTH = Clause("13.3.1.2", aci11="15.7")
MOMENT_SECTION = Clause("13.2.7.1", aci11="15.4.2")
SHEAR_SECTION = Clause("13.2.7.2", aci11="15.5.2")
ANCHORAGE = Clause("13.2.8", aci11="15.6")
BAND = Clause("13.3.3.3", aci11="15.4.4.2")
DOWELS = Clause("16.3.4.1", aci11="15.8.2.1")
DOWEL_ANCHORAGE = Clause("16.3.1.2", aci11="15.8.1.2")
SPACING = Clause("7.7.2.3", aci11="10.5.4")


def safety_factor(dead: float) -> float:
    """Against overturning and sliding. A factor of 0.6 on the dead load serves in its place."""
    return 1.5 if dead == 1 else 1.0


def least_depth(code: Code) -> float:
    return code.pick(us=6.0, si=150.0)


def ground_cover(code: Code) -> float:
    return code.pick(us=3.0, si=75.0)


@provision(SPACING, "s,max", LENGTH)
def greatest_spacing(h: Values, code: Code) -> Values:
    """Maximum bar spacing."""
    return minimum(3 * h, code.pick(us=18, si=450))


@provision(BAND, "γs")
def band_share(short: Values, long: Values) -> Values:
    """Fraction of the short bars in the central band."""
    return 2 / (long / short + 1)


@provision(DOWELS, "As,min", AREA)
def dowel_steel(Pu: Values, phi_Bn: Values, Ag: Values, fy: Values, code: Code) -> Values:
    """Minimum dowel area, with any load beyond the bearing strength."""
    usable = minimum(fy, code.pick(us=80_000, si=550))
    return maximum(0.005 * Ag, (Pu - phi_Bn) * code.per_force / (0.65 * usable))
