"""Few sizes of bar in a building's beams, and the same top bars on both sides of a support."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from rcxl.core.code import Code
from rcxl.inputs import callouts
from rcxl.schedules.design.beams.forces import ZONES
from rcxl.schedules.design.calculation import Live, Work
from rcxl.schedules.reading.cells import Array

ROWS_OF_A_BEAM = 2 * len(ZONES)
_ENDS = {"joint_i": 0, "joint_j": ROWS_OF_A_BEAM - 2}
"""The row of the top bars at each."""
_SAMPLE = 60
"""The beams from which a building's sizes are chosen."""
_HANDLING, _PER_LAYER = 0.08, 0.1
"""A bar costs as much as this much more area, in in², and each further layer this share more."""
_UNFIT = 3.0
"""Where a size will not do, it counts as this many times the best one's cost."""


def supports(work: Work) -> list[list[int]]:
    """The top rows of the beams that share their top bars at each joint.

    The export does not say which beams are in line. Those of one section are taken to be, so those
    that cross are among them. So are the others, unless they are two sides of one bay.
    """
    table, b, h = work.table, work.inputs["b"].cells, work.inputs["h"].cells
    stories, ends = table.cells("story").tolist(), [table.cells(name).tolist() for name in _ENDS]
    meeting = defaultdict[Any, dict[Any, list[int]]](dict)
    far, beside = dict[int, Any](), defaultdict[Any, set[Any]](set)
    for own, other, end in zip(ends, ends[::-1], _ENDS.values(), strict=True):
        for row in (row for row in range(end, len(work), ROWS_OF_A_BEAM) if own[row]):
            joint, far[row] = (stories[row], own[row]), (stories[row], other[row])
            meeting[joint].setdefault((b[row], h[row]), []).append(row)
            beside[joint].add(far[row])
    found = []
    for joint, sections in meeting.items():
        found += [rows for rows in sections.values() if len(rows) > 1]
        alone = [rows[0] for rows in sections.values() if len(rows) == 1]
        in_line = (
            pair
            for pair in combinations(alone, 2)
            if beside[far[pair[0]]] & beside[far[pair[1]]] <= {joint}
        )
        if rows := sorted({row for pair in in_line for row in pair}):
            found.append(rows)
    return found


def _lines(work: Work) -> Array:
    """Each row's line and face. A line has a mark's beams on every story, and those they meet."""
    marks = work.table.cells("mark").tolist()
    keys = list(zip(marks, work.inputs["b"].cells, work.inputs["h"].cells, strict=True))
    parents = {key: key for key in keys}

    def root(key: Any) -> Any:
        while parents[key] != key:
            parents[key] = key = parents[parents[key]]
        return key

    for first, *others in supports(work):
        for row in others:
            parents[root(keys[row])] = root(keys[first])
    numbers: dict[Any, int] = {}
    lines = np.array([numbers.setdefault(root(key), len(numbers)) for key in keys])
    return 2 * lines + np.arange(len(lines)) % 2


def _cost(bars: Any, others: Any, layout: Any, code: Code) -> float:
    if type(bars) is not str:
        return np.inf
    groups = [callouts.total(each, code) for each in (bars, others) if each]
    steel = sum(each.area + each.n * _HANDLING * code.pick(us=1.0, si=25.4**2) for each in groups)
    return float(steel * (1 + _PER_LAYER * str(layout).count("+")))


def _costs(work: Work, rows: Sequence[int], sizes: Sequence[str], given: dict[str, Live]) -> Array:
    """For each size, that of each row's bars along its zone."""
    found, known = [], dict[Any, float]()
    for size in sizes:
        design = work.call("design_bars", rows, **given | {"bar": work.constant(size)})
        columns = [design[name].cells for name in ("bars", "comp_bars", "layout")]
        keys = [tuple(c[row] if type(c[row]) is str else None for c in columns) for row in rows]
        known |= {key: _cost(key[0], key[1], key[2], work.code) for key in set(keys)}
        found.append([known[key] for key in keys])
    costs, shares = np.array(found), np.array([*ZONES.values()])[np.array(rows) // 2 % len(ZONES)]
    best = costs.min(axis=0)
    return np.where(np.isinf(best), 0.0, np.minimum(costs, _UNFIT * best)) * shares


def few_sizes(
    work: Work, rows: Sequence[int], offered: Sequence[str], given: dict[str, Live]
) -> dict[int, str]:
    """For those rows: the two sizes that cost the building least, with one to a face of a line."""
    if not rows:
        return {}
    lines = _lines(work)

    def by_line(some: Sequence[int], sizes: Sequence[str]) -> Array:
        costs = _costs(work, some, sizes, given)
        return np.array([np.bincount(lines[some], each, lines.max() + 1) for each in costs])

    beams = np.unique(np.array(rows) // ROWS_OF_A_BEAM)
    picked = set(np.random.default_rng(0).permutation(beams)[:_SAMPLE].tolist())
    costs = by_line([row for row in rows if row // ROWS_OF_A_BEAM in picked], offered)
    pairs = map(list, combinations(range(len(offered)), 2))
    pair = min(pairs, key=lambda places: costs[places].min(axis=0).sum())
    two = [offered[place] for place in pair]
    chosen = (costs[pair] if len(picked) == len(beams) else by_line(rows, two)).argmin(axis=0)
    return dict(zip(rows, map(two.__getitem__, chosen[lines[rows]]), strict=True))
