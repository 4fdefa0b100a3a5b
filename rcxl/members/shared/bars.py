"""The results of choosing and checking bars, with their callouts and messages."""

import math
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

import numpy as np

from rcxl.aci318 import flexure, spacing
from rcxl.aci318.bars import Bars
from rcxl.arguments import bars as bar_arguments
from rcxl.core.code import Code
from rcxl.core.flow import kept, least, meaning, texts, worded, writing
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.ops import QUIET, Values, fallback, given, negate, plain, remark, require, where
from rcxl.core.provision import step
from rcxl.inputs import callouts
from rcxl.sections.bending.bar_check import Check, Demand, check, steel_for_strength
from rcxl.sections.bending.bar_layout import Cage, Layout, lay_out
from rcxl.sections.bending.bar_search import (
    BRITTLE,
    CRACKING,
    NO_ROOM,
    TOO_MUCH_STEEL,
    search,
    take,
)
from rcxl.sections.bending.bar_trials import trials
from rcxl.sections.bending.beam import MOST_STEEL, flange

_BATCH = 256
"""Beams searched at a time. Each has dozens of arrangements, and these must stay in the cache."""

_NO_BARS = "no bars work for a moment of {Mu} {moment} in a section {b} by {h} {length}: "
_OBSTACLES = {
    NO_ROOM: "two bars do not fit side by side within the cover and stirrups ({code} {fit}). "
    "Enlarge the section, or use smaller bars",
    TOO_MUCH_STEEL: "the steel for strength, or the minimum, does not fit in {layers} layer(s) "
    "({code} {fit}). Enlarge the section, or use larger bars",
    CRACKING: "bars that fit are too far apart for crack control ({code} {crack}). Lessen the "
    "cover or fy, or allow more or smaller bars in a layer",
    BRITTLE: "it cannot stay tension-controlled ({code} {ductility}), even with a layer of "
    "compression bars. Enlarge the section, or use stronger concrete",
}
_CLAUSES = {
    "strength": flexure.DESIGN_STRENGTH,
    "ductility": flexure.DUCTILITY,
    "minimum steel": flexure.MINIMUM_STEEL,
    "fit": spacing.CLEAR_SPACING,
    "crack control": spacing.CRACK_CONTROL,
}
"""In the order of `Limits`."""


class Option(NamedTuple):
    bars: Values
    top: Values
    found: Values = True
    """Plain formulas have a place for every size, whether or not it works."""


def demand(
    Mu: Values,
    b: Values,
    h: Values,
    fc: Values,
    fy: Values,
    bf: Values,
    hf: Values,
    continuous: Values,
) -> Demand:
    flanged, hogging = flange(b, h, bf, hf), plain(Mu) < 0
    acts = flanged & negate(hogging)
    web = remark(b, "the flange is in tension and does not count", flanged & hogging)
    tension = where(flanged & hogging & negate(continuous), bf, math.nan, QUIET)
    bf, hf = where(acts, bf, web, QUIET), where(acts, hf, 0.0, QUIET)
    return Demand(abs(Mu), b, fc, fy, bf, hf, tension)


def laid_and_checked(
    need: Demand, cage: Cage, bars: Values, top_bars: Values, code: Code
) -> tuple[Layout, Check]:
    laid = lay_out(bar_arguments.parts(bars, code), cage, code)
    above = bar_arguments.parts(top_bars, code)
    top = lay_out(above, cage, code, "′", 3) if above else None
    h, b = plain(cage.h), plain(need.b)
    room = MOST_STEEL * b * (h - plain(laid.centroid))
    possible = (laid.reach + (top.reach * (top.count > 0) if top else 0) < h) & (
        plain(laid.area) <= room
    )
    message = "these bars do not fit in a section {b} by {h} {length}, in any number of layers"
    require(possible & (plain(top.area) <= room if top else True), message, b=b, h=h)
    return laid, check(need, cage, laid, top, code)


def in_layers(laid: Layout) -> Values:
    """The count in each, such as "4+2"."""

    def counted(first: Values, *others: Values) -> Values:
        more = (where(n > 0, worded("+{n:.0f}", n=n), "") for n in others)
        return joined(worded("{n:.0f}", n=first), *more)

    return texts(counted, *(layer.n for layer in laid.layers))


def placing(laid: Layout, found: Check) -> dict[str, Values]:
    layout = in_layers(laid)
    return {
        "layers": step(laid.count, "n,layers", "Layers of tension bars"),
        "layout": step(layout, "layout", "Bars in each layer, from the tension face"),
        "d": found.section.d,
        "dt": found.section.dt,
        "d_c": found.section.d_c,
        "As_min": found.As_min,
        "As_prov": found.A_s,
        "Asc_prov": found.A_sc,
        "eps_t": found.eps_t,
        "phi_Mn": found.phi_Mn,
        "ratio": found.ratio,
    }


def checked(need: Demand, cage: Cage, bars: Values, top: Values, code: Code) -> dict[str, Values]:
    laid, found = laid_and_checked(need, cage, bars, top, code)

    def message(*met: Values) -> Values:
        text, so_far = "", True
        for (name, clause), ok in zip(_CLAUSES.items(), met, strict=True):
            fault = joined(where(so_far, "Fails ", ", "), f"{name} ({code.clause(clause)})")
            text, so_far = joined(text, where(ok, "", fault)), so_far & ok
        return where(so_far, "OK", text)

    return placing(laid, found) | {
        "spacing": found.spacing,
        "max_spacing": found.max_spacing,
        "fits": found.limits.fit,
        "passes": step(found.limits.met(), "passes", "Whether every requirement is met"),
        "message": step(texts(message, *found.limits), "", "Outcome"),
    }


def _refuse(obstacle: Values, need: Demand, cage: Cage, code: Code) -> None:
    """Refuse each row that has an obstacle. It is -1 where there is none."""
    for kind, reason in _OBSTACLES.items():
        require(
            obstacle != kind,
            _NO_BARS + reason,
            Mu=need.Mu,
            b=need.b,
            h=cage.h,
            layers=cage.layers,
            fit=spacing.CLEAR_SPACING,
            crack=spacing.CRACK_CONTROL,
            ductility=flexure.DUCTILITY,
        )


def _tried(need: Demand, cage: Cage, bar: Values, code: Code, every: bool) -> list[Option]:
    """`options`, or the first of them, as plain formulas find it."""
    listed, choices = zip(
        *trials(need, cage, bar_arguments.offers(bar, code), code, every), strict=True
    )
    ranks = [each.rank for each in choices]
    rows = [(each.n, *each.size[:3], each.top_n, *each.top_size[:3]) for each in choices]
    message = _NO_BARS + "none of these sizes fits and passes. Enlarge the section"
    require(reduce(or_, listed), message, Mu=need.Mu, b=need.b, h=cage.h)

    def group(n: Values, db: Values, area: Values, after_count: Values) -> Values:
        n, db, area = (fallback(each, 0.0) for each in (n, db, area))
        text = where(n > 0, worded("{n:.0f}{size}", n=n, size=after_count), "")
        return meaning(text, [Bars(n, db, n * area)])

    ordered: Any = kept(rows, listed, ranks) if every else [least(ranks, rows)]
    return [Option(group(*row[:4]), group(*row[4:]), given(row[0])) for row in ordered]


def options(need: Demand, cage: Cage, bar: Values, code: Code, every: bool = True) -> list[Option]:
    """One beam's best arrangement in each size of tension bar, the best first."""
    if writing():
        return _tried(need, cage, bar, code, every)
    sizes = bar_arguments.sizes(plain(bar), code)
    found, obstacle = search(need._replace(Mu=np.array([plain(need.Mu)])), cage, sizes, code)
    if not found.row.size:
        _refuse(int(obstacle[0]), need, cage, code)
    best = take(found, np.sort(np.unique(found.size, return_index=True)[1]))
    return [
        Option(_callout(n, size, plain(bar), code), _callout(top_n, top_size, plain(bar), code))
        for size, n, top_size, top_n in zip(*(each.tolist() for each in best[1:5]), strict=True)
    ]


def _callout(n: float, size: float, bar: str, code: Code) -> str:
    return callouts.write(int(n), bar_arguments.sizes(bar, code)[int(size)], code) if n else ""


def best(need: Demand, cage: Cage, bar: Values, code: Code) -> tuple[Values, Values]:
    """Each beam's best bars and compression bars."""
    shapes = [value.shape for value in (*need, *cage, bar) if type(value) is np.ndarray]
    if not shapes:
        return options(need, cage, bar, code, every=False)[0][:2]
    need = need._replace(Mu=np.broadcast_to(need.Mu, shapes[0]))
    bar = np.broadcast_to(np.array(bar, dtype=object), shapes[0])
    chosen: Any = np.zeros((4, len(bar)))
    obstacle = np.zeros(len(bar), dtype=int)
    for text in dict.fromkeys(bar.tolist()):
        alike, sizes = np.flatnonzero(bar == text), bar_arguments.sizes(text, code)
        for start in range(0, len(alike), _BATCH):
            rows = alike[start : start + _BATCH]
            found, obstacle[rows] = search(take(need, rows), take(cage, rows), sizes, code)
            solved, first = np.unique(found.row, return_index=True)
            chosen[:, rows[solved]] = take(found, first)[1:5]
            obstacle[rows[solved]] = -1
    _refuse(obstacle, need, cage, code)
    size, n, top_size, top_n = chosen

    def write(count: float, place: float, text: str) -> str:
        return _callout(count, place, text, code)

    return texts(write, n, size, bar), texts(write, top_n, top_size, bar)


def designed(need: Demand, cage: Cage, bars: Values, top: Values, code: Code) -> dict[str, Values]:
    laid, found = laid_and_checked(need, cage, bars, top, code)
    return placing(laid, found) | {
        "bars": step(bars, "bars", "Tension bars, chosen from all that pass"),
        "comp_bars": step(top, "", "Compression bars, if any are needed"),
        "As_req": steel_for_strength(need.Mu, found, code),
    }
