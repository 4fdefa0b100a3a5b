"""The first sheet of a building's workbook: the verdict, counts, worst members and quantities."""

from collections.abc import Mapping
from typing import Any

from rcxl.calls.results import heading
from rcxl.core import VERSION
from rcxl.schedules.design.calculation import ERROR, FAIL, OK, Schedules
from rcxl.schedules.design.drawings import MASS, VOLUME
from rcxl.schedules.reading.tables import listed, text
from rcxl.schedules.writing import verdict
from rcxl.schedules.writing.sheets import COLOURS, FORMATS, GREY, NAVY, Book, Sheet, write_text
from rcxl.xlsx.addresses import column_letters

ABOUT = (
    "Blue cells are inputs, and black cells are formulas. The bars that were chosen are inputs: "
    "change a load or a size and they are checked again, not chosen again.",
    "A row that was read with an ERROR holds no formulas. Correct it, and copy them from another.",
    "The formulas need the rcxl add-in. Without it, use rcxl recalc.",
    f"Calculated with rcxl {VERSION}. To be reviewed by a qualified engineer.",
)
_OF_A_BUILDING = (
    "Make changes on the sheets of checks: the schedules and this sheet follow. Forces are not "
    "analyzed again, so after changing a section, analyze and run again. Do not sort the rows.",
    "The Log sheet has the tables that were joined, and the defaults.",
    "Quantities run over each member's length, or else between its end stations. They leave out "
    "laps, hooks, anchorage and dowels.",
)
_WIDTHS = (15, 12, 12, 12, 12, 12, 12, 12, 12)
_LAST = len(_WIDTHS) - 1
_WORST = 3
_MOST_CASES = 100
_RULED = {"bottom": 7, "bottom_color": "#A6A6A6", "valign": "top"}


class _Page:
    def __init__(self, book: Book, sheet: Any) -> None:
        self.book, self.sheet, self.row = book, sheet, 0

    def heading(self, title: str, *columns: str, left: int = 1) -> None:
        self.row += 1
        band = self.book.style({"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY})
        self.sheet.merge_range(self.row, 0, self.row, _LAST, title, band)
        self.row += 1
        look = {"bold": True, "font_color": NAVY, "bg_color": "#E8ECF4", "text_wrap": True}
        for place, name in enumerate([*columns, *[""] * _LAST][: len(_WIDTHS) * bool(columns)]):
            side = {"align": "left" if place < left else "right", "valign": "top"}
            self.sheet.write(self.row, place, name, self.book.style(look | side))
        if any(len(name) > 12 for name in columns):
            self.sheet.set_row(self.row, 45)
        self.row += bool(columns)

    def put(self, place: int, value: Any, formula: str = "", **look: Any) -> None:
        style = self.book.style(_RULED | look)
        if formula:
            self.sheet.write_formula(self.row, place, formula, style, value)
        elif type(value) is int:
            self.sheet.write_number(self.row, place, value, style)
        else:
            write_text(self.sheet, self.row, place, value, style)

    def wide(self, place: int, words: str, formula: str = "", **look: Any) -> None:
        """To the right edge, on as many lines as it needs."""
        look = {"text_wrap": True, "align": "left"} | look
        self.sheet.merge_range(self.row, place, self.row, _LAST, "", self.book.style(_RULED | look))
        self.put(place, words, formula, **look)
        self.sheet.set_row(self.row, 15 * (1 + len(words) // int(1.05 * sum(_WIDTHS[place:]))))


def _counts(page: _Page, drawn: Mapping[str, Sheet], done: Schedules) -> str:
    """Gives the test that every member is OK."""
    page.heading("Members", "kind", "members", "types", OK, FAIL, ERROR, "left out")
    first, totals = page.row + 1, dict.fromkeys((1, 3, 4, 5, 6), 0)

    def put(place: int, count: int, formula: str = "") -> None:
        page.put(place, count, formula)
        totals[place] += count

    for kind, sheet in drawn.items():
        statuses, results = sheet.column("status"), sheet.work.results
        page.put(0, kind)
        put(1, len(sheet.work), f"ROWS({statuses})")
        page.put(2, max(results["type number"].cells), f"MAX({sheet.column('type number')})")
        for place, status in enumerate((OK, FAIL, ERROR), 3):
            put(place, results["status"].cells.count(status), f'COUNTIF({statuses},"{status}")')
        put(6, 0)
        page.row += 1
    all_pass = f"SUM(B{first}:B{page.row})=SUM(D{first}:D{page.row})"
    for kind, count, _ in done.left_out:
        page.put(0, "other members" if kind == "member" else f"{kind}s")
        for place in range(1, 7):
            put(place, count) if place in (1, 6) else page.put(place, "")
        page.row += 1
    page.put(0, "in the file", bold=True)
    for place, total in totals.items():
        span = "{0}{1}:{0}{2}".format(column_letters(place + 1), first, page.row)
        page.put(place, total, f"SUM({span})", bold=True)
    page.put(2, "")
    page.row += 1
    return all_pass


def _cases(page: _Page, done: Schedules) -> None:
    page.heading("Load cases")
    for use, names in verdict.cases_by_use(done).items():
        page.wide(0, f"{len(names):,} of {len(done.cases):,} {use}: {listed(names, _MOST_CASES)}.")
        page.row += 1


def _worst(page: _Page, drawn: Mapping[str, Sheet]) -> None:
    page.heading("Worst members", "kind", "story", "mark", "status", "ratio", left=4)
    first = page.row
    for kind, sheet in drawn.items():
        work, ranks = sheet.work, sheet.column("rank")
        order = sorted(range(len(work)), key=work.results["rank"].cells.__getitem__, reverse=True)
        for place, row in enumerate(order[:_WORST], 1):
            at = f"MATCH(LARGE({ranks},{place}),{ranks},0)"
            page.put(0, kind)
            for column, name in enumerate(("in_story", "in_mark", "status", "ratio", "message"), 1):
                cell = (work.results.get(name) or work.inputs[name[3:]]).cells[row]
                formula = f"INDEX({sheet.column(name)},{at})"
                if name == "ratio":
                    page.put(column, cell, formula, num_format="0.000")
                elif name == "message":
                    page.wide(column, cell, formula, indent=1)
                else:
                    page.put(column, text(cell), formula + '&""')
            page.row += 1
    for word, (ink, paper) in COLOURS.items():
        style = page.book.style({"font_color": ink, "bg_color": paper})
        rule = {"type": "formula", "criteria": f'=$D{first + 1}="{word}"', "format": style}
        page.sheet.conditional_format(first, 0, page.row - 1, _LAST, rule)


def _quantities(page: _Page, drawn: Mapping[str, Sheet]) -> None:
    code = next(iter(drawn.values())).work.code
    units = {"concrete": VOLUME, "steel": MASS}
    titles = [
        heading(f"{n}, {kind}", unit, code) for n, unit in units.items() for kind in (*drawn, "all")
    ]
    page.heading("Concrete and steel", "story", *titles)
    stories = {kind: list(map(text, s.work.inputs["story"].cells)) for kind, s in drawn.items()}
    named = {story.lower(): story for each in stories.values() for story in each}
    first, totals = page.row + 1, [0.0] * len(titles)
    formats = [code.pick(*FORMATS[unit]) for unit in units.values() for _ in range(len(drawn) + 1)]
    for key, story in named.items():
        page.put(0, story, num_format="@")
        line, cells = page.row + 1, list[tuple[float, str]]()
        for name in units:
            start = len(cells)
            for kind, sheet in drawn.items():
                pairs = zip(stories[kind], sheet.work.results[name].cells, strict=True)
                total = sum(cell or 0.0 for own, cell in pairs if own.lower() == key)
                here = f'--({sheet.column("in_story")}&""=$A{line}&"")'
                cells.append((total, f"SUMPRODUCT({here},{sheet.column(name)})"))
            span = f"{column_letters(start + 2)}{line}:{column_letters(len(cells) + 1)}{line}"
            cells.append((sum(total for total, _ in cells[start:]), f"SUM({span})"))
        for place, (total, formula) in enumerate(cells):
            page.put(place + 1, total, formula, num_format=formats[place])
            totals[place] += total
        page.row += 1
    page.put(0, "all", bold=True)
    for place, total in enumerate(totals):
        span = "{0}{1}:{0}{2}".format(column_letters(place + 2), first, page.row)
        page.put(place + 1, total, f"SUM({span})", num_format=formats[place], bold=True)
    page.row += 1
    lacking = sum(sheet.work.results["steel"].cells.count("") for sheet in drawn.values())
    count = "+".join("ROWS({0})-COUNT({0})".format(s.column("steel")) for s in drawn.values())
    words = "Members whose steel is not counted, for want of a length or a design: "
    page.wide(0, f"{words}{lacking}", f'"{words}"&({count})', font_color=GREY, bottom=0)
    page.row += 1


def write(book: Book, sheet: Any, drawn: Mapping[str, Sheet], done: Schedules) -> None:
    page, code = _Page(book, sheet), next(iter(drawn.values())).work.code
    sheet.hide_gridlines(2)
    for place, width in enumerate(_WIDTHS):
        sheet.set_column(place, place, width)
    sheet.write_string(
        0, 0, "Building summary", book.style({"bold": True, "font_size": 15, "font_color": NAVY})
    )
    page.row = 1
    page.put(0, "code", bold=True)
    page.put(1, code.name)
    page.row = 3
    for note in verdict.caveats(done):
        ink, paper = COLOURS[FAIL]
        alarm = {"font_color": ink, "bg_color": paper} if note in verdict.incomplete(done) else {}
        page.wide(0, str(note), **alarm)
        page.row += 1
    all_pass, end = _counts(page, drawn, done), page.row
    page.row = 2
    page.put(0, "verdict", bold=True)
    page.put(1, verdict.word(done), verdict.formula(done, all_pass), bold=True)
    page.row = end
    _worst(page, drawn)
    if done.cases:
        _cases(page, done)
    _quantities(page, drawn)
    page.heading("What was assumed")
    for note in (*verdict.assumptions(done), *_OF_A_BUILDING, *ABOUT):
        page.wide(0, str(note))
        page.row += 1
    sheet.set_paper(code.pick(us=1, si=9))  # letter, A4
    sheet.fit_to_pages(1, 0)
    sheet.set_footer(f"&LACI {code.name}. To be reviewed by a qualified engineer.&RPage &P")
    book.name("code", "Summary!$B$2")
    book.name("verdict", "Summary!$B$3")
    if verdict.incomplete(done):
        book.name("why_incomplete", "Summary!$A$4")
    book.name("summary", f"Summary!$A$1:${column_letters(_LAST + 1)}${page.row}")
