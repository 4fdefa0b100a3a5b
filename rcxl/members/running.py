"""From a member's inputs to its design, its checks and its results."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from contextvars import Context
from functools import reduce
from operator import or_
from typing import Any, TypeVar

import numpy as np

from rcxl.calls.results import Table
from rcxl.core.code import Code
from rcxl.core.errors import Refusal
from rcxl.core.flow import attempt, meaning, select, solved, tabulated, texts, writing
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import Node
from rcxl.core.ops import QUIET, Values, anywhere, given, negate, plain, require, where
from rcxl.core.provision import guarded, step
from rcxl.core.terms import Term
from rcxl.inputs.kinds import Number
from rcxl.members.declaration import Inputs, Member, Outcome
from rcxl.members.fields import Field

T = TypeVar("T")

CHECK_COLUMNS = ("key", "check", "demand", "capacity", "unit", "ratio", "clause", "case", "result")
_REMEMBERED = 32
_searches: dict[str, Mapping[str, Values]] = {}
"""A sheet asks for the checks and the results of one member, which need the same search."""


def is_given(field: Field, value: Values) -> Values:
    return given(value) if isinstance(field.kind, Number) else plain(value) != ""


def _blanks(member: Member, m: Inputs) -> dict[str, Values]:
    """The parts that are to be designed, each with whether it is so."""
    tests = {
        name: negate(is_given(part, m[name])) & (plain(part.needed(m)) if part.needed else True)
        for name, part in member.parts.items()
    }
    return {name: test for name, test in tests.items() if anywhere(test)}


def _plainly(value: Any) -> Any:
    """With no Term in it, at any depth."""
    if isinstance(value, dict) and value:
        return type(value)({name: _plainly(each) for name, each in value.items()})
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return type(value)(*map(_plainly, value))
    if isinstance(value, list | tuple):
        return type(value)(map(_plainly, value))
    return value.item() if isinstance(value := plain(value), np.generic) else value


def in_plain_values(search: Callable[..., T], *args: Any) -> T:
    """Run a search with nothing traced, even while a result is being explained."""
    return Context().run(guarded(search), *map(_plainly, args))


def _first_that_passes(member: Member, m: Inputs, code: Code) -> Mapping[str, Values]:
    """If none does it is the first candidate, whose check then says what is wrong."""
    assert member.search
    blanks, tried = _blanks(member, m), list[Mapping[str, Values]]()
    with np.errstate(all="ignore"):
        try:
            for candidate in member.search(m, code):
                tried.append({name: candidate[name] for name in blanks})
                with suppress(Refusal):
                    if member.check(m.having(tried[-1]), code).verdict.ok:
                        return tried[-1]
        except Refusal:
            if not tried:
                raise
    require(bool(tried), "no design was found for these inputs")
    return tried[0]


def _searched(member: Member, m: Inputs, code: Code) -> Mapping[str, Values]:
    m = _plainly(m)
    if (key := repr((member.name, code.name, m))) not in _searches:
        if len(_searches) >= _REMEMBERED:
            _searches.clear()
        _searches[key] = in_plain_values(_first_that_passes, member, m, code)
    return _searches[key]


def _either(blank: Values, suggested: Values, typed: Values) -> Values:
    """A callout that a formula chooses keeps what it reads as."""
    chosen = where(blank, suggested, typed, QUIET)
    if type(blank) is Node and isinstance(read := typed.meaning, list):
        own = [*suggested.meaning, *[type(read[0])(0.0, 0.0, 0.0)] * len(read)][: len(read)]
        return meaning(chosen, select(blank, own, read))
    return chosen


def _named(part: Field, value: Values) -> Values:
    """As a step of its own, where it is explained."""
    named = (writing() and not isinstance(part.kind, Number)) or (
        isinstance(value, Term) and value.label
    )
    return value if named else step(value, part.symbol or part.name, part.label, part.unit)


def designed(member: Member, m: Inputs, code: Code) -> dict[str, Values]:
    """The parts of the design that were left blank. On Nodes and arrays it is any that may be."""
    if not (blanks := _blanks(member, m)):
        return {}
    for name, blank in blanks.items() if anywhere(typed := m.get("as_typed", False)) else ():
        require(negate(blank & typed), f"{name} is blank")
    if member.search and not writing() and not (member.size and m.get("by_rule", False)):
        return {
            name: _named(member.parts[name], v) for name, v in _searched(member, m, code).items()
        }
    if not (size := member.size):
        for name, blank in tabulated("The design is typed", blanks.items()):
            require(negate(blank), f"{name} is blank, and a plain copy does not design it")
        return {}
    sized, conditions = attempt(
        lambda: size(m, code) if writing() or not member.search else in_plain_values(size, m, code)
    )
    for each in conditions:
        require(where(reduce(or_, blanks.values()), each.ok, True), each.message, **each.values)
    assert sized is not None
    return filled(member, m, sized)


def filled(member: Member, m: Inputs, sized: Mapping[str, Values]) -> dict[str, Values]:
    """Those parts as the check gets them, for a rule whose later parts follow from them."""
    blanks = {name: blank for name, blank in _blanks(member, m).items() if name in sized}
    return {
        name: _named(member.parts[name], solved(_either(blank, sized[name], m[name])))
        if writing()
        else _either(blank, _named(member.parts[name], sized[name]), m[name])
        for name, blank in blanks.items()
    }


def _listed(member: Member, outcome: Outcome) -> Values:
    def write(*tests: Values) -> Values:
        pairs = zip(outcome.not_checked, tests, strict=True)
        first = (where(test, f"{words}; ", "") for words, test in pairs)
        return joined(*first, "; ".join(member.not_checked))

    return texts(write, *outcome.not_checked.values())


def _outcome(ok: Values, title: Values, clause: Values, case: Values) -> Values:
    cited, at = where(clause == "", "", joined(" (", clause, ")")), joined(", ", case)
    return where(ok, "OK", joined("Fails: ", title, cited, where(case == "", "", at)))


def evaluated(member: Member, m: Inputs, code: Code) -> Outcome:
    """The check of the design that is given or chosen. Its results are all those declared."""
    m = m.having(designed(member, m, code))
    outcome = member.check(m, code)
    verdict, results = outcome.verdict, {f.used_name: m[name] for name, f in member.parts.items()}
    results |= outcome.results
    for name, stems in member.groups.items():
        results[name] = where(verdict.passes(*stems), "Valid", "Invalid")
    results |= {"ratio": verdict.ratio, "ok": verdict.ok, "not_checked": _listed(member, outcome)}
    results["outcome"] = texts(_outcome, verdict.ok, *verdict.governing)
    results |= zip(
        ("governs", "governing_clause", "governing_case"), verdict.governing, strict=True
    )
    return outcome._replace(results={name: results[name] for name in member.labels})


def blank_if_absent(value: Values) -> Values:
    if type(value) is not np.ndarray:
        return where(given(value), value, "", QUIET)
    return np.where(given(value), value.astype(object), "")


def _rows(outcome: Outcome, code: Code) -> Iterator[list[Values]]:
    for key, check in tabulated("Table of checks", outcome.verdict.checks.items()):
        found = outcome.verdict.judged[key]
        numbers = (found.demand, found.capacity, found.ratio) if check.met is None else ("",) * 3
        demand, capacity, ratio, case, result = (
            where(found.applies, blank_if_absent(each), "", QUIET)
            for each in (*numbers, found.case, where(found.ok, "OK", "NG"))
        )
        unit = code.unit(check.unit)
        yield [key, check.title, demand, capacity, unit, ratio, found.clause, case, result]


def table_of_checks(outcome: Outcome, code: Code) -> Table:
    """A check that does not apply keeps its row, with no result."""
    return Table(CHECK_COLUMNS, list(_rows(outcome, code)))
