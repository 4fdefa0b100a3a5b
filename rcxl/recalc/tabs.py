"""The calculated tabs of a job. Each has defined names of its own, and so does a copy of it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from rcxl.recalc.calculation import Calculation
from rcxl.recalc.callbacks import Place
from rcxl.recalc.values import grid
from rcxl.steps.notation import number
from rcxl.xlsx.book import Sheet
from rcxl.xlsx.references import resolve

_PRINTED = {"check": 0, "demand": 4, "capacity": 5, "unit": 6, "clause": 8, "result": 9, "case": 10}
"""The columns of a tab's table of checks."""


class Tab(NamedTuple):
    calculation: Calculation
    sheet: Sheet

    def value(self, name: str) -> Any:
        """None if the tab has no such name."""
        found = self.calculation.job.name(name, self.sheet)
        return found and self.calculation.evaluate(found.formula, self.sheet)

    @property
    def is_member(self) -> bool:
        """Whether it was laid out from a declaration, and not written."""
        return self.cell("rcxl_member") is not None

    @property
    def passes(self) -> bool:
        if self.sheet in self.calculation.job.bad_copies:
            return False
        if not self.is_member:
            return self.value("verdict") in ("Valid", None) and not self.value("refusal")
        return self.value("outcome") == "OK" and not self.value("refusal")

    def cell(self, name: str) -> Place | None:
        found = self.calculation.job.name(name, self.sheet)
        return self.calculation.cell_of(found) if found else None

    def outcomes(self) -> list[Place]:
        """The cells that read OK or NG."""
        name = self.calculation.job.name("rcxl_checks", self.sheet)
        found = name and resolve(self.calculation.book, name.formula, self.sheet, (1, 1))
        if not isinstance(found, list):
            return []
        top, left, bottom, _ = found[0].area
        return [(self.sheet, (row, left + _PRINTED["result"])) for row in range(top, bottom + 1)]

    def failures(self) -> Iterator[str]:
        """Each check that is NG, in words."""
        for cells in grid(self.value("rcxl_checks")):
            row = {key: cells[at] for key, at in _PRINTED.items() if at < len(cells)}
            if row.get("result") == "NG":
                words = f"{row['check']} ({row['clause']})" if row["clause"] else row["check"]
                words += f", {row['case']}" * bool(row.get("case"))
                if isinstance(row["demand"], float) and isinstance(row["capacity"], float):
                    demand, capacity = (number(row[key], 4) for key in ("demand", "capacity"))
                    words += f": {demand} > {capacity} {row['unit'] or ''}".rstrip()
                yield words


def every_tab(calculation: Calculation) -> list[Tab]:
    return [Tab(calculation, each) for each in calculation.job.tabs]


def tabs(calculation: Calculation) -> list[Tab]:
    """The members' tabs, without the written ones."""
    return [each for each in every_tab(calculation) if each.is_member]
