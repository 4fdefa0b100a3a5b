"""A declared member's calculation: its own checks, steps and drawings, from its inputs alone."""

from collections.abc import Iterator, Mapping, Sequence
from math import nan
from typing import Any

from rcxl.calls.results import heading
from rcxl.calls.single import settle
from rcxl.core.ops import given
from rcxl.core.terms import Term, lift
from rcxl.functions.members import GENERIC
from rcxl.inputs.ranges import is_blank
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.fields import Grid, Group, entries
from rcxl.members.functions import OUTCOME, MemberFunction, function_of
from rcxl.recalc.tabs import Tab
from rcxl.recalc.values import string
from rcxl.report import figures, front
from rcxl.report.front import Member
from rcxl.report.pages import maths
from rcxl.report.pages.elements import Element, cell, element, table
from rcxl.report.pages.lines import Part, Setter, tabled
from rcxl.report.working.calls import Call
from rcxl.report.working.checks import Check, Limit
from rcxl.report.working.formulas import agree, following
from rcxl.report.working.identity import ByQuantity, is_number
from rcxl.report.working.ledger import Ledger, Line
from rcxl.steps.notation import bare

_ABREAST = 9
"""Columns of a table across the page."""


def _value(result: Any) -> Any:
    """NaN where there is none."""
    return settle(result) if given(result) else nan


def _is_there(value: Any) -> bool:
    return value == value and not is_blank(value)


class Worked:
    """Of a call of a member's function. One that is refused has no `results`."""

    def __init__(self, call: Call) -> None:
        function, raw = call.function, call.raw
        assert isinstance(function, MemberFunction)
        self.member, code = function.member, function.code
        self.call = Call(function_of(self.member, OUTCOME, function.cases, code), list(raw))
        self.ledger = Ledger(ByQuantity[Term](), {})
        self.setter, self.checks = Setter(self.ledger.symbol), list[Check]()
        outcome: Outcome | None = self.call.result
        self.results = {k: _value(v) for k, v in outcome.results.items()} if outcome else {}
        self.body = list(tabled(self._parts(outcome))) if outcome else []

    def _term(self, value: Any) -> Term:
        return self.call.stated(lift(value))

    def term(self, name: str) -> Term:
        """Of a result, or for a name such as soil.result, one that follows that check's steps."""
        outcome, key = self.call.result, name.removesuffix(".result")
        if outcome and key != name:
            found = outcome.verdict.judged[key]
            return following(found.ok, [self._term(found.capacity), self._term(found.demand)])
        return self._term(outcome.results.get(name, "")) if outcome else Term("")

    def _grid(self, grid: Grid, values: Mapping[str, Any]) -> Iterator[Element]:
        """Without its empty rows and columns."""
        rows = [
            (name, [values[each.name] if each else "" for each in cells])
            for name, cells in grid.rows
        ]
        rows = [(name, cells) for name, cells in rows if any(map(_is_there, cells))]
        used = [at for at in range(len(grid.rows[0][1])) if any(_is_there(c[at]) for _, c in rows)]
        for band in (used[start : start + _ABREAST] for start in range(0, len(used), _ABREAST)):
            firsts = [next(row[at] for _, row in grid.rows if row[at]) for at in band]
            titles = (heading(each.label, each.unit, self.call.code) for each in firsts)
            head = element(
                "tr", cell(), [cell(each, kind="right") for each in titles], cell(), kind="head"
            )
            body = (
                element(
                    "tr",
                    cell(name),
                    [
                        cell(maths.figures(cells[at]) if _is_there(cells[at]) else "", kind="right")
                        for at in band
                    ],
                    cell(),
                )
                for name, cells in rows
            )
            yield from [element("h3", grid.title)] * (band[0] == used[0])
            yield table("grid", [*[1] * (len(band) + 1), max(6 - len(band), 0.01)], [head, *body])

    def _given(self) -> Iterator[Part]:
        """With the defaults that were taken."""
        terms = dict(zip(self.call.function.places, self.call.inputs, strict=True))
        given = {k: self._term(v) for k, v in terms.items() if isinstance(v, Term)}
        given = {name: term for name, term in given.items() if _is_there(term.value)}
        for term in given.values():
            self.ledger.give(term)
        loads = [name for name in given if "[" in name and given[name].value]
        for block in (*self.member.inputs, *self.member.design, Group("Load cases", ())):
            if isinstance(block, Grid):
                yield from self._grid(block, self.call.values)
                continue
            names = [each.name for each in block.entries] or loads
            lines = [
                Line(term, term.label._replace(symbol=self.ledger.symbol(term)))
                for term in map(given.get, names)
                if term is not None and term.label
            ]
            yield from [element("h3", block.title)] * bool(lines)
            yield from map(self.setter.fact, lines)

    def _steps(self, *terms: Term) -> Iterator[Part]:
        for line in (each for term in terms for each in self.ledger.derive(term)):
            yield from self.setter.parts(line) if isinstance(line, Line) else ()

    def _checked(self, outcome: Outcome) -> Iterator[Part]:
        for key, check in outcome.verdict.checks.items():
            if not (found := outcome.verdict.judged[key]).applies:
                continue
            sides = [self._term(each) for each in (found.demand, found.capacity)]
            limits = [Limit(sides[0], sides[1], bool(found.ok))] * (check.met is None)
            title = f"{check.title}: {found.case}" if found.case else check.title
            label = front.stated(title, found.clause, self.call.code.unit(check.unit))
            self.checks.append(Check(label, bool(found.ok), limits))
            steps = list(self._steps(*sides)) if limits else []
            yield from [element("h3", title)] * (len(steps) > 1)
            yield from (*steps, self.setter.check(self.checks[-1]))

    def _other_results(self, outcome: Outcome) -> Iterator[Part]:
        """Those that no check has worked. A table of them gives their values alone."""
        blocks = [each for each in self.member.results if each.title]
        sides = [side.value for check in self.checks for each in check.limits for side in each[:2]]
        for result in entries(each for each in blocks if isinstance(each, Group)):
            value, term = self.results[result.name], self._term(outcome.results[result.name])
            inner = bare(term).args[0] if bare(term).op == "step" else None
            known = (
                inner is None or self.ledger.has(bare(inner)) or any(agree(value, s) for s in sides)
            )
            if is_number(value) and not known:
                yield from self._steps(term) if _is_there(value) else ()
            elif _is_there(value) and not self.ledger.has(bare(term)):
                label = front.stated(result.label, "", self.call.code.unit(result.unit))
                yield self.setter.fact(Line(Term(value), label))
        for grid in (each for each in blocks if isinstance(each, Grid)):
            yield from self._grid(grid, self.results)

    def _parts(self, outcome: Outcome) -> Iterator[Part]:
        yield element("h2", "Given")
        yield from self._given()
        yield element("h2", "Calculation")
        yield from self._checked(outcome)
        if others := list(self._other_results(outcome)):
            yield from (element("h2", "Other results"), *others)

    def _drawings(self) -> Iterator[Element]:
        values = self.call.values | self.results | {"code": self.call.code.name}
        values = Inputs({k: 0.0 if v != v else v for k, v in values.items()})
        return figures.figures(self.member.drawing(values) if self.member.drawing else ())

    def _summary(self) -> list[Element]:
        """The design that was checked, and the chief results."""
        named, values = self.member.fields | self.member.labels, self.call.values | self.results
        used = [each.used_name for each in self.member.parts.values()]
        pairs = []
        for name in dict.fromkeys((*self.member.summary, *used)):
            if _is_there(value := values[name]):
                label = front.stated(self._title(name), "", self.call.code.unit(named[name].unit))
                pairs.append(self.setter.fact(Line(Term(value), label)))
        return [element("h2", "Summary"), *tabled(pairs)] * bool(pairs)

    def _title(self, name: str) -> str:
        """With its row's heading, if it stands in a table."""
        used = {each.used_name: each.name for each in self.member.parts.values()}
        blocks = (*self.member.inputs, *self.member.design, *self.member.results)
        rows = (row for block in blocks if isinstance(block, Grid) for row in block.rows)
        within = [
            row for row, cells in rows for e in cells if e and e.name in (name, used.get(name))
        ]
        return ", ".join(
            [(self.member.fields | self.member.labels)[name].label, *map(str.lower, within[:1])]
        )

    def report(
        self,
        block: Mapping[str, str],
        problems: Sequence[str] = (),
        title: str = "",
        caveats: Sequence[str] = (),
    ) -> Member:
        """Any of the `problems` makes it invalid. The `caveats` are those of its schedule."""
        found, codes, title = self.results, [self.call.code.name], title or self.member.title
        problems = [*problems, *[f"It is refused: {self.call.error}."] * (not found)]
        passes, ratio = bool(found.get("ok")) and not problems, found.get("ratio")
        incomplete = passes and any(map(front.is_incomplete, caveats))
        passes, governs = passes and not incomplete, found.get("governs", "")
        first = [
            element("h1", title),
            front.title_block(block, codes, block["workbook"]),
            front.verdict(passes, self.checks, ratio, governs, incomplete),
            *(element("p", each, kind="problem") for each in problems),
            *front.caveats(caveats),
        ]
        if found:
            first += [element("p", f"Not checked: {found['not_checked']}.", kind="note")]
            first += [*self._drawings(), element("h2", "Checks")]
            first += [*front.table_of_checks(self.checks, self.setter, ratio), *self._summary()]
            first += [
                element("p", each, kind="note")
                for each in (self.member.signs, *self.member.assumptions)
                if each
            ]
        section = element("section", first, self.body)
        return Member(title, block, codes, passes, ratio, governs, [section], incomplete=incomplete)


def _disagreements(tab: Tab, worked: Worked) -> list[str]:
    """A sheet's formulas may have been typed over."""
    expected = {name: "" if value != value else value for name, value in worked.results.items()}
    expected["verdict"] = "Valid" if expected.pop("ok") else "Invalid"
    shown = {name: tab.value(name) for name in expected if name not in worked.member.fields}
    return [
        f"The sheet's {name} is {string(value)}, and its inputs give {string(expected[name])}."
        for name, value in shown.items()
        if not agree("" if value is None else value, expected[name], 1e-6)
    ][:10]


def worked(tab: Tab) -> Worked | None:
    """None if the names of its member, its inputs or its edition cannot be read."""
    raw = [tab.value(name) for name in ("rcxl_member", "rcxl_inputs", "edition")]
    call = Call(GENERIC["results"], [*raw, None, None, False])
    return Worked(call) if isinstance(call.function, MemberFunction) else None


def of_tab(tab: Tab, block: Mapping[str, str]) -> Member:
    """The engine's calculation, which must agree with what the tab shows."""
    found, refusal = worked(tab), string(tab.value("refusal") or "")
    if refusal or not found:
        title = found.member.title if found else tab.sheet.name
        return front.unchecked(title, block, refusal or "The names of its inputs cannot be read.")
    return found.report(block, _disagreements(tab, found) if found.results else ())
