"""One function, run on Nodes: its arguments, the conditions on it, and its results."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from contextvars import Context
from string import Formatter
from textwrap import shorten
from typing import Any, NamedTuple

import numpy as np

from rcxl.calls.declaration import Declaration
from rcxl.calls.results import Table
from rcxl.calls.single import read_whole, wording
from rcxl.copies.plain import catalogues
from rcxl.copies.plain.reading.arguments import ArgumentReader
from rcxl.copies.plain.reading.bars import BarReader
from rcxl.copies.plain.reading.lookups import Reading, call
from rcxl.core.code import NO_UNIT, Code, Unit
from rcxl.core.errors import NA, NUM, VALUE, InputError, Refusal
from rcxl.core.flow import kept, select, tabulated, worded
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import (
    ANY,
    GRAPH,
    TEXT,
    TRUTH,
    Check,
    Graph,
    Node,
    Unwritable,
    kind_of,
    known,
    make,
    python,
)
from rcxl.core.nodes.logic import choice, either, firm, unnamed
from rcxl.core.provision import TRACING
from rcxl.core.terms import Label
from rcxl.inputs.ranges import REQUIRED, Argument
from rcxl.members.functions import PRINTED

OK = "OK"
OPENINGS = {NUM: "Refused", VALUE: "Unreadable", NA: "Not found"}
"""How the reason for each error begins. The outcome is 1, or 2 and up for these in their order."""
ERROR_MARK = "error "
"""What an argument's cell shows in place of an error, before that error's number."""
MOST_LISTED = 100


class Fixed(NamedTuple):
    """An argument that is left out, or is a word or a count written in the formula itself."""

    value: Any


class Live(NamedTuple):
    """An argument that is read from cells: one, or a list of them."""

    cells: int = 1


class Signature(NamedTuple):
    """All that a call's formulas depend on."""

    function: Declaration
    code: Code
    spelling: str
    """The text that names the code today."""
    arguments: tuple[Fixed | Live, ...]


class Texts(NamedTuple):
    """The text that the workbook's calls hold today, which the copy must go on reading."""

    bars: Collection[str]
    by_argument: Mapping[tuple[str, str], Collection[str]]


class Traced:
    """`results` has the rows of the answer, without headings. The first `count` are there.

    `printed` has the rows of a member's calculation, which only looks at the work of the results.
    """

    def __init__(self, signature: Signature, texts: Texts) -> None:
        self.function, self.code, self._spelling, _ = signature
        self.graph, self._texts = Graph(), texts
        self.inputs: list[Node] = []
        self.faults: dict[int, Node] = {}
        """What is wrong with an input, by its serial number: text that is empty if nothing is."""
        self.headings: list[str] = []
        self.count: Node | None = None
        self.places: dict[int, int] = {}
        """By a check's serial number, that of the last Node before it in the calculation."""
        Context().run(self._run, signature.arguments)

    def _run(self, shapes: Sequence[Fixed | Live]) -> None:
        GRAPH.set(self.graph)
        TRACING.set(True)
        self._bars = BarReader(self.code, self._texts.bars)
        pairs = list(zip(self.function.arguments, shapes, strict=True))
        cells = [self._cells(*pair) for pair in pairs]
        values = [self._read(*pair, raw) for pair, raw in zip(pairs, cells, strict=True)]
        start = len(self.graph.nodes)
        body = catalogues.BODIES.get(self.function.name, self.function.body)
        try:
            with np.errstate(all="ignore"):
                result = body(*values)
        except (InputError, Refusal) as refusal:
            raise Unwritable(f"it is refused whatever its inputs: {refusal}") from None
        self.graph.row = None
        self.results = self._results(result)
        rows = result.get(PRINTED, ()) if isinstance(result, Mapping) else ()
        self.printed = [[self._result(cell, "", NO_UNIT) for cell in row] for row in rows]
        self.status = self._status(start)
        self.passed = self._passed(self.status)
        initials = "".join(word[0] for word in (OK, *OPENINGS.values()))
        title = "Outcome: 1 is an answer, and 2 to 4 are " + ", ".join(OPENINGS)
        outcome = call("FIND", call("LEFT", self.status, 1), initials)
        self.outcome = make("result", outcome, label=Label("", title))

    def _cells(self, argument: Argument, shape: Fixed | Live) -> list[Node]:
        count = shape.cells if isinstance(shape, Live) else 0
        if count > MOST_LISTED:
            raise Unwritable(f"its list of {argument.name} has over {MOST_LISTED} cells")
        title = argument.help.partition(". ")[0].partition(", such")[0].partition(", in quotes")[0]
        for place in range(1, count + 1):
            number = f" {place}" * argument.whole
            symbol = argument.kind.symbol.strip(",") if argument.kind.unit != NO_UNIT else ""
            label = Label((symbol or argument.name) + number, title, argument.kind.unit)
            self.inputs.append(make("input", len(self.inputs), kind=ANY, label=label))
        return self.inputs[len(self.inputs) - count :]

    def _fault(self, name: str, raw: Node, reading: Reading) -> None:
        refused = either(call("ISNUMBER", raw), call("=", raw, ERROR_MARK + "6"))
        opening = choice(refused, OPENINGS[NUM], OPENINGS[VALUE])
        opening = choice(call("=", raw, ERROR_MARK + "7"), OPENINGS[NA], opening)
        reason = joined(opening, f": {name} must be {reading.wanted}. ")
        self.faults[raw.serial] = make("fault", choice(reading.ok, "", reason), kind=TEXT)

    def _read(self, argument: Argument, shape: Fixed | Live, cells: list[Node]) -> Any:
        code, name = self.code, argument.name
        if name == "code":
            for raw in cells:
                spellings = dict.fromkeys((self._spelling, code.name))
                same = either(*(call("EXACT", raw, text) for text in spellings))
                wanted = f'"{code.name}", the one edition that this plain copy is written for'
                self._fault(name, raw, Reading(None, same, wanted))
            return code
        if isinstance(shape, Fixed):
            return (read_whole if argument.whole else Argument.read)(argument, shape.value, code)
        texts = self._texts.by_argument.get((self.function.name, name))
        reader, values = ArgumentReader(argument, code, texts, self._bars), []
        for raw in cells:
            self.graph.row = "Reading the arguments", raw.args[0]
            self._fault(name, raw, reading := reader.read(raw))
            self.graph.row = None
            values.append(value := reading.value)
            for each in value if isinstance(value, tuple) else [value]:
                if type(each) is Node and each.op == "step":
                    each.row = None  # what was read is shown among the steps
        return self._listed(argument, reader, cells, values) if argument.whole else values[0]

    def _listed(
        self, argument: Argument, reader: ArgumentReader, cells: list[Node], values: list[Any]
    ) -> list[Any]:
        """A list, with its blanks last unless their places matter."""
        there = [call("<>", raw, "") for raw in cells]
        if len(cells) > 1 and not argument.kind.placed:
            rows = kept([[raw] for raw in cells], there)
            rows = [choice(known(raw), raw, "") for (raw,) in rows]
            listed = tabulated(f"Reading {argument.name}, without its blanks", rows)
            values = [reader.read(make("part", raw, kind=ANY)).value for raw in listed]
        if argument.default is REQUIRED:
            message = f"{argument.name} is blank, and it is required"
            self.graph.checks.append(Check(either(*there), message, {}, VALUE))
        elif argument.default is not None:
            values[0] = select(either(*there), values[0], argument.read(None, self.code))
        return values

    def _reason(self, check: Check) -> Any:
        names = {name for _, name, _, _ in Formatter().parse(check.message)}
        words = wording(check.values, self.code)
        words = {name: value for name, value in words.items() if name in names}
        return worded(f"{OPENINGS[check.error]}: {check.message}", **words)

    @staticmethod
    def _check(check: Check) -> Label:
        """It is known by the start of its refusal."""
        words = re.sub(r"(\{\w+[^}]*\} ?)+", "… ", check.message)
        return Label("", f"Check, or else: {shorten(words, 66, placeholder=' …')}")

    @staticmethod
    def _passed(status: Node) -> Node:
        return make("=", status, OK, kind=TRUTH)

    def _status(self, start: int) -> Node:
        """The last of a chain of checks. Each is OK, or the reason of the first that failed."""
        faults = joined(*self.faults.values())
        first = choice(faults == "", OK, faults)
        status = make("check", first, kind=TEXT, label=Label("", "Every argument can be used"))
        self.places[status.serial] = len(self.inputs)
        done = set()
        for check in self.graph.checks:
            if check.ok is True or (key := id(check.ok)) in done:
                continue
            done.add(key)
            own = choice(check.ok, OK, self._reason(check))
            if type(own) is Node and own.risky:
                none = f"{OPENINGS[NUM]}: these values have no finite answer"
                own = make("IFERROR", own, none, kind=TEXT)
            chained = make("IF", before := self._passed(status), own, status, kind=TEXT)
            status = make("check", chained, kind=TEXT, label=self._check(check), meaning=check.ok)
            self._passed(status).meaning = before
            self.places[status.serial] = max(start, getattr(check.ok, "serial", 0))
        return status

    def _results(self, result: Any) -> list[list[Node]]:
        returns = self.function.returns
        if isinstance(returns, Mapping):
            return [[self._result(result[name], name, unit)] for name, unit in returns.items()]
        if isinstance(returns, Unit):
            return [[self._result(result, "", returns)]]
        rows = result.rows if isinstance(result, Table) else [[each] for each in result]
        self.headings = result.columns if isinstance(result, Table) else []
        there = [known(row[0]) for row in rows]
        if any(each is not True for each in there):
            count = sum(choice(each, 1.0, 0.0) for each in there)
            self.count = make("result", count, label=Label("", "Rows in the table"))
        return [
            [
                self._result(choice(test, cell, ""), f"{heading} {place}".strip(), NO_UNIT)
                for cell, heading in zip(row, self.headings or [""], strict=True)
            ]
            for place, (row, test) in enumerate(zip(rows, there, strict=True), 1)
        ]

    def _result(self, value: Any, name: str, unit: Unit) -> Node:
        value = python(value)
        if isinstance(value, float) and not math.isfinite(value):
            raise Unwritable("it has no finite answer, whatever its inputs")
        named = value.label if type(value) is Node and unnamed(value) is not value else None
        label = Label(name or (named.symbol if named else ""), "Result", unit)
        return make("result", firm(value), len(self.graph.nodes), kind=kind_of(value), label=label)
