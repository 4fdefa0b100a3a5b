"""The bars and ties that a column may have, in order of their cost in place."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rcxl.aci318 import columns, torsion
from rcxl.aci318.bars import A615, METRIC, Size
from rcxl.core.code import Code
from rcxl.core.ops import Values, at_least
from rcxl.sections.bending.bar_search import take
from rcxl.sections.columns.column import Cage, gross_area, steel_limits
from rcxl.sections.columns.ties import fewest_legs, smallest_transverse
from rcxl.sections.columns.torsion import widest_bar_spacing
from rcxl.sections.roots import Floats

_MOST_ON_A_FACE = 40

# A cost is the area of straight bar that would cost as much. These are in inches.
_HANDLING = 0.15
"""Of each bar, with its splice, in in²."""
_TIE_RATE = 1.5
"""Bent steel over straight steel."""
_TIE_PIECE = 20.0
"""The hooks and the placing of a hoop or a cross-tie, as a further length of it."""
_WIDE_SPACING, _PER_WIDER_INCH = 14.0, 0.025
_UNEVEN = 0.05
"""For each time that one face's spacing goes into the other's, beyond the first."""
_ODD_RING, _SPARSE_RING = 0.12, 0.4


class Outline(NamedTuple):
    """What settles the cages that fit. The parts from `n` on are 0 unless they are fixed."""

    b: Values
    h: Values
    circle: Values
    spiral: Values
    cover: Values
    dagg: Values
    rho_max: Values
    twisted: Values
    n: Values
    bars_b: Values
    s: Values
    legs_h: Values
    legs_b: Values


class Candidates(NamedTuple):
    """A Cage without its outline, and the places of its sizes among those that are offered."""

    n: Values
    db: Values
    A_st: Values
    d_c: Values
    bars_b: Values
    bars_h: Values
    size: Values = 0
    tie: Values = 0

    def within(self, b: Values, h: Values, circle: Values) -> Cage:
        return Cage(b, h, circle, *self[:6])


def usual_bars(code: Code) -> tuple[Size, ...]:
    if code.si:
        return tuple(METRIC[db] for db in (16, 20, 25, 28, 32, 36))
    return tuple(A615[number] for number in range(5, 12))


def usual_ties(code: Code) -> tuple[Size, ...]:
    if code.si:
        return tuple(METRIC[db] for db in (10, 12, 14, 16))
    return tuple(A615[number] for number in (3, 4, 5))


def placed_cost(cage: Cage, tie: Size, spiral: bool, code: Code) -> Floats:
    """Of one outline's cages, with their ties at the widest spacing.

    A cage that is seldom drawn, with bars far apart or unevenly spread, counts as dearer.
    """
    inch = code.pick(us=1.0, si=25.4)
    cost = cage.A_st + cage.n * _HANDLING * inch**2
    b, h = (side - 2 * cage.d_c + cage.db + tie.db for side in (cage.b, cage.h))
    if cage.circle:
        length, pieces, widest = np.pi * h, 1, cage.spacing()
        unusual = _ODD_RING * (cage.n % 2) + _SPARSE_RING * (cage.n < 6)
    else:
        legs_h, legs_b = fewest_legs(cage, code)
        length, pieces = legs_h * h + legs_b * b, legs_h + legs_b - 3
        widest = np.maximum(*cage.face_spacings())
        unusual = _UNEVEN * (widest / cage.spacing() - 1)
    if not spiral:  # whose steel is the same for any bars
        s = columns.tie_spacing(cage.b, cage.h, cage.db, tie.db)
        cost = cost + _TIE_RATE * tie.area * (length + pieces * _TIE_PIECE * inch) / s
    return cost * (1 + unusual + _PER_WIDER_INCH * np.maximum(widest / inch - _WIDE_SPACING, 0))


def _layouts(one: Outline) -> tuple[Floats, Floats, Floats]:
    """The number of bars, and those along each face, which is like the opposite one."""
    if one.circle:
        n = np.arange(4.0, 4 * _MOST_ON_A_FACE)
        along_b = along_h = np.full_like(n, 2)
    else:
        counts = np.arange(2.0, _MOST_ON_A_FACE + 1)
        along_b, along_h = (grid.ravel() for grid in np.meshgrid(counts, counts))
        n = 2 * (along_b + along_h) - 4
    kept = (along_b >= one.legs_h) & (along_h >= one.legs_b)
    if one.n:
        kept &= n == one.n
    if one.bars_b:
        kept &= along_b == one.bars_b
    elif one.n and not one.n % 4:
        kept &= along_b == along_h
    return n[kept], along_b[kept], along_h[kept]


def _serves(tie: Size, size: Size, one: Outline, code: Code) -> bool:
    close = one.spiral or at_least(columns.tie_spacing(one.b, one.h, size.db, tie.db), one.s)
    return bool(close and at_least(tie.db, smallest_transverse(size.db, one.spiral, code)))


@lru_cache(maxsize=512)
def permitted(
    one: Outline, sizes: tuple[Size, ...], ties: tuple[Size, ...], first_tie: int, code: Code
) -> Floats:
    """A line for each field of Candidates, the cheapest first, with the first tie that serves."""
    n, along_b, along_h = _layouts(one)
    found = [np.zeros((len(Candidates._fields) + 1, 0))]
    most = one.rho_max * gross_area(*one[:3])
    for place, size in enumerate(sizes):
        for tie in [t for t in range(first_tie, len(ties)) if _serves(ties[t], size, one, code)][
            :1
        ]:
            d_c = round(one.cover + ties[tie].db + size.db / 2, 9)
            cages = Candidates(n, size.db, n * size.area, d_c, along_b, along_h, place, tie)
            cages = take(cages, at_least(most, cages.A_st))
            cage = cages.within(*one[:3])
            kept = steel_limits(cage, one.spiral, one.dagg, code)["permitted"]
            if one.twisted:
                kept &= at_least(torsion.bar_spacing(code), widest_bar_spacing(cage))
            for given, fewest in zip(
                (one.legs_h, one.legs_b), fewest_legs(cage, code), strict=True
            ):
                kept &= not given or fewest <= given
            cost = placed_cost(cage, ties[tie], one.spiral, code)
            found.append(np.array(np.broadcast_arrays(*cages, cost))[:, kept])
    *fields, cost = np.hstack(found)
    return np.array(fields)[:, np.argsort(cost.round(9), kind="stable")]
