"""From the sheet's numbered inputs to a beam's analysis, section and bars."""

from math import nan
from typing import NamedTuple

from rcxl.aci318.bars import Bars
from rcxl.aci318.flexure import FLANGE, flange_width
from rcxl.arguments.bars import bars_of
from rcxl.core.code import LENGTH, LINE_LOAD, Code
from rcxl.core.flow import select, solved, tabulated
from rcxl.core.ops import QUIET, Values, fallback, given, minimum, negate, plain, require, where
from rcxl.core.provision import step
from rcxl.members.continuous_beam import arguments
from rcxl.members.continuous_beam.analysis import Analysis
from rcxl.members.continuous_beam.check import ZONES, Steel
from rcxl.members.continuous_beam.deflection import Service
from rcxl.members.continuous_beam.fields import POINTS, SPANS, SUPPORT_SIZES, has_span, has_support
from rcxl.members.continuous_beam.sections import Conditions, Section
from rcxl.members.declaration import Inputs

_SPANS, _SUPPORTS = range(1, SPANS + 1), range(1, SPANS + 2)


class Beam(NamedTuple):
    """`columns` has each support's width, its other side, and the lengths above and below it."""

    analysis: Analysis
    section: Section
    service: Service
    w_self: Values
    columns: list[tuple[Values, ...]]


def weight(area: Values, code: Code) -> Values:
    """Of normalweight concrete, for each foot or meter."""
    return code.pick(us=150, si=24) * area / code.pick(us=144_000, si=1e6)


def _word(choice: Values, *words: str) -> Values:
    """A dropdown's choice, as the functions spell it."""
    found: Values = words[0]
    for word in words[1:]:
        found = where(plain(choice) == word.replace("-", " ").capitalize(), word, found)
    return found


def require_used(m: Inputs) -> None:
    """Nothing is typed for a span or a support that the beam does not have."""
    for n in tabulated("Rows in use", _SUPPORTS):
        typed = plain(m[f"top_{n}"]) != ""
        for name in SUPPORT_SIZES:
            typed = typed | given(m[f"{name}_{n}"])
        message = "support {n} has sizes or top bars, but the beam has no support there"
        require(has_support(m, n) | negate(typed), message, n=n)
        if n <= SPANS:
            typed = plain(m[f"bottom_{n}"]) != ""
            for name in (*(f"s_{zone}" for zone in ZONES), "wD", "wL"):
                typed = typed | given(m[f"{name}_{n}"])
            message = "span_{n} is blank, but that span has loads, bottom bars or stirrups"
            require(has_span(m, n) | negate(typed), message, n=n)


def _columns(m: Inputs, scale: float) -> list[tuple[Values, ...]]:
    found = []
    for n in tabulated("Supports", _SUPPORTS):
        width, across, *lengths = (
            fallback(plain(m[f"{k}_{n}"]), plain(m[k])) for k in SUPPORT_SIZES
        )
        sizes = (where(each > 0, each, nan) for each in (across, *(scale * x for x in lengths)))
        found.append((where(has_support(m, n), width, 0.0), *sizes))
    return found


def _flange(m: Inputs, lengths: list[Values], widths: list[Values], code: Code) -> list[Values]:
    """Its width, in the shortest span that is not a cantilever, and its thickness."""
    shape, scale = plain(m.shape), code.per_moment / code.per_force
    require((shape != "") | negate(given(m.hf)), "shape is blank, and hf is given: choose a shape")
    flanged = (shape == "T") | (shape == "L")
    for name in ("hf", "web_gap"):
        require(given(m[name]) | negate(flanged), f"{name} is blank, and a T or an L needs it")
    shortest: Values = (endless := 1e9)
    for n in tabulated("Clear spans", _SPANS):
        clear = lengths[n - 1] - (widths[n - 1] + widths[n]) / 2
        between = has_support(m, n) & has_support(m, n + 1)
        shortest = where(between, minimum(shortest, clear), shortest)
    shortest = step(solved(shortest), "ln", "Shortest clear span", LENGTH)
    bf = flange_width(m.b, m.hf, shortest, m.web_gap * scale, shape == "L", code)
    bf = where(flanged & (plain(shortest) < endless) & plain(bf > m.b), bf, m.b, QUIET)
    return [step(bf, "bf", "Flange width used", LENGTH, FLANGE), where(flanged, m.hf, 0.0, QUIET)]


def beam_of(m: Inputs, code: Code) -> Beam:
    scale = code.per_moment / code.per_force
    require(has_span(m, 1), "span_1 is blank")
    lengths, columns = [plain(m[f"span_{n}"]) * scale for n in _SPANS], _columns(m, scale)
    supports = [list(each) for each in zip(*columns, strict=True)]
    lists, (bf, hf) = arguments.Lists(lengths), _flange(m, lengths, supports[0], code)
    outline = m.b, m.h, bf, where(hf > 0, hf, nan, QUIET)
    room = m.cover, bars_of(m.stirrup, code, ",s", "one stirrup leg"), m.legs, m.aggregate
    claims = Conditions._make(
        [
            *(plain(m[name]) == "Yes" for name in Conditions._fields[:-1]),
            _word(m.exposure, "interior", "weather", "cast-against-ground"),
        ]
    )
    section = arguments.section(outline, (m.fc, m.fy, m.fyt), room, claims, code)
    w_self = step(weight(m.b * (m.h - hf), code), "w,self", "Weight of the web", LINE_LOAD)
    loads = [
        [where(has_span(m, n), plain(fallback(m[f"{name}_{n}"], w) + more), nan) for n in _SPANS]
        for name, w, more in (("wD", m.w_dead, w_self), ("wL", m.w_live, 0.0))
    ]
    require(plain(w_self) > 0, "hf = {hf} {length} leaves no web below the slab", hf=hf)
    loads += [
        [plain(m[f"{name}_{k}_span_{n}"]) * unit for n in _SPANS for k in range(1, POINTS + 1)]
        for name, unit in (("PD", 1), ("PL", 1), ("a", scale))
    ]
    ends = [_word(each, "pinned", "fixed", "free") for each in (m.left_end, m.right_end)]
    analysis = arguments.analysed(lists, loads, ends, supports, outline, code)
    limit = _word(m.limit, "floor", "roof", "tolerant", "sensitive")
    return Beam(analysis, section, Service(m.sustained, 60.0, m.attached, limit), w_self, columns)


def steel_of(m: Inputs, count: int, code: Code) -> Steel:
    """Of the first `count` spans."""

    def bars(name: str, n: int, there: Values, what: str) -> Bars:
        typed = bars_of(m[f"{name}_{n}"], code, f",{name}", f"the {name} bars of {what} {n}")
        return Bars(*select(there, typed, arguments.placeholder(code)))

    tops = tabulated("Top bars", range(1, count + 2))
    top = [bars("top", n, has_support(m, n), "support") for n in tops]
    spans = tabulated("Bottom bars", range(1, count + 1))
    bottom = [bars("bottom", n, has_span(m, n), "span") for n in spans]
    spacings = [[fallback(m[f"s_{z}_{n}"], plain(m.h)) for z in ZONES] for n in range(1, count + 1)]
    return Steel(top, bottom, spacings)
