"""From names and values, and a table of loads, to the arguments of a member's function.

A cell is whatever the caller has, and `value` reads it. So a plain copy binds its formulas here.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from rcxl.calls.results import Table
from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError, is_blank, is_range, shown
from rcxl.members.declaration import Member
from rcxl.members.functions import ENVELOPE, OPTIONS, MemberFunction, function_of, load_name

_LOAD = re.compile(r"(\w+) ?\[ ?(\w+) ?(?:: ?(.*?))? ?\]")
_CASE, _KIND = "case", "kind"


class Binding(NamedTuple):
    """`cells` has one for each argument, or None. `pinned` has the rows and columns of cells that
    say what the others are.
    """

    function: MemberFunction
    cells: list[Any]
    pinned: list[Sequence[Any]]


def _rows(given: Any, argument: str) -> list[list[Any]]:
    """A range, a Table or a DataFrame, as rows with any heading first."""
    if isinstance(given, Table):
        return [given.columns, *given.rows]
    if hasattr(given, "itertuples"):
        cells = given.astype(object).where(given.notna(), None)
        return [list(given.columns), *map(list, cells.itertuples(index=False))]
    rows = [
        list(row) if is_range(row) else [row] for row in (given if is_range(given) else [given])
    ]
    if len(set(map(len, rows))) > 1:
        raise InputError(f"{argument} has rows of different lengths")
    return rows


def _no_error(value: Any, what: str) -> Any:
    if isinstance(value, CellError):
        raise InputError(f"{what} holds the error {value.value}", value.value)
    return value


def known(name: Any, names: Collection[str], what: str) -> str:
    """The one of `names` that is meant, in any letter case."""
    _no_error(name, "a name")
    lower, text = {each.lower(): each for each in names}, str(name).strip().lower()
    if text in lower:
        return lower[text]
    close = [lower[each] for each in get_close_matches(text, lower, 1)]
    hint = f"Did you mean {close[0]}?" if close else f"Use one of {', '.join([*names][:40])}"
    raise InputError(f"{shown(name)} is not {what}. {hint}")


class _Binder:
    def __init__(self, member: Member, value: Callable[[Any], Any]) -> None:
        self.member, self.value = member, value
        self.cells: dict[str, Any] = {}
        self.cases: dict[tuple[str, str], None] = {}
        self.pinned: list[Sequence[Any]] = []

    def _put(self, name: str, cell: Any) -> None:
        if name in self.cells:
            raise InputError(f"{name} is given twice")
        self.cells[name] = cell

    def _unnamed(self, cell: Any, where: str) -> None:
        if not is_blank(_no_error(self.value(cell), where)):
            raise InputError(f"{where} has the value {shown(self.value(cell))} with no name")
        self.pinned.append([cell])

    def _forces(self) -> list[str]:
        if not self.member.loads:
            raise InputError(f"{self.member.name} takes no table of loads: its loads are inputs")
        return [*(each.name for each in self.member.loads.forces), ENVELOPE]

    def _kind(self, kind: Any, name: str) -> str:
        assert self.member.loads
        _, kinds, usual = self.member.loads
        if is_blank(kind) and not usual:
            raise InputError(f"load case {name} needs a kind: one of {', '.join(kinds)}")
        return (
            usual if is_blank(kind) else known(kind, kinds, f"a load's kind in {self.member.name}")
        )

    def inputs(self, labels: Sequence[Any], cells: Sequence[Any]) -> None:
        self.pinned.append(labels)
        for name, cell in zip(map(self.value, labels), cells, strict=True):
            if is_blank(name):
                self._unnamed(cell, "inputs")
            elif isinstance(name, str) and (load := _LOAD.fullmatch(name.strip())):
                force = known(load[1], self._forces(), "a column of loads")
                kind = self._kind(load[2], name)
                self.cases[case := (kind, load[3] or kind)] = None
                self._put(load_name(force, *case), cell)
            else:
                names = [*self.member.fields, *OPTIONS]
                self._put(known(name, names, f"an input of {self.member.name}"), cell)

    def loads(self, heading: Sequence[Any], rows: Sequence[Sequence[Any]]) -> None:
        allowed = [_CASE, _KIND, *self._forces()]
        names = [
            "" if is_blank(name) else known(name, allowed, "a column of loads")
            for name in map(self.value, heading)
        ]
        if twice := [name for name in names if name and names.count(name) > 1]:
            raise InputError(f"loads has two columns named {twice[0]}")
        self.pinned.append(heading)
        for number, row in enumerate(rows, 1):
            if all(is_blank(self.value(cell)) for cell in row):
                self.pinned.append(row)
                continue
            cells = dict(zip(names, row, strict=True))
            labels = [cells.pop(name, None) for name in (_KIND, _CASE)]
            self.pinned += [[cell] for cell in labels if cell is not None]
            kind, name = (None if c is None else _no_error(self.value(c), "loads") for c in labels)
            kind = self._kind(kind, str(number))
            name = kind if is_blank(name) else str(name).strip().removesuffix(".0")
            case = kind, f"{name} {number}" if (kind, name) in self.cases else name
            if case in self.cases:
                raise InputError(f"loads has two cases named {case[1]}")
            self.cases[case] = None
            for force, cell in zip(names, row, strict=True):
                if force in cells:
                    self._put(load_name(force, *case), cell) if force else self._unnamed(
                        cell, "loads"
                    )


def _pairs(inputs: Any, names: Any) -> tuple[Sequence[Any], Sequence[Any]]:
    if names is not None:
        lines = [[c for row in _rows(each, "inputs") for c in row] for each in (names, inputs)]
        if len(lines[0]) != len(lines[1]):
            raise InputError(f"names has {len(lines[0])} cells, and inputs has {len(lines[1])}")
        return lines[0], lines[1]
    if isinstance(inputs, Mapping) or hasattr(inputs, "to_dict"):
        return [name for name, _ in inputs.items()], [value for _, value in inputs.items()]
    rows = _rows(inputs, "inputs")
    if rows and len(rows[0]) == 2:
        return [row[0] for row in rows], [row[1] for row in rows]
    if len(rows) != 2:
        raise InputError("inputs should be two columns, or two rows: the names, then their values")
    return rows[0], rows[1]


def _table(loads: Any) -> list[list[Any]]:
    if isinstance(loads, Mapping):  # of columns
        columns = _rows(
            [list(each) if is_range(each) else [each] for each in loads.values()], "loads"
        )
        return [list(loads), *map(list, zip(*columns, strict=True))]
    if isinstance(loads, Sequence) and all(isinstance(row, Mapping) for row in loads):
        names = list(dict.fromkeys(name for row in loads for name in row))
        return [names, *([row.get(name) for name in names] for row in loads)]
    return _rows(loads, "loads")


def bound(
    member: Member,
    view: str,
    code: Code,
    inputs: Any,
    loads: Any = None,
    names: Any = None,
    value: Callable[[Any], Any] = lambda cell: cell,
) -> Binding:
    binder = _Binder(member, value)
    binder.inputs(*_pairs(inputs, names))
    if loads is not None:
        heading, *rows = _table(loads)
        if heading:
            binder.loads(heading, rows)
    function = function_of(member, view, tuple(binder.cases), code)
    return Binding(function, [binder.cells.get(name) for name in function.places], binder.pinned)
