"""What a person should be told after a calculation: each error with its cause, and warnings."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from rcxl.inputs.ranges import CellError
from rcxl.recalc import stored
from rcxl.recalc.calculation import SPARE, Calculation
from rcxl.recalc.callbacks import Place
from rcxl.recalc.precedents import Places
from rcxl.recalc.tabs import every_tab
from rcxl.recalc.values import grid, string
from rcxl.xlsx.addresses import Cell, cell_name

_MEANINGS = {
    "#DIV/0!": "it divides by zero",
    "#N/A": "a value is not available, or a lookup found no match",
    "#NAME?": "a name in it is not known",
    "#NULL!": "its ranges do not cross",
    "#NUM!": "a number in it is outside a function's range",
    "#REF!": "it refers to cells that do not exist",
    "#VALUE!": "a value in it is of the wrong type, such as text for a number",
    "#SPILL!": "other cells are in the way of its result",
    "#CALC!": "its result is an empty array",
}


class Finding(NamedTuple):
    place: str
    value: str
    reason: str
    follows: bool = False
    """It only passes on another cell's error."""

    def __str__(self) -> str:
        return f"{self.place} is {self.value}: {self.reason}"


def listed(places: Sequence[Place], most: int = 5) -> str:
    names = ", ".join(sheet.label(cell_name(at)) for sheet, at in places[:most])
    return names + f" and {len(places) - most:,} more" * (len(places) > most)


def _refusals(calculation: Calculation, number: int, cell: Cell) -> list[str]:
    """What the RC_ calls of a formula said about one of the cells that it fills."""
    callbacks, reasons = calculation.callbacks, []
    row, column = (a - b for a, b in zip(cell, callbacks.cells[number][1], strict=True))
    for result in map(grid, callbacks.refusals.get(number, {}).values()):
        own = result[row][column : column + 1] if row < len(result) else []
        candidates = chain(own, chain.from_iterable(result))
        reasons.append(next(each.reason for each in candidates if isinstance(each, CellError)))
    return reasons


def _source(calculation: Calculation, number: int, failed: Places) -> str | None:
    """Another formula's cell, among those that `failed`, that a formula reads."""
    for sheet, at in failed.within(calculation.reads(number)):
        if calculation.anchors.get((sheet, at)) != number:
            return sheet.label(cell_name(at))
    return None


def errors(calculation: Calculation) -> list[Finding]:
    """Every cell that holds an error: the causes first, then those that follow from them."""
    sheets = calculation.book.sheets.values()
    typed = [(s, at) for s in sheets for at, v in s.values.items() if type(v) is CellError]
    known = list(dict.fromkeys([*typed, *calculation.anchors, *calculation.uncomputed]))
    if all((sheet, SPARE) in calculation.book.names for sheet, _ in known):
        return []
    failed, found = Places(known), []
    for sheet, cell in known:
        value, number = calculation.value(sheet, cell), calculation.anchors.get((sheet, cell))
        if reason := calculation.uncomputed.get((sheet, cell)):
            follows, reason = reason.startswith("it depends on"), f"not calculated: {reason}"
        elif number is None:
            follows, reason = False, "the error is stored in the cell"
        else:
            said = _refusals(calculation, number, cell)
            own = [each for each in said if "holds the error" not in each]
            source = None if own else _source(calculation, number, failed)
            follows = source is not None
            meaning = _MEANINGS.get(value.value, "it could not be calculated")
            reason = f"it comes from {source}" if source else "; ".join(own or said) or meaning
        found.append(Finding(sheet.label(cell_name(cell)), value.value, reason, follows))
    return sorted(found, key=lambda finding: finding.follows)


def failed_checks(calculation: Calculation) -> Iterator[str]:
    """A tab's checks that are NG. Elsewhere, the named cells that read Invalid."""
    every, own = every_tab(calculation), set(calculation.job.bad_copies)
    for tab in (each for each in every if each.sheet not in calculation.job.bad_copies):
        where = f"{tab.sheet.name}: " * (len(every) > 1)
        yield from (f"{where}NG: {each}" for each in tab.failures())
        refusal = tab.value("refusal")
        own.update([tab.sheet] * bool(refusal or tab.is_member))
        if refusal and not isinstance(refusal, CellError):
            yield f"{where}it is not checked: {string(refusal)}"
    for key, name in calculation.names():
        if name.name.lower() != "verdict" and (place := calculation.cell_of(name)):
            sheet, (row, column) = place
            if sheet not in own and calculation.value(*place) == "Invalid":
                words = calculation.value(sheet, (row, 1)) if column > 1 else None
                label = sheet.label(cell_name((row, column)))
                yield f"{label} is Invalid: {words if isinstance(words, str) else key}"


def _shown(value: Any) -> str:
    if isinstance(value, CellError):
        return value.value
    return "blank" if value is None else repr(value) if type(value) is str else string(value)


def _of_stored_values(calculation: Calculation) -> Iterator[str]:
    book, kept = calculation.book, calculation.kept
    if kept:
        firsts = {str(fault): place for place, fault in reversed(kept.items())}
        reasons = [f"{listed([place])}: {reason}" for reason, place in firsts.items()][::-1]
        yield (
            f"the value that the file stored is kept for {listed(list(kept))}, which rcxl cannot "
            f"calculate and whose inputs are unchanged ({'; '.join(reasons[:5])})"
        )
    if stored.is_witness(book) and any(sheet.stored for sheet in book.sheets.values()):
        for sheet, at in calculation.changes.unexplained():
            if (sheet, at) not in calculation.uncomputed:
                now, before = map(_shown, (calculation.results[sheet][at], sheet.stored[at]))
                yield (
                    f"{listed([(sheet, at)])} is {now}, but the file had stored {before} and "
                    "nothing that it depends on has changed: check it in Excel"
                )


def _redesigned(calculation: Calculation) -> Iterator[str]:
    """Each part of a template's design that is left blank, and is no longer what was stored."""
    for key, name in calculation.names():
        part = name.name.removeprefix("suggested_").removesuffix("_used")
        typed = part != name.name and calculation.book.name(part, name.sheet)
        cells = (calculation.cell_of(typed), calculation.cell_of(name)) if typed else (None, None)
        if cells[0] and cells[1] and calculation.value(*cells[0]) in (None, ""):
            now, before = calculation.value(*cells[1]), cells[1][0].stored.get(cells[1][1])
            if before is not None and not stored.agree(now, before):
                yield f"{key.replace(name.name, part)} from {_shown(before)} to {_shown(now)}"


def notes(calculation: Calculation) -> Iterator[str]:
    """What this release of rcxl gives otherwise than the one that the file was stored with."""
    book = calculation.book
    known = any(sheet.stored for sheet in book.sheets.values())
    if not (changed := list(calculation.changes.in_rcxl()) if known else []):
        return
    if parts := list(dict.fromkeys(_redesigned(calculation))):
        yield (
            f"the design was left blank, and this release of rcxl chooses another: "
            f"{', '.join(parts)}. To keep the stored design, type it in"
        )
    else:
        yield (
            f"with the same inputs, this release of rcxl changes {listed(changed)}: "
            "a result is corrected, or another design is chosen"
        )


def warnings(calculation: Calculation) -> Iterator[str]:
    callbacks = calculation.callbacks
    for number, (height, width) in callbacks.cut_short.items():
        sheet, at = callbacks.cells[number]
        if "RC_" in sheet.formulas[at].upper():
            yield (
                f"{sheet.label(cell_name(at))} gives {height} × {width} values and shows fewer: "
                "the file stores it as a formula that does not spill. Enter it again in Excel, or "
                "store it as an array formula over a range of that size"
            )
    for name, cells in callbacks.caveats.items():
        yield (
            f"{name} is known to differ from Excel's in some cases: check "
            + listed([callbacks.cells[number] for number in sorted(cells)])
        )
    yield from _of_stored_values(calculation)
