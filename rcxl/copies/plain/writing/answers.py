"""What the plain formulas give today, held to what the engine gives."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from rcxl.calls import cells as engine
from rcxl.copies.plain.blocks import Block, Spread
from rcxl.copies.plain.tracing import ERROR_MARK, OPENINGS, Signature
from rcxl.copies.plain.writing.forms import Form
from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError

EXACT, SOLVED = 1e-9, 1e-3
_ERROR_TYPES = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


def as_read(value: Any) -> Any:
    if isinstance(value, CellError):
        number = _ERROR_TYPES.index(value.value) + 1 if value.value in _ERROR_TYPES else 3
        return f"{ERROR_MARK}{number}"
    return "" if value is None else float(value) if type(value) is int else value


def difference(ours: list[list[Any]], theirs: list[list[Any]]) -> float:
    """The greatest in any cell, as a share of its value. In a table, a number that is small beside
    the rest of its column is measured against those.
    """
    if [*map(len, ours)] != [*map(len, theirs)]:
        return math.inf
    worst = 0.0
    for column, wanted in zip(zip(*ours, strict=True), zip(*theirs, strict=True), strict=True):
        numbers = sorted(abs(each) for each in wanted if type(each) is float)
        scale = numbers[len(numbers) // 2] if len(ours[0]) > 1 and numbers else 0.0
        for a, b in zip(column, wanted, strict=True):
            if type(a) is type(b) is float:
                worst = max(worst, abs(a - b) / max(abs(b), scale, 1e-3))
            elif a != b:
                return math.inf
    return worst


class Answers:
    """`cells` has the value of each line of each block. `same` is whether the user's own cells
    would keep their values, which they may not if a solver or a refusal comes out differently.
    """

    def __init__(self, blocks: Iterable[Block], forms: Mapping[Signature, Form]) -> None:
        self._forms, self.same = forms, True
        self.cells: dict[Block, list[Any]] = {}
        for block in blocks:
            form = forms[block.signature]
            values = form.evaluator.values([as_read(each.value) for each in block.inputs])
            self.cells[block] = values
            if (error := self.error(block)) and block.strict:
                for at in (at for row in form.plan.results for at in row):
                    values[at] = error
            self._compare(block)

    def error(self, block: Block) -> CellError | None:
        outcome = self.cells[block][self._forms[block.signature].plan.outcome]
        if type(outcome) is CellError:
            return outcome
        return CellError(list(OPENINGS)[int(outcome) - 2]) if outcome > 1 else None

    def rows(self, block: Block, padded: bool = False) -> list[list[Any]]:
        """The values of a block that is not refused, with no label or heading."""
        plan, values = self._forms[block.signature].plan, self.cells[block]
        count = None if padded or plan.count is None else int(values[plan.count])
        return [[values[at] for at in row] for row in plan.results[:count]]

    def element(self, spread: Spread, block: Block) -> list[Any]:
        """What one element of a call with ranges shows."""
        plan, values = self._forms[block.signature].plan, self.cells[block]
        if spread.blanking and all(values[plan.inputs[at]] == "" for at in spread.blanking):
            return [""] * len(plan.results)
        return [self.error(block) or values[at] for (at,) in plan.results]

    def _compare(self, block: Block) -> None:
        function = block.signature.function
        theirs, error = engine.call(function, block.args), self.error(block)
        ours = [] if error else self.rows(block)
        error = error or next((v for row in ours for v in row if type(v) is CellError), None)
        if error:
            self.same &= type(theirs) is CellError and theirs.value == error.value
            self.same &= not block.explained
            return
        if isinstance(function.returns, Mapping) and type(theirs) is list:
            theirs = [row[1:2] for row in theirs]
        elif type(theirs) is list:
            theirs = theirs[function.returns is not list :]
        gap = difference(ours, theirs if type(theirs) is list else [[theirs]])
        if gap > SOLVED:
            raise InputError(
                f"{block.site.title} cannot be written out: with today's inputs, plain formulas "
                f"would not give the result of {function.excel_name}"
            )
        self.same &= gap <= EXACT
