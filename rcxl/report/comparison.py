"""What a change of inputs does to a workbook's results, and the step where each change begins."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from rcxl.core.code import Code
from rcxl.core.errors import InputError
from rcxl.core.terms import Label, Term
from rcxl.inputs.edition import read_code
from rcxl.members.functions import example_checks
from rcxl.recalc.callbacks import Place
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.tabs import Tab, every_tab
from rcxl.report import declared, front, schedule
from rcxl.report.pages.lines import clause
from rcxl.report.reading.outline import Grid, Item, Quantity
from rcxl.report.reading.workbook import Workbook
from rcxl.report.working import checks
from rcxl.report.working.derivation import Derivation
from rcxl.report.working.formulas import agree, following
from rcxl.report.working.identity import is_number
from rcxl.steps.notation import bare
from rcxl.xlsx.addresses import Cell, cell_name
from rcxl.xlsx.book import Sheet

MOST_CHANGES = 200
"""On one sheet, so that a long list does not crowd out the tabs after it."""
_SETTINGS = ("edition", "is_si", "edition_year", "bar_table", "unusable", "governs")
"""The names that a template keeps for its own labels."""
_TOLD_OTHERWISE = ("ok", "outcome", "governing_clause")


class Difference(NamedTuple):
    label: Label
    old: Any
    new: Any
    old_clause: str = ""


class Change(NamedTuple):
    name: str
    result: Difference
    cause: Difference | None


def _used(term: Term) -> list[Term]:
    """The steps that a step reads, in order."""
    found, waiting, seen = [], list(reversed(term.args)), set()
    while waiting:
        part = waiting.pop()
        if id(part) not in seen:
            seen.add(id(part))
            waiting += () if part.label else reversed(part.args)
            found += [part] * (part.op == "step")
    return found


def _paired(old: Term, new: Term) -> Iterator[tuple[Term, Term]]:
    """The steps that both read: those with one symbol, or else with one title."""
    left = _used(old)
    for step in _used(new):
        alike = [
            place
            for part in (0, 1)
            for place, each in enumerate(left)
            if each.label and step.label and each.label[part] == step.label[part] != ""
        ]
        if alike:
            yield left.pop(alike[0]), step


def _clause(term: Term) -> str:
    return clause(term.label) if term.label else ""


def first_difference(old: Term, new: Term) -> Difference | None:
    """Follow the steps that differ back to the first. The first with a clause is preferred."""
    chain = [(bare(old), bare(new))]
    while pair := next((p for p in _paired(*chain[-1]) if not agree(p[0].value, p[1].value)), None):
        chain.append(pair)
    steps = [(a, b) for a, b in chain if b.label and is_number(a.value) and is_number(b.value)]
    for a, b in ([each for each in steps if _clause(each[1])] or steps)[-1:]:
        return Difference(b.label or Label("", ""), a.value, b.value, _clause(a))
    return None


class _Side:
    def __init__(self, book: Recalculated) -> None:
        self.book, workbook = book, Workbook(book, Path())
        self.items: list[Item]
        self._written: set[Sheet] = set()
        if schedule.is_schedule(book):
            self.items = list(schedule.schedules(workbook).values())
        else:
            self.items = []
            for part in workbook.parts():
                part.read(with_pictures=False)
                self.items += part.items + part.aside
                self._written.update(part.sheets if part.template else ())
        self.derivation = Derivation(book.calculation, self.items)
        self.tabs = {tab.sheet: tab for tab in workbook.tabs}
        self._worked = {sheet: declared.worked(tab) for sheet, tab in self.tabs.items()}
        self._of_tabs = {at: each for tab in workbook.tabs for at, each in self._of_tab(tab)}

    def _of_tab(self, tab: Tab) -> Iterator[tuple[Place, tuple[str, Label]]]:
        """Its results and each check's OK or NG, with their names."""
        if not (found := self._worked[tab.sheet]):
            return
        for name, result in found.member.labels.items():
            if name not in (*found.member.fields, *_TOLD_OTHERWISE) and (place := tab.cell(name)):
                unit = found.call.code.unit(result.unit)
                yield place, (name, front.stated(result.label, "", unit))
        checks = example_checks(found.member).items()
        for (key, check), place in zip(checks, tab.outcomes(), strict=False):
            yield place, (f"{key}.result", Label("", check.title))
        if place := tab.cell("verdict"):
            yield place, ("verdict", Label("", "Verdict"))

    def editions(self) -> dict[tuple[str, Cell], set[Code]]:
        """Those that each cell's calls use, or that a named cell holds, as in a plain copy."""
        found = self.derivation.formulas.calls.editions()
        for place in self.derivation.names:
            with suppress(InputError):
                if isinstance(text := self.book.calculation.value(*place), str) and "318" in text:
                    found.setdefault(place, {read_code(text)})
        return {(sheet.name, at): codes for (sheet, at), codes in found.items()}

    def term(self, place: Place) -> Term:
        """A check that only reads a function's verdict is traced through the limits behind it."""
        if place[0] in self.tabs:
            found, named = self._worked[place[0]], self._of_tabs.get(place)
            return found.term(named[0]) if found and named else Term("")
        term = self.derivation.cell(place)
        calls = self.derivation.formulas.used.get(place, [])
        if term.value not in ("Valid", "Invalid") or term.label is None:
            return term
        sides = [side for each in checks.of_calls(calls, term.label) for side in each[:2]]
        return following(term.value, [*sides, *term.args])

    def results(self) -> Iterator[tuple[str, Place, Label]]:
        """The cells that formulas fill: those with names, and outside a template all that show."""
        labels: dict[Place, Label] = {}
        for item in self.items:
            if isinstance(item, Quantity):
                labels[item.place] = item.label
            elif isinstance(item, Grid):
                for at in ((row, column) for row in item.rows for column in item.rows[row]):
                    label = item.label(at)
                    title = f"{item.name(at[0])}: {label.title}"
                    labels[item.sheet, at] = label._replace(title=title)
        job = self.book.calculation.job

        def qualified(name: str, sheet: Sheet) -> str:
            return sheet.label(name) if len(job.tabs) > 1 and sheet in job.tabs else name

        for place, (name, label) in self._of_tabs.items():
            yield qualified(name, place[0]), place, label
        names = {at: name for at, name in self.derivation.names.items() if at[0] not in self.tabs}
        for place in {**labels, **names}:
            address = "" if place[0] in self._written else place[0].label(cell_name(place[1]))
            if (name := names.get(place, "")) in _SETTINGS or not self.derivation.site(place):
                continue
            if name := qualified(name, place[0]) if name else address:
                yield name, place, labels.get(place, Label("", ""))


def _refuse_other_units(old: _Side, new: _Side) -> None:
    codes = old.editions()
    for place, now in new.editions().items():
        if (was := codes.get(place)) and {c.si for c in was} != {c.si for c in now}:
            raise InputError(
                f"ACI {next(iter(was)).name} and ACI {next(iter(now)).name} have different units, "
                "and changing the code converts no number. Compare two US editions, or two SI ones"
            )


def compare(data: bytes, inputs: Mapping[str, Any]) -> tuple[Recalculated, list[Change], int]:
    """The changed workbook, what changes in it, and how many more changes there are."""
    new, old = (_Side(Recalculated(data, each, record=True)) for each in (inputs, {}))
    _refuse_other_units(old, new)
    found = {
        (at[0].name, at[1]): (name, label)
        for side in (new, old)
        for name, at, label in side.results()
    }
    tabs = (*every_tab(old.book.calculation), *every_tab(new.book.calculation))
    refused = {tab.sheet.name for tab in tabs if tab.value("refusal")}
    found = {at: e for at, e in found.items() if at[0] not in refused or e[0].endswith("verdict")}
    changes, more, listed = list[Change](), 0, Counter[str]()
    for (sheet, at), (name, label) in found.items():
        places = [(side.book.book.sheets[sheet.lower()], at) for side in (old, new)]
        was, now = old.book.calculation.value(*places[0]), new.book.calculation.value(*places[1])
        if agree(*(getattr(each, "value", each) for each in (was, now))):  # errors, by their kind
            continue
        listed[sheet] += 1
        if listed[sheet] > MOST_CHANGES:
            more += 1
            continue
        terms = old.term(places[0]), new.term(places[1])
        changes.append(Change(name, Difference(label, was, now), first_difference(*terms)))
    return new.book, changes, more
