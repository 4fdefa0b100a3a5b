"""Schedules as a workbook to go on working in."""

from collections.abc import Sequence
from typing import Any

from rcxl.schedules.design.calculation import ERROR, FAIL, OK, Schedules
from rcxl.schedules.design.drawings import drawing, worst_row
from rcxl.schedules.writing import summary, verdict
from rcxl.schedules.writing.sheets import Book, Sheet, write_text
from rcxl.xlsx.formulas import quoted

_AS_RUN = " That count is of the run, and does not follow changes."


def _sheet_of_notes(book: Book, name: str) -> Any:
    sheet = book.add(name)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 12, book.style({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 110, book.style({"text_wrap": True, "align": "left", "valign": "top"}))
    sheet.fit_to_pages(1, 0)
    return sheet


def _write_notes(sheet: Any, first: int, title: str, notes: Sequence[str]) -> None:
    sheet.write_string(first, 0, title)
    for row, note in enumerate(notes, first):
        sheet.set_row(row, 15.5 * (1 + len(note) // 110))
        write_text(sheet, row, 1, str(note))


def _notes(book: Book, schedule: Sheet, done: Schedules) -> None:
    sheet, work, statuses = _sheet_of_notes(book, "Notes"), schedule.work, schedule.column("status")
    sheet.write_row(0, 0, ["code", work.code.name])
    found = work.results["status"].cells
    sheet.write_string(1, 0, "verdict")
    every = f'COUNTIF({statuses},"{OK}")=COUNTA({statuses})'
    sheet.write_formula(1, 1, verdict.formula(done, every), None, verdict.word(done))
    for row, status in enumerate((OK, FAIL, ERROR), 2):
        sheet.write_string(row, 0, status)
        sheet.write_formula(row, 1, f'COUNTIF({statuses},"{status}")', None, found.count(status))
    notes = [*verdict.caveats(done), verdict.member_count(done) + _AS_RUN]
    notes += [verdict.case_count(done)] * bool(done.cases)
    _write_notes(sheet, 6, "notes", [*notes, *verdict.assumptions(done), *summary.ABOUT])
    book.name("code", "Notes!$B$1")
    for name in (each for each in ("story", "mark") if f"in_{each}" in schedule.letters):
        book.name(f"schedule_{name}", schedule.column(f"in_{name}"))
    book.name("verdict", "Notes!$B$2")
    if verdict.incomplete(done):
        book.name("why_incomplete", "Notes!$B$7")


def _building(book: Book, done: Schedules) -> None:
    first = book.add("Summary")
    drawn = {k: book.schedule(k.capitalize(), drawing(k, work)) for k, work in done.works.items()}
    for kind, work in done.works.items():
        one = kind.removesuffix("s")
        checks = book.schedule(f"{one.capitalize()} checks", work)
        book.name(f"{one}_schedule", drawn[kind].table(whole=True))
        book.name(f"{one}_checks", checks.table())
        book.name(f"worst_{one}", checks.row(worst_row(kind, work, drawn[kind].work)))
    summary.write(book, first, drawn, done)


def workbook_bytes(done: Schedules) -> bytes:
    book = Book(sortable=not done.building)
    if done.building:
        _building(book, done)
    else:
        _notes(book, book.schedule("Schedule", *done.works.values()), done)
    if log := verdict.log(done):
        _write_notes(_sheet_of_notes(book, "Log"), 0, "log", log)
        book.name("schedule_log", f"Log!$B$1:$B${len(log)}")
    for work in done.works.values():
        for name, inputs in work.names.items():
            book.name(name, "{" + ",".join(map(quoted, inputs)) + "}")
    return book.to_bytes()
