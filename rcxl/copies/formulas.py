"""Which formulas need the add-in, and what to write in place of those outside cells."""

import re
from typing import Any

from rcxl.inputs.ranges import CellError
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.values import grid
from rcxl.xlsx.addresses import QUOTED, Cell, Movable
from rcxl.xlsx.book import Book, Name, Sheet
from rcxl.xlsx.calls import calls_in
from rcxl.xlsx.references import Uncomputable, prefix, resolve

_SHEET = r"(?:'(?:[^']|'')*'|[\w.]+)!"
_WORD = re.compile(rf"((?:{_SHEET})?[\w.\\]+)|{QUOTED}")
_ANCHOR = rf"((?:{_SHEET})?[\w.$]+)"
_SPILL = re.compile(rf"(?:_xlfn\.)?ANCHORARRAY\({_ANCHOR}\)|{_ANCHOR}#|{QUOTED}", re.IGNORECASE)
_LONGEST_TEXT, _LONGEST_FORMULA = 255, 8192


def _literal(value: Any) -> str:
    if isinstance(value, CellError):
        return value.value if value.value not in ("#SPILL!", "#CALC!") else "#VALUE!"
    if isinstance(value, str) or value is None:
        return '"' + (value or "").replace('"', '""') + '"'
    return repr(value).upper().removesuffix(".0")


class Formulas:
    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.book: Book = calculation.book
        self.spilled: dict[tuple[Sheet, Cell], str] = {}
        """What is to stand for a spill, where that is not the cells that it fills today."""
        self._words = {word for _, word in self.book.names}

    def _resolved(self, text: str, sheet: Sheet | None) -> Any:
        try:
            return resolve(self.book, text, sheet or self.book.first, (1, 1))
        except Uncomputable:
            return None

    def _reach(self, formula: str, sheet: Sheet | None) -> tuple[bool, list[Name]]:
        """Whether it calls an RC_ function, itself or through names, and those names."""
        calls, names, waiting = False, list[Name](), [(formula, sheet)]
        while waiting:
            text, owner = waiting.pop()
            for call in calls_in(text):  # a name such as RC_MINE may hold a LAMBDA
                calls |= not self.book.name(call.name, owner)
            for word in _WORD.findall(text):
                named = word.rpartition("!")[2].lower() in self._words
                found = self._resolved(word, owner) if named else None
                if isinstance(found, Name) and found not in names:
                    names.append(found)
                    waiting.append((found.formula, found.sheet or owner))
        return calls, names

    def is_live(self, formula: str, sheet: Sheet | None) -> bool:
        return self._reach(formula, sheet)[0]

    def constant(self, formula: str, sheet: Sheet | None) -> str | None:
        """A formula's value, written as a formula. None if it depends on the cell that uses it."""
        names = [name.formula for name in self._reach(formula, sheet)[1]]
        moving = re.search(r"(?i)\b(ROW|COLUMN)\(\)|#This Row|@", " ".join([formula, *names]))
        if moving or not all(Movable(each).fixed for each in names):
            return None
        value = self.calculation.evaluate(formula, sheet)
        cells = [each for row in grid(value) for each in row]
        if any(isinstance(each, str) and len(each) > _LONGEST_TEXT for each in cells):
            return None
        text = ";".join(",".join(map(_literal, row)) for row in grid(value))
        text = f"{{{text}}}" if isinstance(value, list) else text
        return text if len(text) < _LONGEST_FORMULA else None

    def without_spills(self, formula: str, sheet: Sheet | None) -> str:
        """The formula, with the cells that a frozen spill fills in place of a reference to it."""

        def replaced(match: re.Match[str]) -> str:
            anchor = match[1] or match[2]
            found = self._resolved(anchor, sheet) if anchor else None
            if isinstance(found, Name):
                found = self._resolved(found.formula, found.sheet or sheet)
            if type(found) is not list:
                return match[0]
            owner, area, _ = found[0]
            if not self.is_live(owner.formulas.get(area[:2], ""), owner):
                return match[0]
            if (owner, area[:2]) in self.spilled:
                return self.spilled[owner, area[:2]]
            block = owner.blocks.get(area[:2])
            area = self.calculation.spills[owner].get(area[:2]) or (block.area if block else area)
            title = "" if owner is sheet else prefix(owner.name)
            return title + area.absolute()

        may = "#" in formula.replace("#REF!", "") or "ANCHORARRAY" in formula.upper()
        return _SPILL.sub(replaced, formula) if may else formula
