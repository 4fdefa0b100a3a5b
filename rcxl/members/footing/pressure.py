"""The soil's pressure under a rigid rectangle, and the forces that it causes.

The pressure is a plane, cut off where it would be tension. L and c1 run in direction 1, and M1
makes the pressure vary along L. The column stands at the center.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rcxl.aci318.footings import MOMENT_SECTION, PRESSURE, SHEAR_SECTION
from rcxl.core.code import FORCE, LENGTH, MOMENT, Code
from rcxl.core.flow import rounds, select, solved
from rcxl.core.ops import QUIET, Values, anywhere, maximum, minimum, plain, where
from rcxl.core.provision import preceded, step
from rcxl.sections.checks import NO_CAPACITY

_TINY = 1e-12
_LIFTED = "part of the base has lifted, and the plane of pressure is found by equilibrium"


class Plan(NamedTuple):
    L: Values
    B: Values
    c1: Values
    c2: Values


class Plane(NamedTuple):
    """q0 − k1·u − k2·v times the mean pressure, on a unit square from its heaviest corner."""

    q0: Values
    k1: Values
    k2: Values

    def _contact(self, U: Values, V: Values) -> Sequence[Values]:
        """∫ of 1, u, v, u², u·v and v² over the part of U by V that bears.

        That is a rectangle and then a trapezoid, over which Simpson's rule is exact.
        """
        q0, k1, k2 = self.q0, maximum(self.k1, _TINY), maximum(self.k2, _TINY)
        start, end = (minimum(maximum(q / k1, 0.0), U) for q in (q0 - k2 * V, q0))
        near, far = (minimum(maximum((q0 - k1 * u) / k2, 0.0), V) for u in (start, end))
        area, sixth = V * start, (end - start) / 6
        sums = [area, area * start / 2, area * V / 2]
        sums += [sums[1] * start * 2 / 3, sums[1] * V / 2, sums[2] * V * 2 / 3]
        middle = (start + end) / 2, (near + far) / 2, 4 * sixth
        for u, v, weight in ((start, near, sixth), middle, (end, far, sixth)):
            strip = weight * v
            along, across = strip * u, strip * v / 2
            parts = strip, along, across, along * u, across * u, across * v * 2 / 3
            sums = [total + part for total, part in zip(sums, parts, strict=True)]
        return sums

    def load(self, U: Values, V: Values = 1.0) -> tuple[Values, Values]:
        """The force on U by V, and its moment about the line u = U."""
        A, Su, Sv, Iuu, Iuv, _ = self._contact(U, V)
        force = self.q0 * A - self.k1 * Su - self.k2 * Sv
        return force, force * U - (self.q0 * Su - self.k1 * Iuu - self.k2 * Iuv)

    def improved(self, u: Values, v: Values) -> "Plane":
        """Newton's step: the plane whose resultant is at u, v, if the contact stays as it is."""
        A, Su, Sv, Iuu, Iuv, Ivv = self._contact(1.0, 1.0)
        uc, vc = Su / A, Sv / A
        Iuu, Iuv, Ivv = Iuu - Su * uc, Iuv - Su * vc, Ivv - Sv * vc
        determinant = Iuu * Ivv - Iuv * Iuv
        k1 = ((uc - u) * Ivv - (vc - v) * Iuv) / determinant
        k2 = ((vc - v) * Iuu - (uc - u) * Iuv) / determinant
        return Plane(1 / A + k1 * uc + k2 * vc, k1, k2)


def _plane(e1: Values, e2: Values) -> Plane:
    """For eccentricities as shares of the sides. The first guess is exact if either is 0 or both
    pass a quarter, and six rounds reach any other.
    """
    e1, e2 = minimum(e1, 0.4999), minimum(e2, 0.4999)
    slopes = (
        where(6 * e > 1, 1 / (1.5 - 3 * e), 12 * e / (1 + 6 * e)) * (1 - minimum(other, 0.25))
        for e, other in ((e1, e2), (e2, e1))
    )
    plane, change = Plane(1.0, *slopes), 1.0
    for done in rounds(lambda: change > 1e-7, 6, "rounds to find the contact"):  # noqa: B023
        last, plane = plane, plane.improved(0.5 - e1, 0.5 - e2)
        change = abs(plane.q0 / last.q0 - 1) * (done < 50)
    return plane


class Cantilever(NamedTuple):
    """Over the whole width. `Mu_top` is what the weights hang on the lighter side."""

    Mu: Values
    Vu: Values
    Mu_top: Values


class Bearing:
    """One load on the soil. `w` is the weight of the footing and of what lies on it, as a pressure.

    Pressures are net of `w`, which therefore matters only once part of the base lifts.
    """

    def __init__(
        self, plan: Plan, P: Values, M1: Values, M2: Values, w: Values, code: Code
    ) -> None:
        self.plan, self.P, self.w, self.moments = plan, P, w, (abs(M1), abs(M2))
        self.scale = scale = code.per_moment / code.per_force
        self.area = area = plan.L * plan.B / scale**2
        self.mean = step(P / area, "q,mean", "Mean net pressure", PRESSURE)
        self.rises = [
            self._rise(mark, M, side)
            for mark, M, side in zip("12", self.moments, plan[:2], strict=True)
        ]
        total = step(P + w * area, "R", "Total load on the soil", FORCE)
        self.total = where(total > _TINY, total, _TINY, QUIET)
        e1, e2 = (M * scale / (self.total * x) for M, x in zip(self.moments, plan[:2], strict=True))
        ratio, why = 2 * where(e1 >= e2, e1, e2, QUIET), ("", "net uplift on the soil")
        self.overturning = where(total > _TINY, ratio, NO_CAPACITY, why)
        self._shares = [
            step(e, f"e{way}/{side}", f"Eccentricity over the side, direction {way}")
            for e, way, side in zip((e1, e2), "12", "LB", strict=True)
        ]
        e1, e2 = plain(e1), plain(e2)
        self.lifts = 6 * (e1 + e2) > 1 + 1e-9
        self.plane = Plane(1 + 6 * (e1 + e2), 12 * e1, 12 * e2)
        if anywhere(self.lifts):
            self.plane = select(self.lifts, _plane(e1, e2), self.plane)

    def _rise(self, mark: str, M: Values, side: Values) -> Values:
        title = f"Edge pressure from the moment, direction {mark}"
        rise = step(6 * M * self.scale / (self.area * side), f"Δq{mark}", title, PRESSURE)
        return where(M > 0, rise, 0, QUIET)

    def _either(self, lifted: Values, whole: Values) -> Values:
        return where(self.lifts, lifted, whole, (_LIFTED, ""))

    def _lifted(self, value: Values, symbol: str, what: str) -> Values:
        """A share that follows from the plane of pressure."""
        return step(preceded(solved(value), *self._shares), symbol, f"{what}, with partial contact")

    def greatest(self) -> Values:
        peak = (
            self.total / self.area * self._lifted(self.plane.q0, "kq", "Peak over mean pressure")
            - self.w
        )
        q = self._either(peak, self.mean + self.rises[0] + self.rises[1])
        return step(q, "q,max", "Maximum net soil pressure", PRESSURE)

    def least(self) -> Values:
        q = self._either(0 - self.w, self.mean - self.rises[0] - self.rises[1])
        return step(q, "q,min", "Minimum net soil pressure", PRESSURE)

    def cantilever(self, way: int, d: Values) -> Cantilever:
        """For the bars that run in direction `way`, which is 1 or 2."""
        L, B, c1, c2 = self.plan
        side, width, column = (L, B, c1) if way == 1 else (B, L, c2)
        mean, rise, scale = self.mean, self.rises[way - 1], self.scale
        a = step((side - column) / 2, f"a{way}", "Cantilever length", LENGTH)
        beyond = maximum(a - d, 0)
        grip = width * a**2 / (2 * scale**3)
        tilt = where(rise > 0, rise * (1 - 2 * a / (3 * side)), 0, QUIET)
        Mu, Mu_top = (mean + tilt) * grip, (tilt - mean) * grip
        Vu = (mean + where(rise > 0, rise * (1 - beyond / side), 0, QUIET)) * width * beyond
        Vu = Vu / scale**2
        if anywhere(self.lifts):
            q0, k1, k2 = self.plane
            plane, u = self.plane if way == 1 else Plane(q0, k2, k1), plain(a / side)
            couple, weight = self.total * side / scale, self.w * grip
            km = self._lifted(
                plane.load(u)[1], "km", "Soil moment at the face over R times the side"
            )
            Mu = self._either(couple * km - weight, Mu)
            kv = plane.load(plain(beyond / side))[0]
            shear = self.total * self._lifted(kv, "kv", "Share of R beyond the critical section")
            Vu = self._either(shear - self.w * width * beyond / scale**2, Vu)
            kt = self._lifted(
                plane.load(1 - u)[1] + u - 0.5, "kt", "Moment factor for the light side"
            )
            light = couple * kt - self.moments[way - 1]
            Mu_top = self._either(weight - light, Mu_top)
        title = f"Negative moment, direction {way}"
        return Cantilever(
            step(Mu, f"Mu{way}", f"Factored moment, direction {way}", MOMENT, MOMENT_SECTION),
            step(Vu, f"Vu{way}", f"One-way shear, direction {way}", FORCE, SHEAR_SECTION),
            step(maximum(Mu_top, 0), f"Mu{way},top", title, MOMENT),
        )

    def punching(self, d: Values) -> Values:
        """The column's load, less the pressure within d / 2 of its faces."""
        L, B, c1, c2 = self.plan
        b1, b2 = minimum(c1 + d, L), minimum(c2 + d, B)
        inside = b1 * b2 / self.scale**2
        Vu = self.P - self.mean * inside
        if anywhere(self.lifts):
            (q0, k1, k2), U, V = self.plane, plain(b1 / L), plain(b2 / B)
            share = Plane(q0 - k1 * (1 - U) / 2 - k2 * (1 - V) / 2, k1, k2).load(U, V)[0]
            share = self._lifted(share, "kp", "Share of R within the critical perimeter")
            Vu = self._either(self.P - self.total * share + self.w * inside, Vu)
        return step(Vu, "Vu,p", "Shear on the critical perimeter", FORCE, SHEAR_SECTION)
