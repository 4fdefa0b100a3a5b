"""One column's design: from its inputs to the search, and from the search to callouts."""

from collections.abc import Iterator
from math import nan

import numpy as np

from rcxl.aci318 import columns
from rcxl.aci318.bars import Bars, Size
from rcxl.arguments import bars as bar_arguments
from rcxl.core.code import Code
from rcxl.core.ops import Values, at_least, fallback, given, require
from rcxl.inputs import callouts
from rcxl.members.column import search
from rcxl.members.column.cages import Candidates, usual_bars, usual_ties
from rcxl.members.column.cases import factored_cases
from rcxl.members.column.check import magnifies
from rcxl.members.column.search import Batch, Cases, Columns, Designs
from rcxl.members.declaration import Inputs
from rcxl.sections.columns.column import is_circle
from rcxl.sections.columns.ties import smallest_transverse

ROUND_SPIRAL = 'a spiral is designed only in a shape of "circle"'
_OBSTACLES = {
    search.NO_ROOM: "no bars of these sizes give between 1% and {most} of the section, with room "
    "between them and a tie that serves. Change the section, or the parts that are given",
    search.TOO_WEAK: "no permitted bars carry every load case with up to {most} of the section. "
    "Enlarge the section, or use stronger concrete, larger bars or couplers",
    search.TOO_SLENDER: "with any permitted bars the column buckles, or its magnified moment is "
    "more than 1.4 times the first-order one. Stiffen the column or the frame",
    search.NO_TIES: "no ties or spiral of these sizes carry the shear and any torsion, or confine "
    "the core, and still let the concrete through. Enlarge the section, or use a larger tie",
}


def most_steel(lapped: Values) -> Values:
    return np.where(lapped, columns.MOST_LAPPED_STEEL, columns.MOST_STEEL)


def offered(bar: str, tie: str, code: Code) -> tuple[tuple[Size, ...], tuple[Size, ...]]:
    """The sizes of bar and of tie to choose from. A blank offers the usual ones."""
    ties = bar_arguments.sizes(tie, code) if tie else usual_ties(code)
    bars = bar_arguments.sizes(bar, code) if bar else usual_bars(code)
    return bars, tuple(sorted(ties, key=lambda size: size.db))


def why_none(obstacle: float, rho_max: float) -> str:
    return _OBSTACLES[int(obstacle)].format(most=f"{100 * rho_max:.3g}%")


def designed(
    one: Columns, cases: Cases, bar: str, tie: str, code: Code
) -> tuple[Designs, Size, Size]:
    """With its bar and its tie. A refusal says why the column has none."""
    columns.require_column(one.b, one.h)
    require(one.circle or not one.spiral, ROUND_SPIRAL)
    bars, ties = offered(bar, tie, code)
    with np.errstate(all="ignore"):
        found = Designs(*(each.item() for each in Batch(one, cases, code).designs(bars, ties)))
    if found.obstacle:
        require(False, why_none(found.obstacle, float(one.rho_max)))
    return found, bars[int(found.size)], ties[int(found.tie)]


def _problem(m: Inputs, code: Code) -> tuple[Columns, Cases]:
    one = Columns(
        *(m.b, m.h, is_circle(m.b, m.h, m.shape.lower()), m.fc, m.fy),
        spiral=m.transverse == "Spiral",
        fyt=fallback(m.fyt, m.fy),
        cover=m.cover,
        dagg=m.dagg,
        rho_max=most_steel(m.splice == "Lapped"),
        lu=m.lu if magnifies(m) else nan,
        k_x=min(m.k_x, 1.0),
        k_y=min(m.k_y, 1.0),
        beta_d=m.beta_dns,
        Tu=fallback(m.Tu, 0.0),
        compatibility=m.compatibility == "Yes",
    )
    fixed = {name: fallback(m[name], 0.0) for name in ("n", "bars_b", "s", "legs_h", "legs_b")}
    if one.circle:  # the check refuses them
        fixed |= dict.fromkeys(("bars_b", "legs_h", "legs_b"), 0.0)
    rows = [
        (
            *(each.Pu, *each.x.ends[:2], *each.y.ends[:2], each.x.Vu, each.y.Vu),
            *(way.ends.first_order if way.ends.sways else nan for way in (each.x, each.y)),
        )
        for each in factored_cases(m, code)
        if each.acts
    ]
    return one._replace(**fixed), Cases(0, *np.array(rows, dtype=float).T)


def _faces(m: Inputs) -> list[float]:
    """The bars that a face b may have, the most evenly spread first."""
    both = m.n / 2 + 2
    if given(m.bars_b) or m.shape == "Circle" or m.n % 4 != 2:
        return [fallback(m.bars_b, both / 2)]
    inset = 2 * m.cover
    counts = map(float, range(2, int(both) - 1))
    return sorted(
        counts, key=lambda n: abs((m.b - inset) / (n - 1) - (m.h - inset) / (both - n - 1))
    )


def _for_given_bars(
    m: Inputs, one: Columns, cases: Cases, code: Code
) -> Iterator[dict[str, Values]]:
    """Each layout with each tie. Those whose ties pass come first."""
    (size,), ties = offered(m.bar, m.tie, code)
    least = smallest_transverse(size.db, one.spiral and one.circle, code)
    ties = tuple(tie for tie in ties if at_least(tie.db, least)) or ties
    batch, failing = Batch(one, cases, code), []
    for along_b in _faces(m):
        for tie in ties:
            d_c, along_h = m.cover + tie.db + size.db / 2, m.n / 2 + 2 - along_b
            parts = m.n, size.db, m.n * size.area, d_c, along_b, along_h
            cage = Candidates(*np.array(parts)[:, None])
            layout = batch.tie_layout(np.arange(1), cage, Bars(1.0, tie.db, tie.area))
            found = {"bars_b": along_b, "tie": tie.name, "s": layout.s.item()}
            if layout.passes.item():
                yield found
            else:
                failing.append(found)
    yield from failing[:1]


def candidates(m: Inputs, code: Code) -> Iterator[dict[str, Values]]:
    one, cases = _problem(m, code)
    if m.bar and given(m.n):
        yield from _for_given_bars(m, one, cases, code)
        return
    found, size, tie = designed(one, cases, m.bar, m.tie, code)
    yield {"bar": size.name, "n": found.n, "bars_b": found.bars_b, "tie": tie.name, "s": found.s}


def tie_callout(tie: Size, spiral: bool, s: float, code: Code) -> str:
    return f"{callouts.name(tie, code)}{' spiral' * spiral} @ {s:g}"
