"""A member's calculation as its sheet prints it: each check, and under it the steps behind it."""

from collections.abc import Iterable, Iterator
from typing import Any

from rcxl.calls.single import settle
from rcxl.core.code import Code
from rcxl.core.flow import Listed, aside
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import TRUTH, Node, make, python
from rcxl.core.ops import Values, plain
from rcxl.sections.checks import Verdict
from rcxl.steps.lines import TermLines
from rcxl.steps.node_lines import NodeLines, branch

COLUMNS = ("step", "equation", "value", "unit", "clause")
"""The line of a check has its D/C ratio for a value, and OK or NG for a unit."""
_MORE = "Further steps do not fit here: rcxl report has them all."
Row = list[Values]


def _differs(value: Values, other: Values) -> Values:
    return make("<>", value, other, kind=TRUTH) if type(value) is Node else value != other


def _candidates(
    verdict: Verdict, code: Code, reader: TermLines | NodeLines
) -> Iterator[tuple[Values, Row]]:
    """Each row, after whether it is printed. A symbol that keeps its value is not worked again."""
    latest: dict[str, Values] = {}
    for key, check in verdict.checks.items():
        found = verdict.judged[key]
        if found.applies is False or not (lines := reader.of(found.demand, found.capacity)):
            continue
        case = python(plain(found.case))
        case = branch(case == "", "", joined(": ", case))
        ratio = joined(reader.symbol(found.demand), " / ", reader.symbol(found.capacity))
        words = joined(check.title, case), joined("D/C = ", ratio)
        yield found.applies, [*words, found.ratio, branch(found.ok, "OK", "NG"), found.clause]
        for line in lines:
            symbol, name = line.label.symbol, line.label.symbol or line.label.title
            shown, before = branch(found.applies, line.shown, False), latest.get(name, "")
            if type(shown) is Node:  # it may read a cell that is switched off
                shown = make("IFERROR", shown, False, kind=TRUTH)
            if before is line.value:
                continue
            new = (
                shown if name not in latest else branch(shown, _differs(line.value, before), False)
            )
            latest[name] = branch(shown, line.value, before)
            right = branch(line.equation == "", "", joined(" = " * bool(symbol), line.equation))
            unit = code.unit(line.label.unit)
            yield new, [line.title, joined(symbol, right), line.value, unit, line.clause]


def rows(verdict: Verdict, code: Code, count: int, design: Iterable[Values]) -> list[Row]:
    """Of a check on Terms. With a `count`, there are that many."""
    candidates = _candidates(verdict, code, TermLines(code, design))
    found = [settle(row) for shown, row in candidates if plain(shown)]
    if count and len(found) > count:
        return [*found[: count - 1], [_MORE, *[""] * 4]]
    return found + [[""] * len(COLUMNS)] * (count - len(found))


def formulas(verdict: Verdict, code: Code, count: int, start: int) -> list[Row]:
    """Of a check on Nodes, of which those before the serial number `start` read the inputs.

    The first row has the headings.
    """
    with aside("Words of the printed steps"):
        tests, candidates = zip(*_candidates(verdict, code, NodeLines(code, start)), strict=True)
        above: list[Any] = [0.0]
        for test in tests:
            total = above[-1] + branch(test, 1.0, 0.0)
            above.append(make("part", total) if type(total) is Node else total)
        lines = Listed("Lines printed above", above)
        columns = [
            Listed(f"Printed {name}", [*column, ""])
            for name, column in zip(COLUMNS, zip(*candidates, strict=True), strict=True)
        ]
        places = [make("part", lines.reached(float(line))) for line in range(count)]
        found = [[column.at(place) for column in columns] for place in places]
        cut = zip([_MORE, *[""] * 4], found[-1], strict=True)
        return [[*COLUMNS], *found[:-1], [branch(above[-1] > count, *pair) for pair in cut]]
