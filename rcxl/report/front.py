"""What comes first: a member's first page, and the contents of a package."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rcxl.core.code import Clause, Unit
from rcxl.core.terms import Label
from rcxl.report.pages.elements import Element, cell, element, table
from rcxl.report.pages.lines import Setter, clause, outcome
from rcxl.report.working.checks import Check
from rcxl.report.working.formulas import agree
from rcxl.steps.notation import counted

INCOMPLETE = "Incomplete: the checks that were made pass, but this is not a finished design."
VALID_WITH_CAVEATS = (
    "Valid: every member that was designed passes. See below for what was not checked."
)
VALID_IN_PART = "Valid: every calculation in this report passes."


class Member(NamedTuple):
    """`passes` is None where nothing says whether it does. `sections` each start a page."""

    title: str
    block: Mapping[str, str]
    editions: Sequence[str]
    passes: bool | None
    ratio: float | None
    governs: str
    sections: list[Element]
    caveats: Sequence[str] = ()
    """What stands beside its verdict on the cover."""
    incomplete: bool = False
    """Whether that alone keeps it from passing."""
    appendix: Sequence[Element] = ()
    selected: bool = False
    """Whether it was picked from a schedule, whose other members the report says nothing of."""


def is_incomplete(caveat: str) -> bool:
    return caveat.startswith("Incomplete")


def ratio_text(ratio: float | None) -> str:
    """One that is above 1 never reads as 1.00."""
    if ratio is None or not math.isfinite(ratio):
        return ""
    return f"{max(ratio, 1.01) if ratio > 1 + 1e-9 else ratio:.2f}"


def title_block(block: Mapping[str, str], editions: Sequence[str], source: str) -> Element:
    def box(name: str, words: str, span: int = 1) -> Element:
        return cell(element("small", name, kind="label"), words or "\u00a0", colspan=span)

    first = [box(name.capitalize(), block.get(name, ""), 2) for name in ("project", "member")]
    second = [box(name.capitalize(), block.get(name, "")) for name in ("by", "checked", "date")]
    first.append(box("Edition", ", ".join(f"ACI {each}" for each in editions)))
    rows = [element("tr", first), element("tr", second, box("Workbook", source, 2))]
    more = {"firm": ("Firm", 2), "job": ("Job no.", 2), "revision": ("Revision", 1)}
    if any(map(block.get, more)):
        rows.insert(0, element("tr", [box(t, block.get(k, ""), n) for k, (t, n) in more.items()]))
    return table("title", (1,) * 5, rows)


def banner(passes: bool | None, words: str) -> Element:
    return element("p", words, kind="verdict " + {True: "good", False: "bad", None: ""}[passes])


def caveats(lines: Sequence[str]) -> list[Element]:
    return [
        element("div", each, kind="problem") if is_incomplete(each) else element("p", each)
        for each in lines
    ]


def verdict(
    passes: bool | None,
    checks: Sequence[Check],
    ratio: float | None,
    governs: str = "",
    incomplete: bool = False,
) -> Element:
    """A ratio that is within 1 is no comfort to a member that fails, and is not quoted."""
    if incomplete:
        return banner(False, INCOMPLETE)
    failing = sum(not each.passes for each in checks)
    fails = f"{counted(failing, 'check')} {'fails' if failing == 1 else 'fail'}"
    words = {
        True: "Valid: every check passes.",
        False: f"Invalid: {fails}." if failing else "Invalid.",
        None: "No verdict: the workbook has no cell named verdict."
        + " No check that is listed below fails." * bool(checks),
    }[passes]
    quoted = bool(ratio and (passes is not False or ratio > 1))
    of = f", in {governs[:1].lower()}{governs[1:]}" * bool(governs)
    return banner(passes, words + f" Governing ratio {ratio_text(ratio)}{of}." * quoted)


def unchecked(title: str, block: Mapping[str, str], why: str) -> Member:
    """The page of a member that could not be calculated."""
    parts = element("h1", title), title_block(block, [], block["workbook"])
    page = element("section", *parts, banner(False, f"Not checked. {why}"))
    return Member(title, block, [], False, None, why, [page])


def stated(title: str, clause: str, unit: str) -> Label:
    """A label whose clause and unit are those of one edition."""
    return Label("", title, Unit("", unit, unit), Clause(clause, clause) if clause else None)


def _rows(check: Check, setter: Setter, governing: float | None) -> Iterator[Element]:
    span = max(len(check.limits), 1)
    unlisted = check.limits and not check.passes and all(each.met for each in check.limits)
    remark = unlisted and element("div", "It fails by another limit than these.", kind="problem")
    about = [cell(check.label.title, remark, rowspan=span, colspan=1 if check.limits else 4)]
    ending = [cell(clause(check.label), kind="clause", rowspan=span)]
    ending.append(cell(outcome(check.passes), kind="right", rowspan=span))
    for limit in check.limits:
        sides = (
            cell(setter.side(limit.demand, limit.capacity, True)),
            cell(setter.side(limit.capacity, limit.demand, True)),
        )
        tone = " bold" * bool(governing and agree(limit.ratio, governing)) if limit.met else " bad"
        ratio = cell(ratio_text(limit.ratio), kind="right" + tone)
        yield element("tr", about, *sides, ratio, ending)
        about = ending = []
    if about:
        yield element("tr", about, ending)


def table_of_checks(
    checks: Sequence[Check], setter: Setter, governing: float | None
) -> list[Element]:
    """The ratio that is `governing` is set in bold."""
    titles = [cell(each) for each in ("Check", "Demand", "Capacity")]
    titles += [cell(each, kind="right") for each in ("Ratio", "Clause", "Result")]
    rows = [
        element("tr", titles, kind="head"),
        *(r for each in checks for r in _rows(each, setter, governing)),
    ]
    return [table("checks", (37, 21, 21, 6, 8.5, 6.5), rows)] * bool(checks)


def _verdict_of_all(members: Sequence[Member]) -> Element:
    if failing := sum(each.passes is False and not each.incomplete for each in members):
        return banner(False, f"Invalid: {failing} of the {len(members)} below did not pass")
    if any(each.incomplete for each in members):
        return banner(False, INCOMPLETE)
    if unknown := sum(each.passes is None for each in members):
        return banner(None, f"No verdict on {unknown} of the {len(members)} below")
    qualified = any(each.caveats for each in members)
    if any(each.selected for each in members):
        return banner(True, VALID_IN_PART + " See below for what was not checked." * qualified)
    return banner(True, VALID_WITH_CAVEATS if qualified else "Valid: every member passes")


def contents(members: Sequence[Member]) -> list[Element]:
    """With a summary of every member. Each one's first section has the id m1, m2 and so on."""
    block = {
        name: values.pop()
        for name in ("firm", "project", "job", "by", "checked", "date", "revision")
        if len(values := {each.block.get(name, "") for each in members}) == 1
    }
    editions = sorted({edition for each in members for edition in each.editions})
    several = len({each.block.get("workbook") for each in members}) > 1
    beside = {
        line + f" ({each.block['workbook']})" * several: None
        for each in members
        for line in each.caveats
    }
    titles = [cell(each) for each in ("Member", "Calculation", "Governed by")]
    titles += [cell(each, kind="right") for each in ("Ratio", "Result", "Page")]
    rows = [element("tr", titles, kind="head")]
    for place, member in enumerate(members, 1):
        name = element(
            "a", member.block.get("member") or member.block["workbook"], href=f"#m{place}"
        )
        result = "–" if member.passes is None else outcome(member.passes)
        result = element("span", "Incomplete", kind="bad") if member.incomplete else result
        page = element("a", "→", href=f"#m{place}", kind="page")
        ends = [cell(each, kind="right") for each in (ratio_text(member.ratio), result, page)]
        rows.append(element("tr", cell(name), cell(member.title), cell(member.governs), ends))
    return [
        element("h1", "Calculation package"),
        title_block(block | {"member": "As listed below"}, editions, "As on each first page"),
        _verdict_of_all(members),
        *caveats(list(beside)),
        element("h2", "Contents and summary"),
        table("checks", (18, 30, 29, 6, 11, 6), rows),
    ]
