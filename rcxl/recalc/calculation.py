"""One calculation of a whole book."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import Any

import formualizer

from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.recalc import stored
from rcxl.recalc.callbacks import Callbacks, Place
from rcxl.recalc.job import Job
from rcxl.recalc.loading import READ, Loaded
from rcxl.recalc.rewriting.pieces import HERE
from rcxl.recalc.values import Grid, error, from_engine, grid
from rcxl.xlsx.addresses import Area, Cell, cell_name
from rcxl.xlsx.book import Book, Name, Sheet
from rcxl.xlsx.references import Uncomputable, distinct_names

SPARE = "rcxl_spare_errors"
"""A sheet of a plain copy with this name on it also works calls in branches that are not taken."""
_MOST_ROUNDS = 20
_CIRCULAR = "it is part of a circular reference"
_BEYOND = {"#Circ": _CIRCULAR, "#NImpl": "it uses a feature that rcxl cannot calculate"}
_LAMBDA = re.compile(r"\s*(_xlfn\.)?LAMBDA\(", re.IGNORECASE)


def _in_a_cell(value: Any) -> Any:
    if type(value) is float:
        return value if math.isfinite(value) else CellError("#NUM!")
    return 0.0 if value is None else from_engine(value)


class Calculation:
    """`results` holds, for each sheet, the value of every cell that a formula fills.

    `edited` names the constants that are no longer as the file had them.
    """

    def __init__(self, book: Book, record: bool = False, edited: Iterable[Place] = ()) -> None:
        self.book, self._record, self._edited = book, record, list(edited)
        self.job = Job(book)
        self.results: dict[Sheet, dict[Cell, Any]] = {}
        self.spills: dict[Sheet, dict[Cell, Area]] = {}
        self.uncomputed: dict[Place, str] = {}
        """Why each cell that holds an error in place of its true value does so."""
        self.anchors: dict[Place, int] = {}
        """The number of the formula that fills each cell with an error in it."""
        self.kept: dict[Place, Uncomputable] = {}
        """The formulas that give their stored values, and why each cannot be calculated."""
        self._asides = count(1)
        self._settle()
        for _ in range(_MOST_ROUNDS):  # a kept value may lead on to another fault
            if not (more := self._to_keep()):
                break
            self.kept |= more
            self._settle()
        self._spread_doubt(list(self.uncomputed))
        while self._give_up_outdated():
            pass

    def _settle(self) -> None:
        large: dict[Place, Grid] = {}
        for _ in range(_MOST_ROUNDS):
            self.callbacks = Callbacks(self.book, self._record)
            self._evaluate(large)
            self._collect()
            if not self._outgrew() and self.callbacks.large == large:
                break
            large = self.callbacks.large
        else:
            raise self._unsettled(list(large))

    def _evaluate(self, large: Mapping[Place, Grid]) -> None:
        """Results that the evaluator cannot spill are put in as constants, from the last round."""
        self._loaded = Loaded(self.callbacks, self.kept)
        self._engine = engine = self._loaded.engine
        for (sheet, at), array in large.items():
            if array[0][1:]:  # the first cell keeps its formula
                engine.set_values_batch(sheet.alias, at[0], at[1] + 1, [array[0][1:]])
            if array[1:]:
                engine.set_values_batch(sheet.alias, at[0] + 1, at[1], array[1:])
        for _ in range(_MOST_ROUNDS):  # it follows a chain of spills five links at a time
            before = dict(self.callbacks.arrays)
            try:
                engine.evaluate_all()
                return
            except formualizer.ExcelEvaluationError as fault:
                if "converge" not in str(fault):
                    raise InputError(f"it cannot be calculated: {fault}") from None
        arrays, cells = self.callbacks.arrays, self.callbacks.cells
        changing = [each for each in arrays if arrays[each] is not before.get(each)]
        raise self._unsettled([cells[each] for each in changing or self.callbacks.reached])

    @staticmethod
    def _unsettled(places: list[Place]) -> InputError:
        listed = ", ".join(sheet.label(cell_name(at)) for sheet, at in places[:5])
        return InputError(
            "its values never settle: there is a circular reference through a spill, INDIRECT "
            f"or OFFSET. Look at {listed or 'those formulas'}"
        )

    def _outgrew(self) -> bool:
        """Whether a spill has passed the cells that stood for whole columns and rows."""
        if "extent" not in vars(self.book):
            return False
        ends = [area[2:] for each in self.spills.values() for area in each.values()]
        before, (rows, columns) = self.book.extent, zip(self.book.extent, *ends, strict=True)
        self.book.extent = max(rows), max(columns)
        return self.book.extent != before

    def _collect(self) -> None:
        callbacks = self.callbacks
        self.uncomputed, self.anchors = {}, {}
        for sheet in self.book.sheets.values():
            results = self.results[sheet] = dict.fromkeys(sheet.formulas)
            results.update(self._loaded.done[sheet])
            self.spills[sheet] = {}
            for block in sheet.blocks.values():
                results.update(dict.fromkeys(block.area.cells()))
        for sheet, area in self._loaded.batches:
            address = formualizer.RangeAddress(sheet.alias, *area)
            found = self._engine.sheet(sheet.alias).get_values(address)
            self.results[sheet].update(
                zip(area.cells(), (_in_a_cell(v) for (v,) in found), strict=True)
            )
        for number, reached in callbacks.reached.items():
            sheet, at = callbacks.cells[number]
            if any(each and each[0] is sheet and each[1].holds(at) for each in reached.values()):
                callbacks.uncomputable.setdefault(number, Uncomputable(_CIRCULAR))
        for number, (sheet, at) in callbacks.cells.items():
            results, fault = self.results[sheet], callbacks.uncomputable.get(number)
            for cell in self._fill_block(number, sheet, at) if at in sheet.blocks else (at,):
                value = results[cell]
                if type(value) is CellError and value.value in _BEYOND:
                    fault = fault or Uncomputable(_BEYOND[value.value])
                if fault:
                    results[cell] = CellError(fault.value)
                    self.uncomputed[sheet, cell] = str(fault)
                if fault or type(value) is CellError:
                    self.anchors[sheet, cell] = number

    def _fill_block(self, number: int, sheet: Sheet, at: Cell) -> list[Cell]:
        first, (kind, area) = self.results[sheet][at], sheet.blocks[at]
        array = [list(map(_in_a_cell, row)) for row in self.callbacks.arrays.get(number, [[None]])]
        if type(first) is CellError and first.value != getattr(array[0][0], "value", None):
            height, width = (1, 1) if kind == "spill" else area.shape
            array = [[first] * width] * height
        if kind == "spill":
            area = Area.sized(at, len(array), len(array[0]))
            self.spills[sheet][at] = area
        flat = (value for row in array for value in row)
        self.results[sheet].update(zip(area.cells(), flat, strict=True))
        return list(area.cells())

    def _readers(self, source: Sheet, at: Cell, indirect: dict[int, Any]) -> Iterator[Place]:
        """The formulas that read a cell. Those of `indirect` that do so are taken out of it."""
        address = f"{source.alias}!{cell_name(at)}"
        for each in self._engine.dependents(address, max_results=2**30, max_work=2**40).dependents:
            alias, _, name = each.cell.partition("!")
            if area := Area.parse(name):
                yield self.callbacks.aliases[alias], area[:2]
        for number, reached in list(indirect.items()):
            if any(not to or (to[0] is source and to[1].holds(at)) for to in reached.values()):
                del indirect[number]
                yield self.callbacks.cells[number]

    def readers(self, sheet: Sheet, at: Cell) -> Iterator[Place]:
        return self._readers(sheet, at, dict(self.callbacks.reached))

    def is_read(self, sheet: Sheet, at: Cell) -> bool:
        return any(self.readers(sheet, at))

    def _doubted_cells(self, sheet: Sheet, at: Cell) -> Iterator[Cell]:
        """What a formula fills. A spill whose size is in doubt keeps the size that it had."""
        block, spills = sheet.blocks.get(at), self.spills[sheet]
        shrunk = at in spills and spills[at].shape == (1, 1)
        rest = (self.results[sheet][c] for c in block.area.cells() if c != at) if block else ()
        if block and shrunk and all(each is None for each in rest):
            spills[at] = block.area
        return (spills.get(at) or (block.area if block else Area.sized(at))).cells()

    def _spread_doubt(self, doubted: list[Place]) -> None:
        """What is calculated from an uncomputed cell is uncomputed too, though IFERROR hides it.

        Each such cell joins `doubted`.
        """
        indirect = dict(self.callbacks.reached)
        for source, at in doubted:
            for sheet, first in ((source, at), *self._readers(source, at, indirect)):
                if (sheet, first) in self.uncomputed and (sheet, first) != (source, at):
                    continue
                for cell in self._doubted_cells(sheet, first):
                    if (sheet, cell) not in self.uncomputed:
                        reason = f"it depends on {source.label(cell_name(at))}"
                        self.results[sheet][cell] = self.results[source][at]
                        self.uncomputed[sheet, cell] = reason
                        doubted.append((sheet, cell))

    def _circles(self) -> list[Place]:
        """The cells of circular references, without those that only read from one."""
        cells = [place for place, reason in self.uncomputed.items() if reason == _CIRCULAR]
        sources: dict[Place, list[Place]] = {place: [] for place in cells}
        for place in cells:
            for reader in self.readers(*place):
                sources.get(reader, []).append(place)
        readers = Counter(place for found in sources.values() for place in found)
        ends = [place for place in cells if not readers[place]]
        for end in ends:
            readers.subtract(sources[end])
            ends += {place for place in sources.pop(end) if not readers[place]}
        return list(sources)

    def _to_keep(self) -> dict[Place, Uncomputable]:
        """The formulas that could not be calculated, where the file has values for them."""
        if not self.uncomputed or not stored.can_keep(self.book):
            return {}
        cells, faults = self.callbacks.cells, self.callbacks.uncomputable
        found = {cells[n]: fault for n, fault in faults.items() if str(fault) != _CIRCULAR}
        if self.book.option("calcPr", "iterate"):
            found |= dict.fromkeys(self._circles(), Uncomputable("it is found by iteration"))
        return {
            at: why for at, why in found.items() if at not in self.kept and stored.has_value(*at)
        }

    @cached_property
    def changes(self) -> stored.Changes:
        return stored.Changes(
            self.book, self.results, self.spills, [*self._edited, *self.uncomputed]
        )

    def _give_up_outdated(self) -> bool:
        """Turn each kept value into an error if what it reads has changed. Whether any was."""
        before = len(self.kept)
        for (sheet, at), fault in list(self.kept.items()):
            if self.changes.outdate(sheet, at):
                del self.kept[sheet, at]
                doubted = [(sheet, cell) for cell in sheet.filled_by(at).cells()]
                for place in doubted:
                    self.results[sheet][place[1]] = CellError(fault.value)
                    self.uncomputed[place] = f"{fault}, and what it reads has changed"
                self._spread_doubt(doubted)
                self.changes.add(doubted)
        return len(self.kept) < before

    def value(self, sheet: Sheet, cell: Cell) -> Any:
        found = self.results[sheet].get(cell)
        return sheet.values.get(cell) if found is None else found

    def reads(self, number: int, text: str | None = None) -> Iterator[tuple[Sheet, Area]]:
        """The ranges that a formula names or reaches."""
        sheet, at = self.callbacks.cells[number]
        for alias, address in READ.findall(
            text or self._engine.get_formula(sheet.alias, *at) or ""
        ):
            if area := Area.parse(address):
                yield self.callbacks.aliases[alias], area
        yield from filter(None, self.callbacks.reached.get(number, {}).values())

    def evaluate(self, formula: str, sheet: Sheet | None = None) -> Any:
        """The value of a defined name's or a chart's formula: one value, or a list of rows."""
        sheet = sheet or self.book.first
        try:
            piece = self._loaded.rewriter(sheet, (1, 1)).formula(formula, array=True)
        except Uncomputable as fault:
            return CellError(fault.value, str(fault))
        if len(piece.ranges) == 1:
            owner, area, _ = piece.ranges[0]
            if area.shape[0] * area.shape[1] > 10_000:  # a whole column ends at its last value
                used = [(1, 1), *owner.values, *self.results[owner]]
                filled = Area(1, 1, *map(max, zip(*used, strict=True)))
                area = area.overlap(filled) or Area.sized(area[:2])
            flat, width = [self.value(owner, cell) for cell in area.cells()], area.shape[1]
            rows = [flat[start : start + width] for start in range(0, len(flat), width)]
        else:
            rows = self._aside(sheet, piece.text)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def cell_of(self, name: Name) -> tuple[Sheet, Cell] | None:
        """Where a defined name points, if that is one cell."""
        sheet = name.sheet or self.book.first
        with suppress(Uncomputable):
            match self._loaded.rewriter(sheet, (1, 1)).formula(name.formula, array=True).ranges:
                case [(owner, area, _)] if area.shape == (1, 1):
                    return owner, area[:2]
        return None

    def _aside(self, sheet: Sheet, text: str) -> list[list[Any]]:
        caught: dict[str, Any] = {"value": error("#VALUE!")}
        row, engine = next(self._asides), self._engine
        self.callbacks.cells[number := -row] = sheet, (1, 1)
        self._loaded.complete()
        engine.add_sheet("aside")
        engine.register_function(f"XL.KEEP{row}_", lambda value: caught.update(value=value))
        engine.set_formula("aside", row, 1, f"=XL.KEEP{row}_({text.replace(HERE, str(number))})")
        engine.evaluate_cell("aside", row, 1)
        doubted = number in self.callbacks.uncomputable or any(
            owner is source and area.holds(at)
            for owner, area in self.reads(number, text)
            for source, at in self.uncomputed
        )
        return [[CellError("#N/A")]] if doubted else grid(from_engine(caught["value"]))

    def names(self) -> Iterator[tuple[str, Name]]:
        """The defined names, a local one after its sheet's. Excel's own and LAMBDAs aside.

        A local name that repeats the workbook's is left out.
        """
        return iter(self._names)

    @cached_property
    def _names(self) -> list[tuple[str, Name]]:
        return [
            (name.sheet.label(name.name) if name.sheet else name.name, name)
            for name in distinct_names(self.book)
            if not name.name.startswith(("_xl", SPARE)) and not _LAMBDA.match(name.formula)
        ]
