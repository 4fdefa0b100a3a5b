"""Lists, searches and words whose course depends on values, in forms that a formula can follow.

On floats each does the least work that it can. On Nodes it does a fixed amount, whatever the
values turn out to be. `worded` and `least` take arrays too; the rest are for one row at a time.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from itertools import count
from string import Formatter
from typing import Any, TypeVar, cast

import numpy as np

from rcxl.core.code import NO_UNIT, Unit
from rcxl.core.errors import Refusal
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import (
    GRAPH,
    NUMBER,
    TEXT,
    Node,
    Unwritable,
    common,
    current,
    kind_of,
    make,
    python,
)
from rcxl.core.nodes.logic import choice, derived, firm, lazily, named
from rcxl.core.ops import Values, anywhere, negate, plain, require, where
from rcxl.core.terms import Label

T = TypeVar("T")
_HALVINGS = 8
_MOST_CHOICES = 29
"""LibreOffice's CHOOSE takes no more."""


def writing() -> bool:
    """Whether the call is being written as plain formulas."""
    return GRAPH.get() is not None


def _any_node(values: Iterable[Values]) -> bool:
    return Node in map(type, values)


def meaning(text: Values, read: Any) -> Values:
    """The text. On a Node, which cannot be parsed later, it carries what it reads as."""
    return make("given", text, id(read), kind=TEXT, meaning=read) if type(text) is Node else text


def method(remark: str) -> None:
    """Tell a plain workbook's reader how its formulas differ from the engine's own way."""
    if graph := GRAPH.get():
        graph.remarks.append(remark)


def noted(value: Values, symbol: str, title: str, unit: Unit = NO_UNIT) -> Values:
    """The value, under a name in a plain workbook. An explanation does not show it."""
    if type(value) is not Node:
        return value
    (node := named(value, Label(symbol, title, unit))).solved = True
    return node


def solved(value: Values) -> Values:
    """The value, whose working no calculation prints. It may be a tuple or a list of them."""
    if isinstance(value, tuple | list):
        parts = map(solved, value)
        return type(value)(*parts) if hasattr(value, "_fields") else type(value)(parts)
    if type(value) is not Node:
        return plain(value)
    facts = {"sign": value.sign, "meaning": solved(value.meaning), "solved": True}
    return derived("given", value, "solved", kind=value.kind, **facts)


def tabulated(title: str, items: Iterable[T]) -> Iterator[T]:
    """The items. In a plain workbook, the work on each is one row of a table, set aside."""
    graph = GRAPH.get()
    outer = graph.row if graph else None
    for place, item in enumerate(items):
        if graph and not outer:
            graph.row = title, place
        elif graph and outer and ":" not in outer[0]:  # any deeper, and it stays in its row
            graph.row = f"{outer[0]} {outer[1] + 1}: {title}", place
        yield item
    if graph:
        graph.row = outer


@contextmanager
def aside(title: str) -> Iterator[None]:
    """In a plain workbook, the work within is set aside, in a table of one row."""
    yield from tabulated(title, [None])


def _figures(value: Values, spec: str) -> Values:
    if type(value) is not Node:
        return value if isinstance(value, str) else format(value, spec or "g")
    if value.kind == TEXT:
        return value
    if spec.endswith("f") and spec != ".0f":
        return derived("FIXED", value, float(spec[1:-1]), True, kind=TEXT)
    rounded = derived("ROUND", value, 0.0 if spec == ".0f" else 4.0)
    return derived("&", rounded, "", kind=TEXT)


def texts(write: Callable[..., Values], *values: Values) -> Values:
    """Text for each row, written once for each distinct set of values."""
    values = tuple(map(plain, values))
    if np.ndarray not in map(type, values):
        return write(*values)
    columns = (column.tolist() for column in np.broadcast_arrays(*values))
    return np.array(list(map(cache(write), *columns)), dtype=object)


@cache
def _pieces(template: str) -> list[tuple[str, str | None, str | None, Any]]:
    return list(Formatter().parse(template))


def worded(template: str, **values: Values) -> Values:
    """The template with the values put in. A number takes a format such as {n:.0f}, or else g."""

    def write(*given: Values) -> Values:
        row = dict(zip(values, given, strict=True))
        parts = (
            (text, _figures(row[name], spec or "") if name else "")
            for text, name, spec, _ in _pieces(template)
        )
        return joined(*(each for pair in parts for each in pair))

    return texts(write, *values.values())


def select(test: Values, yes: Any, no: Any) -> Any:
    """`where`, part by part, for tuples and lists of values. No step mentions it."""
    if type(plain(test)) not in (Node, np.ndarray):
        return yes if test else no
    if not isinstance(yes, tuple | list):
        return where(test, yes, no)
    parts = [select(test, *pair) for pair in zip(yes, no, strict=True)]
    return type(yes)(*parts) if hasattr(yes, "_fields") else type(yes)(parts)


def least(keys: Sequence[Values], options: Sequence[T]) -> T:
    """The first of the options with the least key. An option is a value or a tuple of them."""
    best = plain(keys[0]), options[0]
    for key, option in zip(keys[1:], options[1:], strict=True):
        best = select(plain(key) < best[0], (plain(key), option), best)
    return best[1]


def chosen(place: Values, options: Sequence[Values]) -> Values:
    """The option at that place, counted from 1."""
    if type(place) is not Node:
        return options[int(place) - 1] if place else options[0]
    if all(each is options[0] for each in options):
        return options[0]
    if len(options) > _MOST_CHOICES:
        half, place = len(options) // 2, make("part", place)
        return choice(
            place <= half, chosen(place, options[:half]), chosen(place - half, options[half:])
        )
    sure = [firm(each) for each in options]
    kinds = {kind_of(each) for each in options}
    return make("CHOOSE", place, *sure, kind=common(kinds))


class Listed:
    """Values that are read many times by place. In a plain workbook they are one range of cells."""

    def __init__(self, title: str, values: Sequence[Values]) -> None:
        self.title, self.values = title, values

    @cached_property
    def _range(self) -> Node:
        graph, sure = current(), [firm(python(each)) for each in self.values]
        outer, number, cells = graph.row, len(graph.nodes), []
        for place, each in enumerate(sure):
            graph.row = f"{self.title} ({number})", place
            cells.append(make("item", each, number, place, kind=kind_of(each)))
        graph.row = outer
        return make("list", *cells, kind=common(set(map(kind_of, sure))), inline=True)

    def at(self, place: Values) -> Values:
        """Counted from 1."""
        if type(place) is not Node:
            return self.values[int(place) - 1]
        found = make("INDEX", self._range, place, kind=self._range.kind)
        return make("*", 1.0, found) if found.kind == NUMBER else found  # a dash is then an error

    def reached(self, value: Values) -> Values:
        """How many of the values are at or below this one. They ascend, and the first must be."""
        if not _any_node((value, *self.values)):
            return float(bisect_right(self.values, value))
        return make("MATCH", firm(python(value)), self._range, 1, sign=1)


def kept(
    rows: Sequence[Sequence[Values]], tests: Sequence[Values], keys: Sequence[Values] = ()
) -> list[list[Values]]:
    """The rows whose test holds, in the order of their keys if there are any.

    On Nodes there are as many rows as before, and the last of them may be absent.
    """
    if not _any_node((*tests, *keys)):
        places = [at for at, test in enumerate(tests) if test]
        return [
            list(rows[at]) for at in sorted(places, key=lambda at: plain(keys[at]) if keys else 0)
        ]
    if len(rows) > 250:
        raise Unwritable("it would have to put over 250 rows in order")
    ranks, total = [], 0.0
    for at, test in tabulated("Order of the rows", enumerate(tests)):
        total = rank = total + 1.0 * test
        if keys:
            ahead = (
                (k <= keys[at] if n < at else k < keys[at], n)
                for n, k in enumerate(keys)
                if n != at
            )
            rank = 1 + sum(choice(tests[n], 1.0 * first, 0.0) for first, n in ahead)
        ranks.append(named(where(test, rank, 0.0), Label("rank", "Its place, or 0")))
    found = []
    for n in tabulated("Rows in order", range(len(rows))):
        first = 0 if keys else n
        place = sum(at * (rank == n + 1) for at, rank in enumerate(ranks[first:], 1))
        cells = (chosen(place, column[first:]) for column in zip(*rows, strict=True))
        found.append([where(total > n, cell, math.nan) for cell in cells])
    return found


def when(test: Values, work: Callable[[], T], otherwise: T) -> T:
    """The work's result where the test holds. Elsewhere it is not done, and refuses nothing."""
    if type(test) is not Node:
        return work() if test else otherwise
    checks = current().checks
    start, result = len(checks), work()
    checks[start:] = [each._replace(ok=where(test, each.ok, True)) for each in checks[start:]]
    return select(test, result, otherwise)


def attempt(work: Callable[[], T]) -> tuple[T | None, list[Refusal]]:
    """The work's result, and the conditions on it in place of a refusal. See `met`."""
    graph = GRAPH.get()
    if not graph:
        try:
            return work(), []
        except Refusal as refusal:
            return None, [refusal]
    start, result = len(graph.checks), work()
    found, graph.checks[start:] = graph.checks[start:], []
    return result, [Refusal(each.ok, each.message, each.values) for each in found]


def unchecked(work: Callable[[], T]) -> T:
    """Work that is known to be refused only where other work is, and so needs no checks."""
    return cast(T, attempt(work)[0]) if writing() else work()


def met(conditions: Sequence[Refusal]) -> Values:
    """Whether an attempt succeeded."""
    ok: Values = True
    for each in reversed(conditions):
        ok = lazily(each.ok, ok) if writing() else False
    return ok


def rounds(more: Callable[[], Values], most: int, what: str) -> Iterator[int]:
    """Once, and again while any row needs `more`. A formula allows for `most` rounds."""
    for done in count(1):
        yield done
        if not anywhere(test := more()):
            return
        if done == most and type(test) is Node:
            require(negate(test), f"a plain copy allows for no more than {most} {what}")
            return


def counting(count: Values, most: int, what: str) -> range:
    """From 1 to the count. Where that is not known, to `most`: test each against the count."""
    if type(count) is Node:
        require(count <= most, f"a plain copy allows for no more than {most} {what}")
    return range(1, 1 + (most if type(count) is Node else int(count)))


def first_count(holds: Callable[[Values], Values], most: Values, title: str) -> Values:
    """The least whole number up to `most` from which on a test holds, or else `most`."""
    low, high = 0.0, most
    for _ in tabulated(title, range(_HALVINGS if writing() else 64)):
        if not writing() and low >= high:
            break
        middle = np.floor((low + high) / 2)
        halved = select(holds(middle), (low, middle), (middle + 1, high))
        low, high = select(low < high, halved, (low, high))
    require(low >= high, f"a plain copy counts no further than {2**_HALVINGS - 1} here")
    return low
