"""A whole report: one member, or a package of them after its contents."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rcxl.core import VERSION
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.rewriting.pieces import room_to_recurse
from rcxl.report import declared, front, marks, schedule
from rcxl.report.audit import audit
from rcxl.report.front import Member
from rcxl.report.member import member
from rcxl.report.pages.elements import Document, element
from rcxl.report.reading.workbook import Workbook
from rcxl.report.working.calls import Calls
from rcxl.xlsx.addresses import cell_name
from rcxl.xlsx.book import Sheet

MOST_CALLED = 50
"""Members that are worked, of those that one workbook's own formulas check."""


def members(
    book: Recalculated, path: Path, cells: bool = False, asked: Sequence[str] = ()
) -> list[Member]:
    """Of a book that was calculated with its RC_ calls recorded. `cells` asks for the audit, and
    `asked` for those members alone.
    """
    workbook = Workbook(book, path)
    with room_to_recurse():
        if cells:
            return [audit(workbook)]
        if schedule.is_schedule(book):
            return list(marks.members(workbook, asked) if asked else schedule.members(workbook))
        found = list(_of_job(workbook))
        return [each for name in asked for each in _named(name, found)] if asked else found


def _named(name: str, parts: Sequence[Member]) -> list[Member]:
    names = [each.block.get("member") or each.title for each in parts]
    found = [p for p, own in zip(parts, names, strict=True) if own.casefold() == name.casefold()]
    if not found:
        raise marks.unknown(name, names)
    return found


def _of_job(workbook: Workbook) -> Iterator[Member]:
    """Each tab in its order, and then the user's own sheets."""
    book, parts = workbook.book, workbook.parts()
    job = book.calculation.job
    found: dict[Sheet | None, Member] = {
        sheet: front.unchecked(
            sheet.name, {"workbook": workbook.path.name, "member": sheet.name}, why
        )
        for sheet, why in job.bad_copies.items()
    }
    for tab in workbook.tabs:
        found[tab.sheet] = made = declared.of_tab(tab, workbook.block_of(tab))
        if made.passes and (errors := book.errors_on([tab.sheet])):
            found[tab.sheet] = front.unchecked(made.title, made.block, f"{errors[0]}.")
    for part in parts:
        part.read()
        if part.home or part.items or not job.tabs or book.errors_on(part.sheets):
            found[part.home.sheet if part.home else None] = member(part)
    yield from (found[each] for each in (*workbook.sheets, None) if each in found)
    yield from _called(parts[-1] if parts else workbook)


def _called(workbook: Workbook) -> Iterator[Member]:
    """The members that a user's own sheets check."""
    calls, tabs = Calls(workbook.book.calculation), {tab.sheet for tab in workbook.tabs}
    found = calls.of_members(place for place in calls.args if place[0] not in tabs)
    for call, (sheet, at) in list(found.items())[:MOST_CALLED]:
        block = workbook.block | {
            "member": sheet.label(cell_name(at)),
            "workbook": workbook.path.name,
        }
        yield declared.Worked(call).report(block)


def document(parts: Sequence[Member], cells: bool = False) -> Document:
    sections = [element("section", front.contents(parts))] * (len(parts) > 1)
    for place, part in enumerate(parts, 1):
        names = (part.block.get("project"), part.block.get("member"), part.title)
        running = " · ".join(filter(None, names))[:150]
        for order, section in enumerate(part.sections):
            anchor = {} if order else {"id": f"m{place}"}
            sections.append(
                section._replace(attributes=section.attributes | anchor | {"title": running})
            )
    sections += [section for part in parts for section in part.appendix]
    editions = sorted({edition for part in parts for edition in part.editions})
    named = "".join(f"; ACI {each}" for each in editions)
    footer = f"rcxl {VERSION}{named}. To be reviewed by a qualified engineer."
    footer += " A term in blue governs." * (not cells)
    paper = "a4" if any("M" in each for each in editions) else "us-letter"
    title = parts[0].title if len(parts) == 1 else "Calculation package"
    return Document(title, footer, paper, sections)
