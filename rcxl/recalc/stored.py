"""The values that a file already holds for its formulas: when they are still true."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from rcxl.inputs.ranges import CellError
from rcxl.recalc.callbacks import Place
from rcxl.recalc.precedents import Places, Reading, reading
from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Book, Sheet
from rcxl.xlsx.calls import calls_in
from rcxl.xlsx.sheet_xml import stored_error

OWN_REQUEST = "318"
"""The calcId beside rcxl's own request for a calculation on loading, which doubts no value."""

Results = Mapping[Sheet, Mapping[Cell, Any]]


def agree(ours: Any, theirs: Any, tolerance: float = 1e-7) -> bool:
    if type(ours) is type(theirs) is float:
        return math.isclose(ours, theirs, rel_tol=tolerance, abs_tol=1e-14)
    if type(ours) is type(theirs) is CellError:
        return theirs.value in (ours.value, stored_error(ours))
    if type(ours) is bool and type(theirs) is float:  # as LibreOffice stores one in an array
        return ours == theirs
    return type(ours) is type(theirs) and ours == theirs


def is_witness(book: Book) -> bool:
    """Whether the file's values were up to date when it was saved."""
    manual = book.root.find("{*}calcPr[@calcMode='manual']") is not None
    unfinished = not book.option("calcPr", "calcCompleted", default=True)
    return not (manual or unfinished or book.option("calcPr", "fullCalcOnLoad"))


def has_value(sheet: Sheet, at: Cell) -> bool:
    """An error alone is none: it may stand for a value that was lost before."""
    kinds = {type(sheet.stored.get(cell)) for cell in sheet.filled_by(at).cells()}
    return type(None) not in kinds and kinds != {CellError}


def can_keep(book: Book) -> bool:
    return is_witness(book) or book.root.find(f"{{*}}calcPr[@calcId='{OWN_REQUEST}']") is not None


class Changes:
    """The cells that no longer hold what the file had in them, and what reads those cells."""

    def __init__(
        self, book: Book, results: Results, spills: Results, others: Iterable[Place]
    ) -> None:
        self._book, self._results = book, results
        self._anchors = {
            (sheet, cell): at
            for sheet in results
            for at, block in sheet.blocks.items()
            for cell in (*block.area.cells(), *spills[sheet].get(at, block.area).cells())
        }
        changed = [
            (sheet, at)
            for sheet, found in results.items()
            for at, value in found.items()
            if not agree(value, sheet.stored.get(at), 1e-10)
        ]
        self._formulas = dict.fromkeys((sheet, self._anchor(sheet, at)) for sheet, at in changed)
        changed += [*others, *self._formulas]  # the first cell of a spill stands for all of it
        self._changed, self._any = Places(set(changed)), bool(changed)

    @cached_property
    def _filled(self) -> Places:
        return Places((sheet, at) for sheet, found in self._results.items() for at in found)

    def _anchor(self, sheet: Sheet, cell: Cell) -> Cell:
        return self._anchors.get((sheet, cell), cell)

    def add(self, places: Iterable[Place]) -> None:
        self._changed.update(places)
        self._any = True

    def _touch(self, read: Reading) -> bool:
        if read.fleeting or (read.unbounded and self._any):
            return True
        return any(self._changed.within(read.areas))

    def _upstream(self, start: Place, bad: Callable[[Reading], bool], sound: set[Place]) -> bool:
        """Whether a formula, or any that it depends on, is `bad`. `sound` gathers those not so."""
        waiting, seen, areas = [start], {start}, set[tuple[Sheet, Area]]()
        while waiting:
            sheet, at = waiting.pop()
            if at not in sheet.formulas or bad(read := reading(self._book, sheet, at)):
                return True
            for owner, cell in self._filled.within(set(read.areas) - areas):
                if (place := (owner, self._anchor(owner, cell))) not in seen and place not in sound:
                    seen.add(place)
                    waiting.append(place)
            areas.update(read.areas)
        sound |= seen
        return False

    def outdate(self, sheet: Sheet, at: Cell) -> bool:
        """Whether a formula's stored value may no longer be true."""
        if at in sheet.blocks and sheet.blocks[at].kind == "dataTable":
            # It tries other inputs, so a change may count although its heading shows none.
            return self._upstream((sheet, at), self._touch, set())
        return self._touch(reading(self._book, sheet, at))

    def in_rcxl(self) -> Iterator[Place]:
        """The formulas with RC_ calls whose results differ, though nothing that they read does."""
        for sheet, at in self._formulas:
            if any(calls_in(sheet.formulas.get(at, ""))) and has_value(sheet, at):
                read = reading(self._book, sheet, at)
                if not any(self._changed.within(read.areas)) and not read.unbounded:
                    yield sheet, at

    def unexplained(self) -> Iterator[Place]:
        """Where a result is not the stored one, with no change, RC_ call or volatile behind it."""

        def explains(read: Reading) -> bool:
            live = read.unbounded or any(name.startswith("RC_") for name in read.functions)
            return live or self._touch(read)

        sound: set[Place] = set()
        for sheet, at in self._formulas:
            results, stored = self._results[sheet], sheet.stored
            cells = (c for c in sheet.filled_by(at).cells() if c in stored)
            cell = next((c for c in cells if not agree(results.get(c), stored[c])), None)
            if (
                cell
                and "RC_" not in sheet.formulas[at]
                and not self._upstream((sheet, at), explains, sound)
            ):
                yield sheet, cell
