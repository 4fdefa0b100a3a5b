"""Searches that are too large to write out, and the sheets that can do without them.

A cell named `suggested_X` only advises the input named `X`. In a plain copy, a search that is in
such a cell, or that only such cells read, gives #N/A, as one that finds nothing would. Today's
advice is typed into `X`, where it is checked. A member's tab then designs any blank by its direct
rule, and one that does so already keeps its blanks.
"""

from contextlib import suppress
from typing import Any

from rcxl.copies import editing
from rcxl.copies.plain.uses import without_searches
from rcxl.core.errors import InputError
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated, input_cell
from rcxl.recalc.tabs import tabs
from rcxl.xlsx.addresses import Cell
from rcxl.xlsx.book import Sheet
from rcxl.xlsx.draft import Draft
from rcxl.xlsx.sheet_xml import escaped

PREFIX, NONE, BY_RULE = "suggested_", "none", "rcxl_by_rule"
SUGGESTS_NONE = "This plain copy suggests none. Type your own, and the sheet checks them."


def _advisers(source: Recalculated) -> dict[tuple[Sheet, Cell], str]:
    """The name of the input that each such cell advises."""
    found, several = {}, len(tabs(source.calculation)) > 1
    for key, name in source.calculation.names():
        if name.name.lower().startswith(PREFIX) and (place := source.calculation.cell_of(name)):
            advised = key.removesuffix(name.name) + name.name[len(PREFIX) :]
            advised = place[0].label(advised) if several and not name.sheet else advised
            with suppress(InputError):
                input_cell(source.book, advised)
                found[place] = advised
    return found


def withdrawn(source: Recalculated) -> tuple[Recalculated, list[str]]:
    """The workbook without such searches, and the names of the inputs that were typed in."""
    book, calculation, typed = source.book, source.calculation, dict[str, Any]()
    texts: dict[Sheet, dict[Cell, str]] = {}
    advisers, advised = _advisers(source), set[tuple[Sheet, Cell]]()
    for sheet in book.sheets.values():
        for at, formula in sheet.formulas.items():
            if (text := without_searches(formula, call="NA()")) == formula:
                continue
            users = {(sheet, at)}
            if (sheet, at) not in advisers:
                cells = calculation.spills[sheet].get(at, sheet.filled_by(at)).cells()
                users = {user for cell in cells for user in calculation.readers(sheet, cell)}
            if users and users <= advisers.keys():
                texts.setdefault(sheet, {})[at] = text
                advised |= users
    members = tabs(calculation)
    searching = {tab.sheet for tab in members if tab.value(BY_RULE) != "Yes"}
    ruled = {tab.sheet for tab in members} - searching
    advised = {place for place in advised if place[0] not in ruled}
    for place, name in (each for each in advisers.items() if each[0] in advised):
        advice = calculation.value(*place)
        blank = calculation.value(*input_cell(book, name)) in (None, "")
        if blank and advice != "" and not isinstance(advice, CellError):
            typed[name] = advice
    if not members or set(typed.values()) == {NONE}:  # else "none" is part of a design
        typed = {name: advice for name, advice in typed.items() if advice != NONE}
    if not texts:
        return source, []
    draft = Draft(source.to_bytes())
    for sheet in book.sheets.values():
        edits = texts.get(sheet, {})
        for at, formula in sheet.formulas.items():
            if (text := without_searches(formula, reason=f'"{SUGGESTS_NONE}"')) != formula:
                edits.setdefault(at, text)

        def edit(at: Cell, cell: Any, edits: dict[Cell, str] = edits) -> None:
            cell.find("{*}f").text = escaped(edits[at])

        editing.edit_cells(draft, sheet, edits, edit)
    rules = {sheet.label(BY_RULE): "Yes" for sheet in searching & texts.keys()}
    return Recalculated(draft.to_bytes(), typed | rules), list(typed)
