"""Footings: a column's in plan and section, and a wall's in section."""

from typing import NamedTuple

import numpy as np

from rcxl.core.flow import worded
from rcxl.core.ops import maximum, minimum, where
from rcxl.drawings.paper import (
    BAR,
    CONCRETE,
    HIDDEN,
    MAT,
    SUPPORT,
    THIN,
    TIE,
    Paper,
    Point,
    on_circle,
)
from rcxl.drawings.values import (
    Value,
    Words,
    filled,
    length,
    places,
    size,
    span,
)

_ROOM = 40
"""The bars that a chart can show in each direction."""


class _Row(NamedTuple):
    """Evenly spaced bars, from the footing's edge."""

    first: Value
    spacing: Value
    count: Value


def rows(n: Value, db: Value, band: Value, width: Value, run: Value, cover: Value) -> list[_Row]:
    """Bars that are `run` long, across a `width`: those in the band, and those on each side."""
    room, edge, banded = width - 2 * cover - db, cover + db / 2, (run < width) & (band > 0)
    band = where(banded, band, n)
    within = where(banded, minimum(run, room) / maximum(band, 1), room / maximum(n - 1, 1))
    first, outer = (width - (band - 1) * within) / 2, (n - band) / 2
    beyond = (first - edge) / maximum(outer, 0.5)
    return [
        _Row(first, within, band),
        _Row(edge, beyond, outer),
        _Row(width - edge, -beyond, outer),
    ]


class _Cut(NamedTuple):
    """A section through the footing, `wide` by `h`, with `stem` standing on it."""

    code: Words
    wide: Value
    h: Value
    stem: Value
    cover: Value
    hooks: Value
    level: Value
    """From the underside to the centre of the bars that lie in the section."""
    ends_on: list[_Row]
    end_level: Value
    end_db: Value

    def draw(self, paper: Paper, corner: Point, scale: Value) -> None:
        """`corner` is the bottom left one."""
        (left, bottom), code = corner, self.code
        right, top, cover = left + self.wide * scale, bottom - self.h * scale, self.cover * scale
        stem = (left + right - self.stem * scale) / 2
        paper.box((stem, top - 26), (self.stem * scale, 26), SUPPORT)
        paper.box((left, top), (self.wide * scale, self.h * scale), CONCRETE)
        y = bottom - self.level * scale
        up = where(self.hooks > 0, (y - top) * 0.6, 0)
        ends = left + cover, right - cover
        paper.path(
            [(ends[0], y - up), (ends[0], y), (ends[1], y), (ends[1], y - up)],
            BAR._replace(width=1),
            self.level > self.cover,
        )
        y, radius = bottom - self.end_level * scale, self.end_db * scale / 2
        dots = (
            (left + (row.first + row.spacing * k) * scale, y, radius, k < row.count)
            for row in self.ends_on
            for k in places(row.count, _ROOM)
        )
        paper.bars(dots, small=True)
        paper.upright((top, bottom), right, right + 9, length(self.h, code), "start")
        paper.across((left, right), bottom, bottom + 12, span(self.wide, code), gap=7)
        paper.across((stem, stem + self.stem * scale), top - 26, top - 33, length(self.stem, code))


def _loads(paper: Paper, top: Point, names: tuple[str, str, str]) -> None:
    """The axial load, the moment and the shear, left of the stem whose top is there."""
    x, y = top[0] - 62, top[1] + 16
    paper.arrow((x, y - 24), (0, 22))
    paper.arrow((x - 34, y), (24, 0))
    across, up = on_circle(np.linspace(0.8 * np.pi, 0, 7))
    paper.line(x + 10 * across, y - 14 - 10 * up, THIN)
    paper.arrow((x + 10, y - 14), (0, 4))
    paper.label((x, y - 31), names[0])
    paper.label((x + 13, y - 20), names[1], "start")
    paper.label((x - 24, y - 8), names[2])


class Footing(NamedTuple):
    code: Words
    L: Value
    B: Value
    h: Value
    c1: Value
    c2: Value
    d: Value
    cover: Value
    bars_1: Words
    bars_2: Words
    band: Value = 0
    hooks: Value = 0
    dowels: Words = ""

    @property
    def caption(self) -> str:
        return "Plan, with the critical perimeter dashed, and section along L"

    def draw(self) -> Paper:
        L, B, code = self.L, self.B, self.code
        paper = Paper(196, (L > 0) & (B > 0) & (self.h > 0))
        scale = minimum(172 / maximum(L, 1e-9), 148 / maximum(B, 1e-9), 70 / maximum(self.h, 1e-9))
        left, top = 148 - L * scale / 2, 82 - B * scale / 2
        right, bottom, cover = left + L * scale, top + B * scale, self.cover * scale
        (n1, db1), (n2, db2) = size(self.bars_1, code), size(self.bars_2, code)
        along_L = rows(n1, db1, self.band, B, L, self.cover)
        along_B = rows(n2, db2, self.band, L, B, self.cover)
        paper.box((left, top), (L * scale, B * scale), CONCRETE)
        for one, two in zip(along_L, along_B, strict=True):
            start, reach = (left + cover, top + one.first * scale), (L * scale - 2 * cover, 0)
            paper.rulings(start, reach, (0, one.spacing * scale), one.count, MAT, _ROOM)
            start, reach = (left + two.first * scale, top + cover), (0, B * scale - 2 * cover)
            paper.rulings(start, reach, (two.spacing * scale, 0), two.count, MAT, _ROOM)
        for out, pen in ((0, SUPPORT), (self.d, HIDDEN._replace(colour="000000", width=1.4))):
            wide, tall = minimum(self.c1 + out, L) * scale, minimum(self.c2 + out, B) * scale
            paper.box((148 - wide / 2, 82 - tall / 2), (wide, tall), pen)
        paper.across((left, right), bottom, bottom + 12, span(L, code, "L = {}"), gap=7)
        paper.upright((top, bottom), left, left - 9, span(B, code, "B = {}"), "end")
        column = worded(
            "column {c1} × {c2}", c1=length(self.c1, code, unit=False), c2=length(self.c2, code)
        )
        paper.label((148, bottom + 31), column)
        paper.arrow((10, 186), (20, 0))
        paper.arrow((10, 186), (0, -20))
        paper.label((33, 186), "1", "start")
        paper.label((10, 159), "2")

        long = L >= B  # the long bars lie lowest
        levels = where(long, db1 / 2, db2 + db1 / 2), where(long, db1 + db2 / 2, db2 / 2)
        level, end_level = (self.cover + each for each in levels)
        cut = _Cut(code, L, self.h, self.c1, self.cover, self.hooks, level, along_B, end_level, db2)
        start, base = 372 - L * scale / 2, 124
        cut.draw(paper, (start, base), scale)
        _loads(paper, (372, base - self.h * scale - 26), ("P", "M1", "H1"))
        mat, head = base - (self.cover + db1 + db2) * scale - 1, base - self.h * scale - 22
        for way in (-1, 1):
            x = 372 + way * self.c1 * scale * 0.36
            paper.path(
                [(x, head), (x, mat), (x + way * 7, mat)],
                TIE._replace(width=0.8),
                filled(self.dowels),
            )
        paper.callout(
            (x, head + 10),
            (416, head),
            worded("{bars} dowels", bars=self.dowels),
            filled(self.dowels),
        )

        hooked = where(self.hooks > 0, ", hooked", "")
        for place, (bars, side, found) in enumerate(
            ((self.bars_1, "L", along_L), (self.bars_2, "B", along_B))
        ):
            banded = where(
                found[1].count > 0, worded(", {n} of them in the central band", n=self.band), ""
            )
            text = worded(
                "{bars} along {side}{hooked}{banded}",
                bars=bars,
                side=side,
                hooked=hooked,
                banded=banded,
            )
            paper.label((290, 162 + 12 * place), text, "start")
        paper.label((290, 186), length(self.cover, code, "{} clear cover"), "start")
        return paper


class WallFooting(NamedTuple):
    code: Words
    B: Value
    h: Value
    t: Value
    cover: Value
    bar: Words
    s: Value
    bars_long: Words
    hooks: Value = 0

    @property
    def caption(self) -> str:
        return "Section across the wall"

    def draw(self) -> Paper:
        B, code = self.B, self.code
        paper = Paper(150, (B > 0) & (self.h > 0))
        scale = minimum(300 / maximum(B, 1e-9), 74 / maximum(self.h, 1e-9))
        (_, db), (n, db_long) = size(self.bar, code), size(self.bars_long, code)
        level, long = self.cover + db / 2, rows(n, db_long, 0, B, B, self.cover)[:1]
        above = level + (db + db_long) / 2
        left, bottom = 190 - B * scale / 2, 124
        _Cut(code, B, self.h, self.t, self.cover, self.hooks, level, long, above, db_long).draw(
            paper, (left, bottom), scale
        )
        _loads(paper, (190, bottom - self.h * scale - 26), ("w", "M", "H"))
        last = left + (B - self.cover - db_long / 2) * scale
        head = bottom - self.h * scale - 12
        paper.callout(
            (last, bottom - above * scale),
            (380, head),
            worded("{bars} along the wall", bars=self.bars_long),
        )
        hooked = where(self.hooks > 0, ", hooked", "")
        text = worded("{bar} @ {s}{hooked}", bar=self.bar, s=length(self.s, code), hooked=hooked)
        paper.callout((last - 12, bottom - level * scale), (380, bottom + 8), text, db > 0)
        paper.label((380, bottom + 19), length(self.cover, code, "{} clear cover"), "start")
        return paper
