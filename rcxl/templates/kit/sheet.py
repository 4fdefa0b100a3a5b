"""A calculation sheet, built from the top down.

Each row has a description, a symbol, a value, a unit and a clause. Units, clauses and bar lists
are formulas, so that they follow the code when it is changed in the sheet. A result that cannot be
calculated shows a dash, and the banner says why.
"""

import io
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from rcxl.core.code import CODES, NO_UNIT, Clause, Code, Unit
from rcxl.core.provision import clause_of
from rcxl.registry.declared import find
from rcxl.templates.kit import style
from rcxl.templates.kit.lists import SETTINGS, TOP, Lists
from rcxl.xlsx.addresses import Area, cell_name, column_letters
from rcxl.xlsx.calls import calls_in

SHEET = "Calculation"
DASH = "–"
_DESCRIPTION, _SYMBOL, _VALUE, _UNIT, _CLAUSE = range(5)
_NARROW, _WIDE = ((50,), (12,), (20,), (9,), (14,)), ((10.5,) * 5, (11,), (11,) * 2, (12,), (12,))
"""The widths of the sheet's columns, under each of a calculation's five."""
_MOVED = (
    "The layout was changed: an input was moved, or a row was added to or taken from a table of "
    "inputs. Undo that."
)
_TITLE_BLOCK = (
    ("Firm, and job number", "firm", "job"),
    ("Project", "project", None),
    ("Member, and revision", "member", "revision"),
    ("By, and checked by", "by", "checked"),
    ("Date", "date", None),
)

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


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _explained(formula: str) -> str | None:
    """RC_EXPLAIN for the longest call in a formula, whose text holds no brackets."""
    found = []
    for call in (each for each in calls_in(formula) if find(each.name)):
        depths = accumulate((ch == "(") - (ch == ")") for ch in formula[call.end :])
        end = call.end + next(at for at, depth in enumerate(depths) if not depth)
        found.append(f'INDEX(RC_EXPLAIN("{call.name}",{formula[call.end + 1 : end]}),1,1)')
    return max(found, key=len, default=None)


class CalcSheet:
    """One that is `wide` has ten columns, for the tables of a `Grid`."""

    def __init__(self, title: str, code: Code, wide: bool = False) -> None:
        self.code, self.book = code, new_book(title, code)
        self.sheet = self.book.active
        self.lists = Lists(self.sheet)
        self.row = 0
        """The last row that is filled."""
        self.tables_from = 0
        """The first row after the calculation, if tables follow it."""
        self._rows: dict[str, Row] = {}
        self._usable: dict[str, str] = {}
        self._wanted: dict[str, str] = {}
        """What each input must be, in words."""
        self._unsearched: list[int] = []
        """The rows that the search for errors passes over, since a check reads its outcome."""
        self._in_place: list[str] = []
        self._refusals: list[tuple[str, str]] = []
        self._checks: dict[str, str] = {}
        """Each one's words for the banner, as a formula."""
        widths = _WIDE if wide else _NARROW
        self._starts = list(accumulate(map(len, widths), initial=1))
        for column, width in enumerate(chain(*widths), 1):
            self.sheet.column_dimensions[column_letters(column)].width = width
        settings = self.lists.block("Settings", list(SETTINGS.values()))
        for row, name in enumerate(SETTINGS, settings.top):
            self.define(name, Area.sized((row, settings.right)))
        self._title_block(title)

    @property
    def inputs(self) -> list[str]:
        return list(self._usable)

    def define(self, name: str, area: Area | str) -> None:
        check_name(name, list(self.book.defined_names))
        text = area if isinstance(area, str) else f"{SHEET}!{area.absolute()}"
        self.book.defined_names[name] = DefinedName(name, attr_text=text)

    def helper(self, name: str, formula: str) -> None:
        """A named value that is not printed."""
        self.define(name, self.lists.add(name, [f'=IFERROR({formula},"{DASH}")']))

    def _at(self, part: int, row: int = 0) -> Area:
        return Area.sized((row or self.row, self._starts[part]))

    def _put(
        self, first: int, last: int, value: Any, look: style.Style, shown: str = "General"
    ) -> Any:
        """In this row, across those of the five columns."""
        area = Area(self.row, self._starts[first], self.row, self._starts[last + 1] - 1)
        for cell in area.cells():
            style.dress(self.sheet.cell(*cell), None, look, shown)
        if area.left < area.right:
            self.sheet.merge_cells(str(area))
        return self.sheet.cell(area.top, area.left, value)

    def _title_block(self, title: str) -> None:
        self.row += 1
        self._put(_DESCRIPTION, _SYMBOL, title, style.TITLE)
        style.colour_verdict(
            self.sheet, self._put(_VALUE, _VALUE, "=verdict", style.HEADLINE).coordinate
        )
        self._ratio = self._put(
            _UNIT, _CLAUSE, None, style.HEADLINE | {"font": style.font(bold=True)}
        )
        self.sheet.row_dimensions[1].height = 24
        self.across(None, style.BANNER, 30)
        style.colour_verdict(self.sheet, "A2", "verdict")
        self.sheet.freeze_panes = "A3"
        typed = style.INPUT | {"alignment": style.aligned("left", indent=1)}
        for words, name, second in _TITLE_BLOCK:
            self.row += 1
            self._put(_DESCRIPTION, _DESCRIPTION, words, style.TEXT)
            shown = "yyyy-mm-dd" if name == "date" else "@"
            self._put(_SYMBOL, _VALUE if second else _CLAUSE, None, typed, shown)
            self.define(name, self._at(_SYMBOL))
            if second:
                self._put(_UNIT, _CLAUSE, None, typed, shown)
                self.define(second, self._at(_UNIT))
            self.sheet.row_dimensions[self.row].height = 14
        self.sheet.print_title_rows = "1:5"
        self.choice(
            "code", "Edition of ACI 318, which sets the units", "", self.code.name, list(CODES)
        )
        self._unsearched.append(self.row)
        self.note("Inputs are blue on yellow: type plain numbers, in the units shown.")

    def across(self, text: str | None, look: style.Style, height: float) -> None:
        self.row += 1
        self._put(_DESCRIPTION, _CLAUSE, text, look)
        self.sheet.row_dimensions[self.row].height = height

    def note(self, text: str) -> None:
        self.across(text, style.NOTE, 2 + 11.5 * (1 + len(text) // 135))

    def gap(self) -> None:
        self.row += 1
        self.sheet.row_dimensions[self.row].height = 6

    def section(self, title: str, new_page: bool = False, labels: bool = True) -> None:
        if new_page:
            self.sheet.row_breaks.append(Break(id=self.row))
        self.gap()
        self.row += 1
        quiet = style.HEADING | {"font": style.font(8.5, color="FFFFFF")}
        self._put(_DESCRIPTION, _DESCRIPTION, title, style.HEADING)
        for part, label, like in zip(
            (_SYMBOL, _VALUE, _UNIT, _CLAUSE),
            ("Symbol", "Value", "Unit", "Clause") if labels else (None,) * 4,
            (style.SYMBOL, style.RESULT, style.ASIDE, style.ASIDE),
            strict=True,
        ):
            self._put(part, part, label, quiet | {"alignment": like["alignment"]})
        self.sheet.row_dimensions[self.row].height = 15

    def _line(self, name: str | None, row: Row, value: Any, look: style.Style, cites: Cites) -> Any:
        self.row += 1
        self._put(_DESCRIPTION, _DESCRIPTION, row.description, style.TEXT)
        self._put(_SYMBOL, _SYMBOL, row.symbol or None, style.SYMBOL)
        self._put(_UNIT, _UNIT, unit_label(row.unit), style.ASIDE)
        self._put(_CLAUSE, _CLAUSE, clause_label(cites), style.ASIDE)
        self.sheet.row_dimensions[self.row].height = 1 + 13 * (1 + len(row.description) // 61)
        if name:
            self.define(name, self._at(_VALUE))
            self._rows[name] = row
        if look is style.INPUT:
            # Formulas follow a dragged cell, and would pass over what is typed in its place.
            label, heading = self._at(_DESCRIPTION).absolute(), self._at(_VALUE, 1).absolute()
            self._in_place.append(f"ROW({name})=ROW({label}),COLUMN({name})=COLUMN({heading})")
        return self._put(_VALUE, _VALUE, value, look, row.number_format)

    def keep_in_place(self, column: Area, title_row: int) -> None:
        """Refuse the sheet if a column of inputs, below its heading, is dragged or resized."""
        whole = Area(title_row, column.left, column.bottom + 1, column.left)
        tests = [f"ROWS({whole.absolute()})={whole.shape[0]}"]
        for row in dict.fromkeys((column.top, column.bottom)):
            here, heading = (Area.sized((at, column.left)).absolute() for at in (row, title_row))
            tests += [f"ROW({here})-ROW({heading})={row - title_row}"]
            tests += [f"COLUMN({here})=COLUMN({heading})"]
        self._in_place.append(",".join(tests))

    def as_table(self, count: int) -> Area:
        """The last inputs are a list, in which an inserted row would be taken for one more."""
        area = self._at(_VALUE)._replace(top=self.row - count + 1)
        self.keep_in_place(area, area.top - 1)
        return area

    def refuse(self, condition: str, sentence: str) -> None:
        self._refusals.append((condition, _quoted(sentence)))

    def _validate(self, cell: Any, message: str, **rule: Any) -> None:
        validation = DataValidation(allow_blank=True, showErrorMessage=True, error=message, **rule)
        validation.add(cell)
        cell.parent.add_data_validation(validation)

    def _require(self, name: str, test: str, wanted: str) -> None:
        """Where an input fails its test, the banner says what is wanted."""
        self._usable[name], self._wanted[name] = test, wanted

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
        tests = [f"{name}>={least}"] * (least is not None) + [f"{name}=INT({name})"] * whole
        good = f"AND({','.join(tests)})" if tests else "TRUE"
        blank = f"ISBLANK({name})" if optional else "FALSE"
        wanted = f"a {'whole' if whole else 'plain'} number"
        wanted += "" if least is None else f", {least:g} or more"
        self._require(name, f"IF(ISNUMBER({name}),{good},{blank})", wanted)
        self._validate(
            cell,
            f"Type {wanted}.",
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
        source = self.lists.options(name, options)
        self._validate(
            self._text(name, description, symbol, value),
            "Choose from the list.",
            type="list",
            formula1=source,
        )
        chosen = ",".join(f'{name}="{option}"' for option in [*options, *[""] * (not value)])
        test = 'edition<>"?"' if name == "code" else f"OR({chosen})"
        self._require(
            name, test, "one of its list" + ", and the add-in must answer" * (name == "code")
        )

    def _readable(self, name: str, test: str, optional: bool, wanted: str) -> None:
        """An input that is usable where a function can read it."""
        self._require(name, f'IF({name}="",{str(optional).upper()},{test})', wanted)

    def bars(
        self, name: str, description: str, value: str | None, none: bool = False, symbol: str = ""
    ) -> None:
        """A group of bars. It may be blank if it opens blank, or with `none` also 0 or "none"."""
        self._text(name, description, symbol, value)
        test = f'OR({name}=0,{name}="none",{is_group(name)})' if none else is_group(name)
        self._readable(name, test, none or not value, "a count and a size, such as 2#4 or 2Ø12")

    def bar(self, name: str, description: str, value: str | None, optional: bool = False) -> None:
        """A bar from a dropdown of the code's sizes. It may be blank if it opens blank."""
        cell = self._text(name, description, "", value)
        self._readable(name, f"ISNUMBER(RC_DB({name},code))", optional or not value, "a bar size")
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
        refused: str = "",
    ) -> None:
        """`refused` says why its own formula gives an error, where no function would say."""
        row = Row(description, symbol, unit, shown or number_format(unit, self.code))
        fails = not re.fullmatch(r"[\d.]+", formula)
        text = f'=IFERROR({formula},"{DASH}")' if fails else f"={formula}"
        cell = self._line(name, row, text, style.RESULT, cites)
        why = _quoted(refused or f"{description} cannot be calculated from these inputs.")
        if not refused and (said := _explained(formula)):
            why = f'IFERROR(MID({said},FIND(" refuses: ",{said})+10,999),{why})'
        self._refusals += [(f'{cell.coordinate}="{DASH}"', why)] * fails

    def _judge(self, name: str, description: str, formula: str, cites: Cites = None) -> Any:
        row = Row(description, "", NO_UNIT, "General")
        style.colour_verdict(
            self.sheet, self._line(name, row, formula, style.VERDICT, cites).coordinate
        )
        return self.sheet.cell(self.row, 1)

    def check(self, name: str, description: str, condition: str, cites: Cites = None) -> None:
        """A condition that the verdict needs. One that gives an error is Invalid."""
        judged = f'IF(IFERROR({condition},FALSE),"Valid","Invalid")'
        self._judge(name, description, f'=IF(refusal<>"","{DASH}",{judged})', cites)
        self._unsearched.append(self.row)
        clause = f'&" ("&{self._at(_CLAUSE).absolute()}&")"' if cites else ""
        self._checks[name] = _quoted(description) + clause

    def summary(self, *names: str, title: str = "Design Summary", new_page: bool = False) -> None:
        """Repeat those rows and give the verdict. `rcxl recalc` prints this block."""
        edges = pairwise([*self._unsearched, self.row + 1])
        runs = [self._at(_VALUE, b - 1)._replace(top=a + 1) for a, b in edges if b > a + 1]
        errors = "+".join(f"SUMPRODUCT(--ISERROR({each}))" for each in runs)
        self.refuse(f"{errors}>0", "A cell holds an error.")
        self.section(title, new_page)
        first = self.row + 1
        for name in names:
            cell = self._line(
                None, self._rows[name], f'=IF({name}="","",{name})', style.RESULT, None
            )
            if name in self._checks:
                cell.font = style.VERDICT["font"]
                style.colour_verdict(self.sheet, cell.coordinate)
        label = self._judge("inputs_ok", "Input check", '=IF(refusal="","Valid","Invalid")')
        label.value = '=IF(unusable="","Input check","Not usable: "&MID(unusable,3,200))'
        passed = ",".join(f'{name}="Valid"' for name in (*self._checks, "inputs_ok"))
        verdict = f'=IF(IFERROR(AND({passed}),FALSE),"Valid","Invalid")'
        self._judge("verdict", "Verdict, on all the checks above", verdict).font = style.VERDICT[
            "font"
        ]
        block = Area(first, 1, self.row, self._starts[_UNIT])
        if block.right > _UNIT + 1:  # the name has four columns, and no merged cell
            self.define("rcxl_summary", block)
            cells = [
                [cell_name((row, at)) for at in self._starts[:4]]
                for row in range(first, self.row + 1)
            ]
            block = self.lists.block(
                "Summary", [[f'=IF({c}="","",{c})' for c in row] for row in cells]
            )
        self.define("design_summary", block)

    def _banner(self) -> None:
        """With the cells that it reads, and the result named `ratio` beside the verdict."""
        good = "Every check passes" if self._checks else "Every input is usable"
        said = f'IF(verdict="Valid","OK. {good}.","NG: "&governs)'
        self.sheet["A2"] = f'=IF(refusal="",{said},"Not checked. "&refusal)'
        lists = self.lists
        tests = [f'=IF(IFERROR({ok},FALSE),"",", {name}")' for name, ok in self._usable.items()]
        unusable = [cell_name(each) for each in lists.add("Not usable", tests).cells()]
        self.define("unusable", lists.add("All of those", ["=" + "&".join(unusable)]))
        placed = lists.add("In place", [f"=IFERROR(AND({each}),FALSE)" for each in self._in_place])
        cases = [(f"NOT(AND({placed.absolute()}))", _quoted(_MOVED))]
        for cell, (name, wanted) in zip(unusable, self._wanted.items(), strict=True):
            label = re.split(r"[,;] | \(", self._rows[name].description)[0]
            cases.append((f'{cell}<>""', _quoted(f"{label} ({name}) must be {wanted}.")))
        cases += [(f"IFERROR({test},FALSE)", why) for test, why in self._refusals]
        self.define("refusal", lists.first_of("Refusal", cases))
        failing = [(f'{name}&""<>"Valid"', words) for name, words in self._checks.items()]
        self.define(
            "governs",
            lists.first_of("First check that fails", failing)
            if failing
            else lists.add("No check", ['=""']),
        )
        if "ratio" in self._rows:
            rounded = (
                "FIXED(IF(ratio>1+1E-9,MAX(ratio,1.01),ratio),2)"  # a failure never reads 1.00
            )
            self._ratio.value = f'=IF(AND(ISNUMBER(ratio),refusal=""),"D/C ratio "&{rounded},"")'

    def to_bytes(self) -> bytes:
        assert self.row < TOP
        self._banner()
        page = Area(1, 1, self.row, self._starts[-1] - 1)
        self.sheet.print_area = str(page)
        if self.tables_from:
            self.define("rcxl_tables", page._replace(top=self.tables_from))
        self.define("rcxl_workings", Area.sized((TOP, self.lists.column)))
        self.lists.hide()
        return saved(self.book)
