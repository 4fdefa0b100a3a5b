"""Why a cell of a plain copy holds an error, as its workings say."""

import re
from typing import Any

from rcxl.recalc.findings import Finding
from rcxl.recalc.recalculated import Recalculated
from rcxl.xlsx.addresses import Cell
from rcxl.xlsx.book import Sheet
from rcxl.xlsx.references import resolve

_CELL = r"((?:'Workings[^']*'!|Workings!)?\$?[A-Z]+\$?\d+)"
_OUTCOME = re.compile(rf"CHOOSE\({_CELL},(?=.*,#NUM!,#VALUE!,#N/A\))")
_STATUS = re.compile(rf"FIND\(LEFT\({_CELL},1\),")


def with_reasons(book: Recalculated) -> list[Finding]:
    """The workbook's errors. One that workings raise has their status for its reason."""

    def place(address: str, sheet: Sheet) -> tuple[Sheet, Cell]:
        found: Any = resolve(book.book, address, sheet, (1, 1))
        return found[0].sheet, found[0].area[:2]

    def explained(finding: Finding) -> Finding:
        sheet, at = place(finding.place, book.book.first)
        for outcome in _OUTCOME.findall(sheet.formulas.get(at, "")):
            page, cell = place(outcome, sheet)
            if status := _STATUS.match(page.formulas.get(cell, "")):
                reason = str(book.calculation.value(*place(status[1], page))).strip(" .")
                if reason != "OK":
                    return finding._replace(reason=reason)
        return finding

    return [each if each.follows else explained(each) for each in book.errors]
