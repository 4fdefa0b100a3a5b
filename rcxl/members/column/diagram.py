"""A column's interaction diagram about each axis: its points as results, and its drawing."""

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

from rcxl.core.code import FORCE, MOMENT, Code
from rcxl.core.flow import worded
from rcxl.core.ops import Values, maximum, minimum, sqrt, where
from rcxl.drawings.paper import CONCRETE, THIN, Paper
from rcxl.drawings.values import Value, Words, is_si
from rcxl.members.column.fields import AXES, CASES
from rcxl.members.fields import Result
from rcxl.sections.columns.column import Column
from rcxl.sections.columns.diagram import OUTLINE_POINTS, outline
from rcxl.sections.columns.shared_surface import Surface

_POINTS = range(1, OUTLINE_POINTS + 1)
RESULTS = [
    Result(f"curve_{force}{x}_{n}", f"Interaction diagram about {x}, point {n}", symbol, unit)
    for x in AXES
    for n in _POINTS
    for force, symbol, unit in (("M", "φMn", MOMENT), ("P", "φPn", FORCE))
]
_LEFTS, _TOP, _WIDE, _TALL = (56, 316), 26, 180, 170


def curves(column: Column, surface: Surface | None, code: Code) -> dict[str, Values]:
    cages, known = (
        (column.cage, column.cage.transposed()),
        surface.curves() if surface else [[], []],
    )
    points = (
        point
        for cage, between in zip(cages, known, strict=True)
        for point in outline(column._replace(cage=cage), code, between)
    )
    values = (value for point in points for value in point)
    return {each.name: value for each, value in zip(RESULTS, values, strict=True)}


def _numbers(values: Sequence[Value]) -> list[Value]:
    """A blank is 0."""
    return [
        0.0 if each is None or isinstance(each, str) or (each != each) is True else each
        for each in values
    ]


class Interaction(NamedTuple):
    """The design curves, and a mark for each load case that has a ratio. The first governs.

    A circle's marks show the resultant moment.
    """

    code: Words
    circle: Value
    curve_Mx: Sequence[Value]
    curve_Px: Sequence[Value]
    curve_My: Sequence[Value]
    curve_Py: Sequence[Value]
    Pu: Sequence[Value]
    Mcx: Sequence[Value]
    Mcy: Sequence[Value]
    ratios: Sequence[Value]

    @property
    def caption(self) -> str:
        return "Interaction diagrams. Each shows one moment: a biaxial case's ratio decides"

    def draw(self) -> Paper:
        Mx, Px, My, Py, Pu, Mcx, Mcy, ratios = map(_numbers, self[2:])
        paper = Paper(_TOP + _TALL + 14, Px[0] > 0)
        high, low = reduce(maximum, Pu, Px[0]), reduce(minimum, Pu, Px[-1])
        up = _TALL / maximum(high - low, 1e-9)
        zero, bottom = _TOP + high * up, _TOP + _TALL
        force, moment = (where(is_si(self.code), *u) for u in (("kN", "kip"), ("kN·m", "kip·ft")))
        for x, left, curve, loads, own in zip(
            AXES, _LEFTS, (Mx, My), (Px, Py), (Mcx, Mcy), strict=True
        ):
            bent = [
                where(self.circle > 0, sqrt(one**2 + two**2), each)
                for one, two, each in zip(Mcx, Mcy, own, strict=True)
            ]
            peak = reduce(maximum, curve)
            across = _WIDE / reduce(maximum, bent, maximum(peak, 1e-9))
            paper.path([(left, _TOP - 6), (left, bottom + 4)], THIN)
            paper.path([(left, zero), (left + _WIDE + 6, zero)], THIN)
            paper.line([left + M * across for M in curve], [zero - P * up for P in loads], CONCRETE)
            tick = left + peak * across
            paper.path([(tick, zero - 3), (tick, zero + 3)], THIN)
            governing, *others = (
                (left + M * across, zero - P * up, 2.5, ratio > 0)
                for M, P, ratio in zip(bent, Pu, ratios, strict=True)
            )
            paper.bars(others, small=True)
            paper.bars([governing])
            title = "φPn ({force}) and φMn" + x + " ({moment}), with the load cases"
            paper.label((left + _WIDE / 2 - 16, 8), worded(title, force=force, moment=moment))
            paper.label((tick, zero + 11), worded("{M:.0f}", M=peak))
            for P in (loads[0], loads[-1]):
                paper.label((left - 4, zero - P * up), worded("{P:.0f}", P=P), "end")
        return paper


def described(v: Any) -> Interaction:
    """The governing case has a mark too, since it may come from the table of loads."""
    curve = ([v[f"curve_{force}{x}_{n}"] for n in _POINTS] for x in AXES for force in "MP")
    loads = (
        [v[governing], *(v[f"{name}_{n}"] for n in CASES)]
        for governing, name in (
            ("Pu", "Pu"),
            ("Mcx", "Mcx"),
            ("Mcy", "Mcy"),
            ("ratio_strength", "ratio"),
        )
    )
    return Interaction(v.code, 1 * (v.shape == "Circle"), *curve, *loads)
