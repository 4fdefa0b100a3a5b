"""Beams from the side: the zones of stirrups in one span, and a continuous beam with its bars."""

from collections.abc import Sequence
from math import floor
from typing import NamedTuple

from rcxl.core.flow import worded
from rcxl.core.ops import maximum, minimum, negate, where
from rcxl.drawings.paper import BAR, CONCRETE, MAT, STIRRUP, SUPPORT, THIN, WIDTH, Paper
from rcxl.drawings.values import (
    Value,
    Words,
    filled,
    is_si,
    length,
    picked,
    span,
)

SPANS_IN_A_STRIP = 3
_MARGIN, _STUB = 22, 9


class StirrupZones(NamedTuple):
    """The lists have a value for each zone, measured from the left face."""

    code: Words
    h: Value
    cover: Value
    clear: Value
    starts: Sequence[Value]
    ends: Sequence[Value]
    spaces: Sequence[Value]
    spacings: Sequence[Value]
    stirrups: Words
    tip: Value = 0
    """Whether the right end may be free, so that no support is drawn there."""

    @property
    def caption(self) -> str:
        return "Elevation, with the zones of stirrups"

    def draw(self) -> Paper:
        code, tall = self.code, 46
        paper = Paper(tall + 80, (self.clear > 0) & (self.h > 0))
        scale = minimum(
            (WIDTH - 2 * _MARGIN) / maximum(self.clear, 1e-9), tall / maximum(self.h, 1e-9)
        )
        wide, deep, cover = self.clear * scale, self.h * scale, self.cover * scale
        left, bottom = (WIDTH - wide) / 2, 24 + tall
        top = bottom - deep
        paper.box((left, top), (wide, deep), CONCRETE)
        for x, held in ((left - 10, True), (left + wide, self.tip <= 0)):
            paper.box((x, top), (10, deep + _STUB), SUPPORT, held)
        tied = filled(self.stirrups)
        title = worded(
            "{ln} clear, with {bars}",
            ln=span(self.clear, code),
            bars=where(tied, self.stirrups, "no design"),
        )
        paper.across((left, left + wide), top, top - 10, title)
        zones = zip(self.starts, self.ends, self.spaces, self.spacings, strict=True)
        for place, (start, end, n, s) in enumerate(zones):
            ends, step = (left + start * scale, left + end * scale), (end - start) / maximum(n, 1)
            at, count = (ends[0], bottom - cover), where(n > 0, n + 1, 0)
            paper.rulings(at, (0, 2 * cover - deep), (step * scale, 0), count, STIRRUP, 40)
            text = worded("{n} @ {s}", n=n, s=length(s, code))
            paper.across(ends, bottom, bottom + 16, text, n > 0, 8 + 10 * (place % 2))
        first = length(self.starts[0], code, "the first is {} from the face")
        paper.label((left, bottom + 48), first, "start", tied)
        return paper


def _signs(paper: Paper) -> None:
    """Along the foot of the paper, with an arrow for x and one for the loads."""
    x, y = _MARGIN, paper.height - 15
    down = [(x - 2, y + 8), (x, y + 12), (x + 2, y + 8), (x, y + 12)]
    right = [(x + 18, y), (x + 14, y - 2), (x + 18, y), (x + 14, y + 2)]
    paper.path([*down, (x, y), *right], THIN)
    words = "x and a run from each span's left end. Loads are positive downward."
    paper.label((x + 24, y + 5), f"{words} Negative moment is tension on top.", "start")


class Spans(NamedTuple):
    """`widths` and `top` have a value for each support, and the other lists one for each span, as
    RC_CHECK_BEAM names them. A tip has no `top`. A strip of spans is drawn, from the `first`.
    """

    code: Words
    h: Value
    cover: Value
    stirrup: Words
    widths: Sequence[Value]
    top: Sequence[Words]
    bottom: Sequence[Words]
    ln: Sequence[Value]
    cut_left: Sequence[Value]
    cut_right: Sequence[Value]
    top_through: Sequence[Value]
    top_lap: Sequence[Value]
    top_hook: Sequence[Value]
    through: Sequence[Value]
    lap: Sequence[Value]
    hook: Sequence[Value]
    zone_left: Sequence[Value]
    zone_right: Sequence[Value]
    s_left: Sequence[Value]
    s_mid: Sequence[Value]
    s_right: Sequence[Value]
    first: Value = 1

    @property
    def caption(self) -> str:
        last = min(self.first + SPANS_IN_A_STRIP - 1, sum(each > 0 for each in self.ln))
        spans = f"spans {self.first:g} to {last:g}" if last > self.first else f"span {last:g}"
        unit = "mm" if is_si(self.code) else "inches"
        return f"Elevation of {spans}. Cutoffs, lap splices and zones are in {unit}, from the faces"

    def strips(self) -> list["Spans"]:
        firsts = range(0, sum(each > 0 for each in self.ln), SPANS_IN_A_STRIP)
        return [self._replace(first=each + 1) for each in firsts]

    def draw(self) -> Paper:
        def window(values: Sequence[Value]) -> list[Value]:
            return [picked(values, self.first + (n - 1)) for n in range(SPANS_IN_A_STRIP + 1)]

        lists = {k: window(v) for k, v in self._asdict().items() if isinstance(v, list | tuple)}
        strip = self._replace(**lists)
        ln, tall = strip.ln, 40
        widths = [
            strip.widths[0],
            *(w * (n > 0) for w, n in zip(strip.widths[1:], ln, strict=False)),
        ]
        whole = sum(ln[:-1]) + sum(widths)
        paper = Paper(tall + 122, (ln[0] > 0) & (self.h > 0))
        scale = minimum((WIDTH - 2 * _MARGIN) / maximum(whole, 1e-9), tall / maximum(self.h, 1e-9))
        x, deep = (WIDTH - whole * scale) / 2, self.h * scale
        top = 46 + (tall - deep) / 2
        for n, width in enumerate(widths):
            paper.box((x, top + deep), (width * scale, _STUB), SUPPORT, width > 0)
            if n == 0:
                paper.box((x, top), (whole * scale, deep), CONCRETE)
            there = filled(strip.top[n]) & (ln[max(n - 1, 0)] > 0)
            center, number = x + width * scale / 2, worded("Support {n}", n=self.first + n)
            paper.label((center, top - 37), number, "middle", there)
            paper.label((center, top - 27), strip.top[n], "middle", there)
            x = x + width * scale
            if n < SPANS_IN_A_STRIP:
                outer = self.first + n <= 1, ln[n + 1] <= 0
                strip._span(paper, n, x, top, scale, outer)
                x = x + ln[n] * scale
        _signs(paper)
        return paper

    def _span(
        self, paper: Paper, n: int, left: Value, top: Value, scale: Value, outer: Sequence[Value]
    ) -> None:
        code, there, cover = self.code, self.ln[n] > 0, self.cover * scale + 1
        wide, bottom = self.ln[n] * scale, top + self.h * scale
        right, middle, hook = left + wide, left + wide / 2, (bottom - top) * 0.36

        def bare(value: Value) -> Value:
            return length(value, code, unit=False)

        def rounded_up(value: Value) -> Value:
            step = where(is_si(code), 10, 1)
            return -floor(1e-6 - value / step) * step

        zones = (
            self.zone_left[n],
            self.ln[n] - self.zone_left[n] - self.zone_right[n],
            self.zone_right[n],
        )
        spacings, start = (self.s_left[n], self.s_mid[n], self.s_right[n]), left
        for place, (zone, s) in enumerate(zip(zones, spacings, strict=True)):
            used, step = there & (zone > 1e-6) & (s > 0), s * scale
            count = where(used, floor(zone / maximum(s, 1e-9) + 0.5), 0)
            at = start + (zone * scale - (count - 1) * step) / 2, bottom - cover
            paper.rulings(at, (0, 2 * cover + top - bottom), (step, 0), count, STIRRUP, 40)
            ends = start, start + zone * scale
            paper.across(ends, bottom + 16, bottom + 22, "", used)
            text = worded("{bar} @ {s}", bar=self.stirrup, s=bare(s))
            if place == 1:
                paper.label(((ends[0] + ends[1]) / 2, bottom + 39), text, "middle", used)
            else:
                text = worded("{stirrups} for {zone}", stirrups=text, zone=bare(rounded_up(zone)))
                y = bottom + 29 + (where(wide < 140, 20, 0) if place else 0)
                paper.label(((left, 0, right)[place], y), text, "end" if place else "start", used)
            start = ends[1]

        low = []
        for end, (face, way) in enumerate(((left, -1), (right, 1))):
            width, cut = self.widths[n + end] * scale, (self.cut_left, self.cut_right)[end][n]
            back = face + way * where(outer[end], width - cover, width / 2)
            y, stop = top + cover + (n + end) % 2 * 1.6, face - way * cut * scale
            turned = where(outer[end] & (self.top_hook[n] > 0), hook, 0)
            paper.path([(back, y + turned), (back, y), (stop, y)], BAR, there & (cut > 0))
            y, cuts = top - 7 - 4 * end * (self.top_through[n] > 0), there & (cut > 0)
            paper.across((face, stop), top, y, "", cuts)
            at = face - way * minimum(cut * scale / 2, wide / 6), y - 6
            paper.label(at, bare(rounded_up(cut)), "middle", cuts)
            past = where(
                outer[end], width - cover, minimum(where(is_si(code), 150, 6) * scale, width)
            )
            turned = where(outer[end] & (self.hook[n] > 0), hook, 0)
            low.append(
                [(face + way * past, bottom - cover - turned), (face + way * past, bottom - cover)]
            )
        paper.path([*low[0], *reversed(low[1])], BAR, there)
        passing = there & (self.top_through[n] > 0)
        paper.path([(left, top + cover), (right, top + cover)], MAT, passing)

        def lapped(count: Value, lap: Value) -> Value:
            splice = worded(", {lap} lap splice", lap=bare(rounded_up(lap)))
            return worded("{n} continuous{splice}", n=count, splice=where(lap > 0, splice, ""))

        text = lapped(self.top_through[n], self.top_lap[n])
        paper.label((middle, top - 27), text, "middle", passing & (wide > 110))
        inner = negate(outer[0] & outer[1])
        text = worded("; {laps}", laps=lapped(self.through[n], self.lap[n]))
        text = where(inner & (wide > 110) & (self.lap[n] > 0), text, "")
        text = worded("{bars}{laps}", bars=self.bottom[n], laps=text)
        paper.label((middle, bottom + 9), text, "middle", there)
        raised = maximum(top - where(wide < 80, 46, 37), 5)  # clear of a support's number
        paper.label((middle, raised), worded("Span {n}", n=self.first + n), "middle", there)
        title = span(self.ln[n], code, "ℓn = {}")
        paper.label((middle, bottom + where(wide < 140, 59, 50)), title, "middle", there)
