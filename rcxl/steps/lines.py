"""The lines of a calculation as a sheet prints them: each named step, after those that it uses."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rcxl.core.code import Code
from rcxl.core.ops import Values
from rcxl.core.terms import Label, Term
from rcxl.steps.notation import Text, bare

LONGEST_EQUATION = 110
"""In characters. A longer one is left out, and the steps that it uses are still listed."""


class Line(NamedTuple):
    """On Nodes, any part but the label may depend on the inputs."""

    label: Label
    title: Values
    equation: Values
    """The right side, which is empty for a value that is assumed or solved for."""
    value: Values
    clause: Values
    shown: Values = True


def cited(label: Label, code: Code) -> str:
    return code.clause(label.clause) if label.clause else ""


class TermLines:
    """The working of the values that are `solved` is not listed."""

    def __init__(self, code: Code, solved: Iterable[Values]) -> None:
        self._code, self._solved = code, {id(bare(each)) for each in solved if type(each) is Term}

    def symbol(self, value: Values) -> Values:
        return Text().within(value if type(value) is Term else Term(value), 6)

    def of(self, *values: Values) -> list[Line]:
        seen: set[int] = set()

        def walk(term: Term) -> Iterator[Line]:
            if id(term) in seen:
                return
            seen.add(id(term))
            solved = id(term) in self._solved
            for each in term.args[: 0 if solved else 1 if term.op == "case" else None]:
                yield from walk(each)
            if term.op == "step" and term.label and term.value == term.value:
                body = term.args[0]
                text = "" if solved or bare(body).op == "constant" else Text().side(body)
                text *= len(text) <= LONGEST_EQUATION and text != term.label.symbol
                yield Line(
                    term.label, term.label.title, text, term.value, cited(term.label, self._code)
                )

        return [line for each in values if type(each) is Term for line in walk(each)]
