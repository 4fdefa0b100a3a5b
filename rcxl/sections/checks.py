"""Checks as data, and the verdict that follows from them."""

from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from math import nan
from operator import and_
from typing import NamedTuple

from rcxl.core.code import NO_UNIT, Clause, Code, Unit
from rcxl.core.flow import select, tabulated
from rcxl.core.ops import Values, at_least, maximum, negate, plain, where

NO_CAPACITY = 999.0
"""The ratio of a demand on nothing."""


class Check(NamedTuple):
    """The `demand` may not exceed the `capacity`. For a minimum, the demand is what is required.

    List a check even where it does not `apply`, so that a sheet has a row for it. Of several with
    one key, as for each span or load combination, the worst stands for all, and `case` names it.
    """

    key: str
    title: str
    demand: Values
    capacity: Values
    unit: Unit = NO_UNIT
    clause: Clause | None = None
    case: Values = ""
    applies: Values = True
    detailing: bool = False
    """A limit such as cover, which good designs sit on: its ratio governs only if it fails."""
    met: Values = None
    """The outcome of a `condition`."""

    @property
    def holds(self) -> Values:
        """Whether or not it applies."""
        return at_least(self.capacity, self.demand) if self.met is None else self.met


def limit(
    key: str,
    title: str,
    demand: Values,
    capacity: Values,
    unit: Unit = NO_UNIT,
    clause: Clause | None = None,
    case: Values = "",
    applies: Values = True,
) -> Check:
    """A check of detailing."""
    return Check(key, title, demand, capacity, unit, clause, case, applies, detailing=True)


def condition(
    key: str,
    title: str,
    met: Values,
    clause: Clause | None = None,
    case: Values = "",
    applies: Values = True,
) -> Check:
    """A check that compares no two numbers, and so has no ratio."""
    return Check(key, title, nan, nan, NO_UNIT, clause, case, applies, detailing=True, met=met)


class Judged(NamedTuple):
    """A check's outcome. One that does not apply is `ok`, with a ratio of −1."""

    ok: Values
    ratio: Values
    demand: Values
    capacity: Values
    clause: Values
    case: Values

    @property
    def applies(self) -> Values:
        return self.ratio >= 0


def _judged(check: Check, code: Code) -> Judged:
    applies, demand, capacity = map(plain, (check.applies, check.demand, check.capacity))
    ok = plain(check._replace(demand=demand, capacity=capacity).holds)
    if check.met is None:
        quotient = maximum(demand, 0.0) / maximum(capacity, 1e-30)
        ratio = where((capacity > 0) & (quotient < NO_CAPACITY), quotient, NO_CAPACITY)
        ratio = where(ok & (demand <= 0), 0.0, ratio)
    else:
        ratio = where(ok, 0.0, 1.0)
    clause = code.clause(check.clause) if check.clause else ""
    outcome = where(applies, ok, True), where(applies, ratio, -1.0)
    return Judged(*outcome, check.demand, check.capacity, clause, plain(check.case))


class Verdict:
    """`checks` has the first of each key, for its words, and `judged` the worst."""

    def __init__(self, checks: Iterable[Check], code: Code) -> None:
        self.checks: dict[str, Check] = {}
        self.judged: dict[str, Judged] = {}
        for check in tabulated("Checks", list(checks)):
            found = _judged(check, code)
            if worst := self.judged.get(check.key):
                worse = plain(check.applies) & (found.ratio > worst.ratio + 1e-12)
                found = select(worse, found, worst)._replace(ok=found.ok & worst.ok)
            self.checks.setdefault(check.key, check)
            self.judged[check.key] = found

    def _keys(self, stems: Iterable[str]) -> list[str]:
        """Each stem is a key, or the first words of several, as shear is of shear_1."""
        starts = tuple(f"{stem}_" for stem in stems) or ("",)
        return [key for key in self.judged if f"{key}_".startswith(starts)]

    def passes(self, *stems: str) -> Values:
        """Whether those checks pass, or with no stem all of them."""
        return reduce(and_, (self.judged[key].ok for key in self._keys(stems)), True)

    def strength_ratio(self, *stems: str) -> Values:
        """The greatest ratio among those checks, apart from detailing."""
        keys = (key for key in self._keys(stems) if not self.checks[key].detailing)
        return reduce(maximum, (self.judged[key].ratio for key in keys), 0.0)

    def status(self, faults: Mapping[str, Iterable[str]]) -> Values:
        """ "OK", or the first fault whose checks fail. Any other check gives its own title."""
        named = {key for stems in faults.values() for key in self._keys(stems)}
        others = [(key, each) for key, each in self.checks.items() if key not in named]
        outcomes = [(fault, self.passes(*stems)) for fault, stems in faults.items()]
        outcomes += [(f"fails {each.title.lower()}", self.judged[key].ok) for key, each in others]
        status: Values = "OK"
        for fault, ok in reversed(outcomes):
            status = where(ok, status, fault)
        return status

    @cached_property
    def ok(self) -> Values:
        return self.passes()

    @cached_property
    def ratio(self) -> Values:
        """The greatest in strength, or of any limit that is not met."""
        failed = (
            where(self.judged[key].ok, 0.0, self.judged[key].ratio)
            for key, check in self.checks.items()
            if check.detailing and check.met is None
        )
        return reduce(maximum, failed, self.strength_ratio())

    @cached_property
    def governing(self) -> tuple[Values, Values, Values]:
        """The title, clause and case of the check that fails worst, or else is nearest to it."""
        worst: tuple[Values, ...] = (-1.0, "", "", "")
        for key, check in tabulated("The check that governs", self.checks.items()):
            found = self.judged[key]
            rank = where(
                negate(found.ok), found.ratio + 1, -1.0 if check.detailing else found.ratio
            )
            rival = rank, check.title, found.clause, found.case
            worst = select(rank > worst[0] * (1 + 1e-12), rival, worst)
        return worst[1], worst[2], worst[3]
