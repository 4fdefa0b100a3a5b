"""A calculation sheet, built from the top down.

Each row has a description, a symbol, a value, a unit and a clause. Units, clauses and bar lists
are formulas, so that they follow the code when it is changed in the sheet.
"""

import io
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from rcxl.core.code import CODES, NO_UNIT, Clause, Code, Unit
from rcxl.core.provision import clause_of
from rcxl.templates.kit import style
from rcxl.templates.kit.lists import Lists
from rcxl.xlsx.addresses import Area

SHEET = "Calculation"
WIDTHS = {"A": 50, "B": 12, "C": 20, "D": 9, "E": 14}

Cites = Clause | Callable[..., Any] | None
"""A clause, or a provision, which knows its own."""

_FORMATS = {"in": "0.00", "in²": "0.00", "psi": "#,##0", "in⁴": "#,##0", "in²/in": "0.0000"}
_FORMATS |= {"mm": "0.0", "mm²": "#,##0", "MPa": "0.00", "mm⁴": "0.000E+00", "mm²/mm": "0.000"}
_FORMATS |= {
    "kip/ft": "0.000",
    "kN/m": "0.00",
    "": "0.000",
    "ksf": "0.00",
    "ft": "0.00",
    "m": "0.00",
}
_FORMATS |= {"in²/ft": "0.000", "mm²/m": "#,##0", "kip·ft/ft": "0.00"}


class Row(NamedTuple):
    description: str
    symbol: str
    unit: Unit
    number_format: str


def check_name(name: str, taken: Sequence[str]) -> None:
    """Refuse a defined name that Excel would."""
    if not re.fullmatch(r"[A-Za-z_][\w.]*", name) or name.upper() in ("TRUE", "FALSE"):
        raise ValueError(f"{name!r} is not a name that Excel accepts")
    if Area.parse(name) or re.fullmatch(r"(R\d*)?(C\d*)?", name, re.IGNORECASE):
        raise ValueError(f"{name!r} reads as a cell's address")
    if name.lower() in map(str.lower, taken):
        raise ValueError(f"{name!r} is taken: Excel's names ignore letter case")


def unit_label(unit: Unit) -> str | None:
    return f'=IF(is_si,"{unit.si}","{unit.us}")' if unit.us != unit.si else unit.us or None


def clause_label(cites: Cites) -> str | None:
    if cites is None:
        return None
    old, middle, new = (CODES[f"318-{year}"].clause(clause_of(cites)) for year in (11, 14, 19))
    later = f'"{new}"' if middle == new else f'IF(edition_year=2014,"{middle}","{new}")'
    return f'=IF(edition_year=2011,"{old}",{later})'


def number_format(unit: Unit, code: Code) -> str:
    return _FORMATS.get(code.unit(unit), "#,##0.0")


def new_book(title: str, code: Code) -> Any:
    """With one sheet, set up for printing."""
    book = Workbook()
    book.properties.title, book.properties.creator = title, "rcxl"
    book.properties.created = datetime(2026, 1, 1)
    book.active.title = SHEET
    style.set_up_page(book.active, code.si)
    return book


def _add_local_names(book: Any) -> None:
    """A spreadsheet gives the copy of a sheet only the names that are local to that sheet."""
    names = book.defined_names
    for name, defined in names.items():
        text = names.get(defined.attr_text, defined).attr_text  # one name may stand for another
        title = text.rpartition("!")[0].strip("'").replace("''", "'")
        if title in book.sheetnames:
            book[title].defined_names.setdefault(name, DefinedName(name, attr_text=text))


def saved(book: Any) -> bytes:
    _add_local_names(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def is_group(name: str) -> str:
    return f"AND(ISTEXT({name}),ISNUMBER(RC_AREA({name},code)))"


class CalcSheet:
    def __init__(self, title: str, code: Code) -> None:
        self.code, self.book = code, new_book(title, code)
        self.sheet = self.book.active
        self.lists = Lists(self.book)
        self.row = 0
        """The last row that is filled."""
        self.further: list[tuple[Any, int]] = []
        """Each other sheet that is printed, and its last column."""
        self._rows: dict[str, Row] = {}
        self._usable: dict[str, str] = {}
        self._checks: list[str] = []
        for name, address in self.lists.settings().items():
            self.define(name, address)
        for column, width in WIDTHS.items():
            self.sheet.column_dimensions[column].width = width
        self._title_block(title)

    @property
    def inputs(self) -> list[str]:
        return list(self._usable)

    def define(self, name: str, address: str) -> None:
        check_name(name, list(self.book.defined_names))
        self.book.defined_names[name] = DefinedName(name, attr_text=address)

    def _title_block(self, title: str) -> None:
        self.row += 1
        style.dress(self.sheet["A1"], title, style.TITLE)
        self.sheet.merge_cells("A1:B1")
        self.sheet.row_dimensions[1].height = 24
        typed = style.INPUT | {"alignment": style.aligned("left", indent=1)}
        for name in ("project", "member", "by", "date"):
            self.row += 1
            words = "By, and checked by" if name == "by" else name.capitalize()
            style.dress(self.sheet[f"A{self.row}"], words, style.TEXT)
            for column in "BCDE":
                shown = "yyyy-mm-dd" if name == "date" else "@"
                style.dress(self.sheet[f"{column}{self.row}"], None, typed, shown)
            for first, last in ("BC", "DE") if name == "by" else ("BE",):
                self.sheet.merge_cells(f"{first}{self.row}:{last}{self.row}")
            self.sheet.row_dimensions[self.row].height = 14
            self.define(name, f"{SHEET}!$B${self.row}")
        self.define("checked", f"{SHEET}!$D$4")
        self.sheet.print_title_rows = "1:3"
        self.choice(
            "code", "Edition of ACI 318, which sets the units", "", self.code.name, list(CODES)
        )
        self.note("Inputs are blue on yellow: type plain numbers, in the units shown.")

    def _wide(self, text: str | None, look: style.Style, height: float) -> None:
        self.row += 1
        style.dress(self.sheet[f"A{self.row}"], text, look)
        self.sheet.merge_cells(f"A{self.row}:E{self.row}")
        self.sheet.row_dimensions[self.row].height = height

    def note(self, text: str) -> None:
        self._wide(text, style.NOTE, 2 + 11.5 * (1 + len(text) // 135))

    def section(self, title: str, new_page: bool = False, labels: bool = True) -> None:
        self.row += 1
        self.sheet.row_dimensions[self.row].height = 6
        if new_page:
            self.sheet.row_breaks.append(Break(id=self.row - 1))
        self.row += 1
        quiet = style.HEADING | {"font": style.font(8.5, color="FFFFFF")}
        style.dress(self.sheet[f"A{self.row}"], title, style.HEADING)
        for column, label, like in zip(
            "BCDE",
            ("Symbol", "Value", "Unit", "Clause") if labels else (None,) * 4,
            (style.SYMBOL, style.RESULT, style.ASIDE, style.ASIDE),
            strict=True,
        ):
            style.dress(
                self.sheet[f"{column}{self.row}"], label, quiet | {"alignment": like["alignment"]}
            )
        self.sheet.row_dimensions[self.row].height = 15

    def _line(self, name: str | None, row: Row, value: Any, look: style.Style, cites: Cites) -> Any:
        self.row += 1
        cells = [self.sheet.cell(self.row, column) for column in range(1, 6)]
        style.dress(cells[0], row.description, style.TEXT)
        style.dress(cells[1], row.symbol or None, style.SYMBOL)
        style.dress(cells[2], value, look, row.number_format)
        style.dress(cells[3], unit_label(row.unit), style.ASIDE)
        style.dress(cells[4], clause_label(cites), style.ASIDE)
        self.sheet.row_dimensions[self.row].height = 1 + 13 * (1 + len(row.description) // 61)
        if name:
            self.define(name, f"{SHEET}!$C${self.row}")
            self._rows[name] = row
        return cells[2]

    def _validate(self, cell: Any, message: str, **rule: Any) -> None:
        validation = DataValidation(allow_blank=True, showErrorMessage=True, error=message, **rule)
        validation.add(cell)
        cell.parent.add_data_validation(validation)

    def usable(self, name: str, test: str) -> None:
        """A further condition on an input. Where it fails, the summary names that input."""
        self._usable[name] = f"AND({self._usable[name]},{test})" if name in self._usable else test

    def number(
        self,
        name: str,
        description: str,
        symbol: str,
        unit: Unit,
        value: float | None,
        *,
        least: float | None = 0,
        whole: bool = False,
        optional: bool = False,
    ) -> None:
        """An input that must be a number, `least` or more, for the verdict to be Valid."""
        cell = self._line(name, Row(description, symbol, unit, "General"), value, style.INPUT, None)
        self.numeric(name, cell, least, whole, optional)

    def numeric(
        self, name: str, cell: Any, least: float | None, whole: bool, optional: bool
    ) -> None:
        """Hold an input's cell, on any sheet, to the rules of `number`."""
        tests = [f"{name}>={least}"] * (least is not None) + [f"{name}=INT({name})"] * whole
        good = f"AND({','.join(tests)})" if tests else "TRUE"
        blank = f"ISBLANK({name})" if optional else "FALSE"
        self.usable(name, f"IF(ISNUMBER({name}),{good},{blank})")
        message = f"Type a {'whole' if whole else 'plain'} number"
        self._validate(
            cell,
            message + ("." if least is None else f", {least:g} or more."),
            type="whole" if whole else "decimal",
            operator="greaterThanOrEqual",
            formula1=str(-1e12 if least is None else least),
        )

    def _text(self, name: str, description: str, symbol: str, value: str | None) -> Any:
        return self._line(
            name, Row(description, symbol, NO_UNIT, "General"), value, style.INPUT, None
        )

    def choice(
        self, name: str, description: str, symbol: str, value: str | None, options: Sequence[str]
    ) -> None:
        """An input from a dropdown. Any other word makes the verdict Invalid, and so does a blank
        unless it opens blank.
        """
        source = self.lists.add(name, options)
        self._validate(
            self._text(name, description, symbol, value),
            "Choose from the list.",
            type="list",
            formula1=source,
        )
        chosen = ",".join(f'{name}="{option}"' for option in [*options, *[""] * (not value)])
        self.usable(name, 'edition<>"?"' if name == "code" else f"OR({chosen})")

    def readable(self, name: str, test: str, optional: bool) -> None:
        """An input that is usable where a function can read it."""
        self.usable(name, f'IF({name}="",{str(optional).upper()},{test})')

    def bars(
        self, name: str, description: str, value: str | None, none: bool = False, symbol: str = ""
    ) -> None:
        """A group of bars. It may be blank if it opens blank, or with `none` also 0 or "none"."""
        self._text(name, description, symbol, value)
        test = f'OR({name}=0,{name}="none",{is_group(name)})' if none else is_group(name)
        self.readable(name, test, none or not value)

    def bar(self, name: str, description: str, value: str | None, optional: bool = False) -> None:
        """A bar from a dropdown of the code's sizes. It may be blank if it opens blank."""
        cell = self._text(name, description, "", value)
        self.readable(name, f"ISNUMBER(RC_DB({name},code))", optional or not value)
        self._validate(cell, "Choose a bar from the list.", type="list", formula1=self.lists.bars())

    def result(
        self,
        name: str | None,
        description: str,
        symbol: str,
        unit: Unit,
        formula: str,
        cites: Cites = None,
        shown: str | None = None,
    ) -> None:
        shown = shown or number_format(unit, self.code)
        self._line(name, Row(description, symbol, unit, shown), f"={formula}", style.RESULT, cites)

    def _judge(self, name: str, description: str, condition: str, cites: Cites) -> None:
        formula = f'=IF(IFERROR({condition},FALSE),"Valid","Invalid")'
        cell = self._line(
            name, Row(description, "", NO_UNIT, "General"), formula, style.VERDICT, cites
        )
        style.colour_verdict(self.sheet, cell.coordinate)

    def check(self, name: str, description: str, condition: str, cites: Cites = None) -> None:
        """A condition that the verdict needs. One that gives an error is Invalid."""
        self._judge(name, description, condition, cites)
        self._checks.append(name)

    def _unusable(self) -> str:
        """The names of the inputs that cannot be used, each after a comma."""
        tests = [f'=IF(IFERROR({ok},FALSE),"",", {name}")' for name, ok in self._usable.items()]
        column = self.lists.add("Not usable", tests).split("$")[1]
        cells = "&".join(f"{column}{row}" for row in range(2, len(tests) + 2))
        return self.lists.add("All of those", [f"={cells}"]).partition(":")[0]

    def _headline(self) -> None:
        """The verdict beside the title, with the result named `ratio` if there is one. A
        member's further sheets repeat both, and they stay in view.
        """
        style.dress(self.sheet["C1"], "=verdict", style.HEADLINE)
        style.colour_verdict(self.sheet, "C1")
        self.sheet.freeze_panes = "A2"
        if "ratio" not in self._rows:
            return
        rounded = "FIXED(IF(ratio>1+1E-9,MAX(ratio,1.01),ratio),2)"  # a failure never reads 1.00
        shown = f'=IF(ISNUMBER(ratio),"Governing ratio "&{rounded},"")'
        look = style.HEADLINE | {"font": style.font(bold=True)}
        style.dress(self.sheet["D1"], shown, look)
        self.sheet.merge_cells("D1:E1")
        for sheet, last in self.further:
            style.dress(sheet.cell(1, last - 2), "=verdict", look)
            style.colour_verdict(sheet, sheet.cell(1, last - 2).coordinate)
            style.dress(sheet.cell(1, last - 1), f"={SHEET}!$D$1", look)
            sheet.merge_cells(None, 1, last - 1, 1, last)
            sheet.freeze_panes = "A2"

    def summary(self, *names: str, title: str = "Design Summary", new_page: bool = False) -> None:
        """Repeat those rows and give the verdict. `rcxl recalc` prints this block."""
        self._headline()
        last = self.row
        self.section(title, new_page)
        first = self.row + 1
        for name in names:
            cell = self._line(None, self._rows[name], f"={name}", style.RESULT, None)
            if name in self._checks:
                cell.font = style.VERDICT["font"]
                style.colour_verdict(self.sheet, cell.coordinate)
        clean = f"SUMPRODUCT(--ISERROR(C6:C{last}))=0"
        self.define("unusable", self._unusable())
        words = "Every input is usable, and no cell holds an error"
        self.check("inputs_ok", words, f'AND(unusable="",{clean})')
        named = f'=IF(unusable="","{words}","Not usable: "&MID(unusable,3,200))'
        self.sheet[f"A{self.row}"] = named
        passed = ",".join(f'{name}="Valid"' for name in self._checks)
        self._judge("verdict", "Verdict, on all the checks above", f"AND({passed})", None)
        self.sheet[f"A{self.row}"].font = style.VERDICT["font"]
        self.define("design_summary", f"{SHEET}!$A${first}:$D${self.row}")

    def to_bytes(self) -> bytes:
        self.sheet.print_area = f"A1:E{self.row}"
        self.book.move_sheet(self.lists.sheet, len(self.book.sheetnames))
        return saved(self.book)
