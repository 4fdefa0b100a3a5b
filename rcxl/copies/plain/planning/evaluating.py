"""The values of a plan's cells, to store in the file.

A plan is calculated here for each of thousands of rows, several times as fast as a whole workbook
is. The tests hold these values to those of LibreOffice.
"""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_UP, Decimal
from graphlib import TopologicalSorter
from typing import Any, NoReturn, TypeAlias

from rcxl.copies.plain.planning.expressions import OFF, Ref, Span, reads
from rcxl.copies.plain.planning.plan import Plan
from rcxl.copies.plain.reading.lookups import Column
from rcxl.core.errors import NUM, VALUE
from rcxl.inputs.ranges import CellError
from rcxl.xlsx.formulas import Tree, finite

Part: TypeAlias = Callable[[list[Any]], Any]
_FAILURES = (ArithmeticError, LookupError, TypeError, ValueError)


class Unusable:
    """A dash or an error. Whatever is done with it fails."""

    def __init__(self, stored: Any) -> None:
        self.stored = stored

    def _fail(self, *_: Any) -> NoReturn:
        raise TypeError

    __bool__ = __eq__ = __ne__ = __str__ = _fail


_DASH = Unusable(OFF)


def _text(value: Any) -> str:
    if type(value) is float:
        return f"{value + 0.0:.15G}"
    return str(value).upper() if type(value) is bool else str(value)


def _rounded(number: float, places: float) -> Decimal:
    return Decimal(f"{number:.15g}").quantize(Decimal(10) ** -int(places), ROUND_HALF_UP)


def rounded(number: float, places: float) -> float:
    return float(_rounded(number, places))


def _number(text: str) -> float:
    if not text.strip("-.0123456789"):
        return float(text)
    raise ValueError


def _choose(place: float, *options: Any) -> Any:
    return dict(enumerate(options, 1))[int(place)]


def _match(key: Any, values: Sequence[Any], ascending: float) -> float:
    if not (place := bisect_right(values, key) if ascending else values.index(key) + 1):
        raise LookupError
    return float(place)


def _compared(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    """A spreadsheet takes numbers for equal if they agree to 15 figures."""

    def compare(a: Any, b: Any) -> bool:
        close = type(a) is type(b) is float and abs(a - b) < 3.5e-15 * abs(a)
        return test(a, a if close else b)

    return compare


_TESTS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le}
_TESTS |= {">": operator.gt, ">=": operator.ge}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{sign: _compared(test) for sign, test in _TESTS.items()},
    **{name: getattr(math, name.lower()) for name in ("SQRT", "SIN", "COS", "TAN", "ATAN", "ACOS")},
    **{"ASINH": math.asinh, "EXP": math.exp, "LN": math.log},
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "&": lambda a, b: _text(a) + _text(b),
    "negative": operator.neg,
    "error": lambda _: 1 / _DASH,  # type: ignore[operator]
    "ABS": abs,
    "AND": lambda *tests: all([*map(bool, tests)]),
    "ATAN2": lambda x, y: math.atan2(y, x) if x or y else 1 / x,
    "EXACT": lambda a, b: _text(a) == _text(b),
    "FIND": lambda piece, text: text.index(piece) + 1.0,
    "FIXED": lambda number, places, _: str(_rounded(number, places)),
    "INDEX": lambda values, row: values[int(row) - 1],
    "INT": lambda number: float(math.floor(number)),
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISTEXT": lambda value: type(value) is str,
    "LEFT": lambda text, count: text[: int(count)],
    "LEN": lambda text: float(len(text)),
    "LOWER": str.lower,
    "MATCH": _match,
    "MAX": max,
    "MID": lambda text, start, count: text[int(start) - 1 : int(start + count) - 1],
    "MIN": min,
    "NOT": operator.not_,
    "OR": lambda *tests: any([*map(bool, tests)]),
    "REPT": lambda text, count: text * int(count),
    "ROUND": rounded,
    "SIGN": lambda number: float((number > 0) - (number < 0)),
    "SUBSTITUTE": str.replace,
    "TRIM": lambda value: " ".join(filter(None, _text(value).split(" "))),
    "VALUE": _number,
}


def _or_else(attempt: Part, instead: Part) -> Part:
    def caught(cells: list[Any]) -> Any:
        try:
            found = attempt(cells)
        except _FAILURES:
            return instead(cells)
        return instead(cells) if type(found) is Unusable else found

    return caught


def _compiled(tree: Tree) -> Part:
    if type(tree) is Ref:
        return operator.itemgetter(tree.line)
    if type(tree) is Span:
        return operator.itemgetter(slice(tree.first, tree.last + 1))
    if type(tree) is not tuple:
        constant: Any = tree.values if type(tree) is Column else tree
        constant = finite(constant) if type(constant) in (int, float) else constant
        return lambda _: constant
    op, parts = tree[0], [_compiled(each) for each in tree[1:]]
    a, b, c = [*parts, *parts, *parts][:3]
    if op == "IF":
        return lambda cells: b(cells) if a(cells) else c(cells)
    if op == "CHOOSE":
        return lambda cells: _choose(a(cells), *parts[1:])(cells)
    if op == "IFERROR":
        return _or_else(a, b)
    if op == "ISNUMBER":
        value = _or_else(a, lambda _: None)
        return lambda cells: type(value(cells)) is float
    function = _FUNCTIONS[op]
    if len(parts) == 1:
        return lambda cells: function(a(cells))
    if len(parts) == 2:
        return lambda cells: function(a(cells), b(cells))
    return lambda cells: function(*[part(cells) for part in parts])


class Evaluator:
    def __init__(self, plan: Plan) -> None:
        self._plan, lines = plan, plan.lines
        sources = {at: {*reads(line.guard), *reads(line.body)} for at, line in enumerate(lines)}
        guards = {line.guard: _or_else(_compiled(line.guard), lambda _: False) for line in lines}
        numbers = {guard: number for number, guard in enumerate(guards)}
        self._guards = list(guards.values())
        self._steps = [
            (at, numbers[line.guard], _compiled(line.body), line.off and _DASH, line.soft)
            for at in TopologicalSorter(sources).static_order()
            if (line := lines[at]).role != "input"
        ]

    def values(self, inputs: Sequence[Any]) -> list[Any]:
        cells: list[Any] = [None] * len(self._plan.lines)
        for at, value in zip(self._plan.inputs, inputs, strict=True):
            cells[at] = value
        on: list[Any] = [None] * len(self._guards)
        for at, guard, body, off, soft in self._steps:
            if on[guard] is None:
                on[guard] = self._guards[guard](cells)
            try:
                found = body(cells) if on[guard] else off
                if type(found) is float and not math.isfinite(found):
                    raise OverflowError
                cells[at] = found
            except _FAILURES as failure:
                error = {ZeroDivisionError: "#DIV/0!", TypeError: VALUE}.get(type(failure), NUM)
                cells[at] = _DASH if soft else Unusable(CellError(error))
        return [each.stored if type(each) is Unusable else each for each in cells]
