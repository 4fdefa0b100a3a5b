"""A column's design moment about one axis, with slenderness. The check and the search share it."""

from functools import partial
from typing import NamedTuple

from rcxl.aci318 import slenderness
from rcxl.aci318.stiffness import concrete_modulus
from rcxl.core.code import Code
from rcxl.core.flow import unchecked
from rcxl.core.ops import QUIET, Values, anywhere, at_least, negate, plain, where
from rcxl.core.provision import preceded, step
from rcxl.sections.columns import buckling
from rcxl.sections.columns.column import Cage

_NEARLY = 1 - 1e-6


class Ends(NamedTuple):
    """End moments, of the same sign in single curvature. Either may be the larger.

    Where the story `sways` they include that, and `first_order` is the larger one without it.
    """

    M2: Values
    M1: Values
    sways: Values = False
    first_order: Values = 0.0


class Strut(NamedTuple):
    """The column as it buckles about one axis, with its ends held against sway."""

    depth: Values
    klu_r: Values
    Pc: Values
    axis: str = ""


class DesignMoment(NamedTuple):
    """`Mc` means nothing unless the column is `stable`."""

    Mc: Values
    first_order: Values
    slender: Values = False
    stable: Values = True

    @property
    def most(self) -> Values:
        return slenderness.MOST_SECOND_ORDER * self.first_order


def strut(
    cage: Cage, fc: Values, *, lu: Values, k: Values, beta_d: Values, code: Code, axis: str = ""
) -> Strut:
    """About x. For y, transpose the cage. The steps are marked with the `axis`."""
    named = partial(buckling.about, axis)
    Ig, Ise = named(buckling.gross_inertia(*cage[:3])), named(buckling.steel_inertia(cage))
    Ec = concrete_modulus(fc, float("nan"), code)
    EI = named(slenderness.effective_stiffness(Ec, Ig, Ise, beta_d, code))
    klu_r = step(
        k * lu / named(buckling.gyration(cage.h, cage.circle)), "k·lu/r", "Slenderness ratio"
    )
    return Strut(cage.h, named(klu_r), named(slenderness.critical_load(EI, k, lu)), axis)


def short_of(P: Values, most: Values) -> Values:
    """The load, held just below that at which a magnifier has no value."""
    return where(plain(P) < _NEARLY * plain(most), P, _NEARLY * most, QUIET)


def design_moment(
    Pu: Values, ends: Ends, column: Strut, magnify: Values, code: Code
) -> DesignMoment:
    """The larger end moment, magnified where `magnify` holds and the column is slender or sways."""
    M2, M1 = ends[:2]
    larger = slenderness.larger_end(M1, M2)
    if not anywhere(magnify):
        return DesignMoment(larger, larger)
    named = partial(buckling.about, column.axis)
    ratio = named(slenderness.end_ratio(M1, M2, plain(M1) * plain(M2) >= 0, code))
    limit = named(slenderness.slenderness_limit(ratio, False, code))
    slender = magnify & (ends.sways | negate(plain(at_least(limit, column.klu_r))))
    if not anywhere(slender):
        return DesignMoment(preceded(larger, column.klu_r, limit), larger)
    most = slenderness.STIFFNESS_FACTOR * column.Pc
    first = where(ends.sways, ends.first_order, larger, QUIET)
    Cm = named(slenderness.moment_factor(ratio, False, code))
    Mc, first = unchecked(
        lambda: buckling.magnified_moment(
            short_of(Pu, most), larger, Cm, first, column.depth, column.Pc, code, column.axis
        )
    )
    stable = negate(slender) | plain(at_least(most, Pu))
    Mc = where(slender, Mc, larger, QUIET)
    Mc = where(ends.sways, preceded(Mc, column.klu_r), preceded(Mc, column.klu_r, limit), QUIET)
    return DesignMoment(where(magnify, Mc, larger, QUIET), first, slender, stable)
