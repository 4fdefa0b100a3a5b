"""Setting a workbook's inputs, calculating it, and storing the values."""

import gc
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from rcxl.core.errors import NA, InputError
from rcxl.inputs.ranges import CellError
from rcxl.recalc import findings, links, stored
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.callbacks import Place
from rcxl.recalc.chart_caches import refreshed_charts
from rcxl.recalc.inputs import one_cell, spread
from rcxl.recalc.links import Link
from rcxl.recalc.tabs import Tab, every_tab
from rcxl.xlsx.addresses import Cell, cell_name
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.elements import BOOK_ORDER, child
from rcxl.xlsx.package import xml_bytes
from rcxl.xlsx.sheet_xml import Typed

MOST_CHARACTERS = 32_767
_FIGURES = re.compile(r"(?!.*[#⌀∅@°])[\W_eE]*\d[\W\d_eE]*")
"""Text that was perhaps meant as a number, which a bar, a spacing or an angle was not."""
_NUMBER = re.compile(r"[-+]?((0|[1-9][0-9]{0,14})(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")


def typed_value(text: str) -> Any:
    """A number, TRUE, FALSE or a blank. All else stays text: "=A1", "007", "1-2" and "4 ksi"."""
    if _NUMBER.fullmatch(number := text.strip().replace("−", "-")):
        return float(number) + 0.0
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"a cell holds at most {MOST_CHARACTERS:,} characters")
    if re.search("[\ud800-\udfff]", text):
        raise InputError(f"{text!r} is not text in this terminal's encoding")
    return {"true": True, "false": False, "": None}.get(text.strip().lower(), text)


def input_cell(book: Book, name: str) -> tuple[Sheet, Cell]:
    """The one cell that `fc`, `B2!fc` or `Sheet!A1` means. It holds no formula, unless a link."""
    sheet, cell = one_cell(book, name)
    filled = cell in sheet.formulas or any(b.area.holds(cell) for b in sheet.blocks.values())
    if filled and not links.is_linked(book, sheet, cell):
        place = sheet.label(cell_name(cell))
        raise InputError(f"{name} is not an input: setting it would lose the formula in {place}")
    return sheet, cell


@contextmanager
def no_collection() -> Iterator[None]:
    """Python's search for cycles finds none among a workbook's cells, and takes long to look."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Recalculated:
    """A workbook's file, calculated after some inputs are set by name.

    With `record`, the arguments of its RC_ calls are kept, for a report. `before` may refuse it
    once it is read.
    """

    @no_collection()
    def __init__(
        self,
        data: bytes,
        inputs: Mapping[str, Any] | None = None,
        record: bool = False,
        before: Callable[[Book], None] | None = None,
    ) -> None:
        self.book = book = Book(data)
        if before:
            before(book)
        if book.name("rcxl_frozen", None):
            raise InputError("it is a frozen copy, whose results are fixed: use the original")
        if not book.option("calcPr", "fullPrecision", default=True):
            raise InputError('it is set to "precision as displayed", which rcxl does not follow')
        given = {each: v for key, v in (inputs or {}).items() for each in spread(book, key)}
        places = {name: input_cell(book, name) for name in given}
        self._notes: list[str] = []
        edited = self._link(data, given, places)
        book = self.book
        self._typed: dict[Sheet, dict[Cell, Typed]] = {sheet: {} for sheet in book.sheets.values()}
        figures = []
        for name, value in given.items():
            sheet, cell = places[name]
            if cell in sheet.formulas:
                continue
            self._typed[sheet][cell] = Typed(value)
            if not stored.agree(value, before := sheet.values.pop(cell, None), 0):
                edited.append((sheet, cell))
            if type(value) is str and _FIGURES.fullmatch(value) and type(before) is not str:
                figures.append((name, value, sheet, cell))
            if value is not None:
                sheet.values[cell] = value
        self.calculation = Calculation(book, record, edited)
        self.errors = findings.errors(self.calculation)
        self.warnings = [
            f"{name} is set to the text {value!r}, which SUM and MAX pass over. "
            "If it is a number, write it as 1234.5"
            for name, value, sheet, cell in figures
            if self.calculation.is_read(sheet, cell)
        ]
        self.warnings += [
            links.blank_warning(name, value)
            for name, value in given.items()
            if isinstance(value, Link)
            and self.calculation.evaluate(links.formula(book, value)) in (None, "", CellError(NA))
        ]
        self.warnings += findings.warnings(self.calculation)

    def _link(self, data: bytes, given: dict[str, Any], places: dict[str, Place]) -> list[Place]:
        """Write the links and clear those that are set, and move `places` to the book with them."""
        book, formulas = self.book, dict[Place, str | None]()
        for name, value in given.items():
            sheet, cell = place = places[name]
            if isinstance(value, Link):
                links.check_units(name, book, place, value, book)
                formulas[place] = links.formula(book, value)
            elif cell in sheet.formulas or place in formulas:
                formulas[place] = None
                if cell in sheet.formulas:
                    self._notes.append(f"{name} no longer follows {sheet.formulas[cell]}")
        if not formulas:
            return []
        self.book = Book(links.with_formulas(data, book, formulas))
        sheets = self.book.sheets
        places |= {name: (sheets[sheet.name.lower()], at) for name, (sheet, at) in places.items()}
        return [(sheets[sheet.name.lower()], at) for sheet, at in formulas]

    def names(self) -> dict[str, Any]:
        """The value of each defined name. A range's is a list of rows."""
        evaluate = self.calculation.evaluate
        return {key: evaluate(name.formula, name.sheet) for key, name in self.calculation.names()}

    def verdicts(self) -> dict[str, Any]:
        """The value of the name `verdict`, and of any that a sheet has of its own."""
        doubted = (t for t in every_tab(self.calculation) if t.value("verdict") == "Valid")
        failing = {tab.cell("verdict") for tab in doubted if not tab.passes}
        return {
            key: "Invalid"  # even if Valid was typed over it
            if failing and self.calculation.cell_of(name) in failing - {None}
            else self.calculation.evaluate(name.formula, name.sheet)
            for key, name in self.calculation.names()
            if name.name.lower() == "verdict"
        }

    def notes(self) -> list[str]:
        return [*self._notes, *findings.notes(self.calculation)]

    def failed_checks(self) -> list[str]:
        return list(findings.failed_checks(self.calculation))

    @property
    def passes(self) -> bool:
        sound = not (self.errors or self.calculation.job.bad_copies)
        sound = sound and all(tab.passes for tab in every_tab(self.calculation))
        return sound and all(each == "Valid" for each in self.verdicts().values())

    def errors_on(self, sheets: Iterable[Sheet]) -> list[findings.Finding]:
        labels = tuple(each.label("") for each in sheets)
        return [each for each in self.errors if each.place.startswith(labels)]

    def tab_passes(self, tab: Tab) -> bool:
        return (
            tab.passes
            and tab.value("verdict") in ("Valid", None)
            and not self.errors_on([tab.sheet])
        )

    @no_collection()
    def to_bytes(self) -> bytes:
        """The file, with new values in its cells and all else as it was."""
        calculation, book = self.calculation, self.book
        parts: dict[str, Iterable[bytes]] = {
            sheet.part: sheet.xml.patched(
                results | typed if typed else results, calculation.spills[sheet]
            )
            for sheet, results in calculation.results.items()
            if (typed := self._typed[sheet]) or results
        }
        parts.update((part, [data]) for part, data in refreshed_charts(calculation))
        if calculation.uncomputed:  # Excel is to calculate those cells when it opens the file
            options = child(book.root, "calcPr", BOOK_ORDER)
            options.set("fullCalcOnLoad", "1")
            if calculation.kept:
                options.set("calcId", stored.OWN_REQUEST)
            parts[book.part] = [xml_bytes(book.root)]
        return book.package.with_parts(parts)
