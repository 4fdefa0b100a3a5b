"""The functions in real LibreOffice, from a fresh profile, against `rcxl recalc`."""

import struct
import sys
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx
from support import CASES, member_calls, saved
from support.calc import driven

from rcxl.core.code import CODES
from rcxl.core.errors import InputError
from rcxl.hosts.libreoffice import diagnose, install, installation, profile, remove, wire
from rcxl.hosts.libreoffice.omitted import Formulas
from rcxl.hosts.libreoffice.worker import Session
from rcxl.inputs.ranges import CellError
from rcxl.recalc.recalculated import Recalculated
from rcxl.registry.declared import find
from rcxl.templates import build, names, untouched

pytestmark = pytest.mark.xdist_group("one start of LibreOffice")

INDEX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="Mine"/>
</library:library>"""
MACRO = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
script:language="StarBasic">Function Twice(x)
Twice = 2 * x
End Function</script:module>"""

# 3 in² of Grade 60 steel in a 12 × 20 in beam of 4000 psi concrete: a = 180 / (0.85 × 4 × 12).
MN = 180 * (20 - 180 / 40.8 / 2) / 12
REST = "20,3,4000,60000"
VALUE, NUM, DIV = CellError("#VALUE!"), CellError("#NUM!"), CellError("#DIV/0!")
WIDTHS = [12, None, True, "=1/0", "x", 0, "1 ft"]
CELLS = {
    f"RC_MN(A1,{REST})": MN,
    f"RC_MN(A2,{REST})": VALUE,
    f"RC_MN(A3,{REST})": VALUE,
    f"RC_MN(A4,{REST})": DIV,
    f"RC_MN(A6,{REST})": NUM,
    f"RC_MN(12,{REST},A2)": MN,
    f"RC_MN(12,{REST},A6)": VALUE,
    f"RC_MN(12,{REST},,,,,,,,)": MN,
    f"RC_MN(12,{REST},0)": VALUE,
    f"RC_MN(A1,{REST},)": MN,
    f"RC_MN(,{REST})": VALUE,
    f"RC_MN(NA(),{REST})": CellError("#N/A"),
    f"RC_MN(RC_MN(-1,{REST}),{REST})": NUM,
    f"SUM(RC_MN({{12,12}},{REST}))": 2 * MN,
    f'VLOOKUP("a",RC_FLEXURE(A1,{REST}),2,FALSE)': 180 / 40.8,
    'RC_AREA("4Ø25","318M-19")': 4 * 490.87,
    'RC_AREA("#8",,1,2,3)': VALUE,
    "RC_MN()": VALUE,
    "TWICE(4)": 8,
    # Nothing that Calc passes tells these two apart, so neither may give a number.
    f"RC_MN(A7,{REST},)": VALUE,
    f"RC_MN(A7,{REST},1-1)": VALUE,
}
CHAIN = 450
ERROR_IN_ARGUMENT = CellError("Err:504")  # Calc's own, when it does not make the call


def cells_book():
    book = openpyxl.Workbook()
    sheet = book.active
    for row, value in enumerate(WIDTHS, 1):
        sheet.cell(row, 1, value)
    for row, formula in enumerate(CELLS, 1):
        sheet.cell(row, 2, "=" + formula)
    sheet["C1"] = ArrayFormula("C1:C7", f"=RC_MN(A1:A7,{REST})")
    return saved(book)


def members_book():
    def written(arg):
        return f'"{arg}"' if type(arg) is str and arg[0] != "@" else str(arg or "").lstrip("@")

    book = openpyxl.Workbook()
    for address, value in member_calls.CELLS.items():
        book.active[address] = value
    for row, (function, args, wanted) in enumerate(member_calls.CALLS, 1):
        call = f"{function}({','.join(map(written, args))})"
        if not isinstance(wanted, CellError):
            call = f'VLOOKUP("{wanted[0]}",{call},{wanted[1]},FALSE)'
        book.active[f"M{row}"] = "=" + call
    return saved(book)


def chain_book():
    """Each cell needs the one below it, to a depth at which Calc stops recursing."""
    book = openpyxl.Workbook()
    for row in range(2, CHAIN + 1):
        book.active.append([f"=12+RC_MN(A{row},{REST})/100"])
    book.active.append([12])
    return saved(book)


def cases_book():
    """Every function's cases, with a gap for each argument that a case leaves out."""
    book = openpyxl.Workbook()
    sheet = book.active
    for row, case in enumerate(CASES, 1):
        function, args = find(case["function"]), case["args"]
        values = function.bind((), args) if isinstance(args, dict) else args
        if not any(isinstance(value, list) for value in values):
            cells = [sheet.cell(row, at, value) for at, value in enumerate(values, 2)]
            given = ",".join("" if cell.value is None else cell.coordinate for cell in cells)
            sheet.cell(row, 1, f"={function.excel_name}({given})")
    return saved(book)


def changes(name):
    """Steps that each add to the last: a new number and edition, text, a blank and a negative."""
    inputs = untouched(name, CODES["318-19"], ()).items()
    numbers = {key: value for key, value in inputs if type(value) is float and value}
    keys = list(numbers) or ["project"]
    first, middle, last = keys[0], keys[len(keys) // 2], keys[-1]
    return [
        {first: numbers.get(first, 1) * 1.5, "code": "318-14"},
        {middle: "oops"},
        {middle: numbers.get(middle), first: None, last: -1.0},
    ]


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    """One start of LibreOffice. By job: its file, its steps, and the cells after each step."""
    folder = tmp_path_factory.mktemp("calc")
    own = folder / "a profile"
    install(own)
    (own / "user/basic/Standard/Module1.xba").write_text(MACRO, encoding="utf-8")
    install(own)
    (folder / "numpy.py").write_text("raise SystemExit", encoding="utf-8")  # never to be imported
    books = {
        "cells": (cells_book(), [{}]),
        "chain": (chain_book(), [{f"Sheet!A{CHAIN}": 14.0}]),
        "members": (members_book(), [{}, {"Sheet!B1": 90.0, "Sheet!F7": None}]),
        "cases": (cases_book(), [{}]),
    }
    for name in names():
        data = Recalculated(build(name, CODES["318-19"])).to_bytes()
        books[name] = data, changes(name)
    jobs = []
    for name, (data, steps) in books.items():
        (folder / f"{name}.xlsx").write_bytes(data)
        path, copy = (str(folder / f"{name}{end}.xlsx") for end in ("", "-saved"))
        jobs.append({"path": path, "steps": steps, "save": copy})
    found = driven(jobs, own)
    return {name: job | {"found": each} for name, job, each in zip(books, jobs, found, strict=True)}


def close_to(value, rel=1e-9):
    if isinstance(value, CellError):
        return CellError(value.value)
    return approx(float(value), rel=rel, abs=1e-9) if isinstance(value, int | float) else value


def differences(book, sheets):
    """Each calculated cell in which LibreOffice shows something else.

    Of several errors in a formula with no call, it may pass on another than the first.
    """
    return {
        (sheet.name, row, column): (value, shown)
        for sheet, results in book.calculation.results.items()
        for (row, column), value in results.items()
        if (shown := sheets[sheet.name][row - 1][column - 1]) != close_to(value)
        and not (isinstance(value, CellError) and shown == ERROR_IN_ARGUMENT)
        and not (
            type(value) is type(shown) is CellError
            and "RC_" not in sheet.formulas.get((row, column), "RC_")
        )
    }


@pytest.mark.parametrize("formula", CELLS)
def test_blanks_gaps_truths_and_errors_arrive_as_what_they_are(calc, formula):
    rows = calc["cells"]["found"][0]["Sheet"]
    assert rows[list(CELLS).index(formula)][1] == close_to(CELLS[formula], rel=1e-4)


def test_a_member_takes_its_tables_with_their_blanks_gaps_and_errors(calc):
    shown = [row[12] for row in calc["members"]["found"][0]["Sheet"]]
    wanted = [each if type(each) is CellError else each[2] for *_, each in member_calls.CALLS]
    assert shown[: len(wanted)] == list(map(close_to, wanted))


def test_a_bad_row_of_an_array_formula_spoils_no_other(calc):
    column = [row[2] for row in calc["cells"]["found"][0]["Sheet"][:7]]
    assert column == [approx(MN), "", VALUE, DIV, VALUE, NUM, approx(MN)]


@pytest.mark.parametrize("name", ["cases", "chain", "members", *names()])
def test_it_gives_what_recalc_gives_and_saves_what_recalc_reads(calc, name):
    job, inputs = calc[name], {}
    for step, sheets in zip(job["steps"], job["found"], strict=True):
        inputs |= step
        assert differences(Recalculated(Path(job["path"]).read_bytes(), inputs), sheets) == {}, step
    assert differences(Recalculated(Path(job["save"]).read_bytes()), job["found"][-1]) == {}


@pytest.fixture
def library(tmp_path):
    folder = tmp_path / "user" / "basic" / "Standard"
    folder.mkdir(parents=True)
    (folder / "script.xlb").write_text(INDEX, encoding="utf-8")
    (folder / "Mine.xba").write_text(MACRO, encoding="utf-8")
    return profile.Standard(tmp_path)


def faults(library):
    return " ".join(text for fine, text in diagnose(library.profile) if fine is False)


def test_installing_diagnosing_and_removing_keep_the_users_macros(library, tmp_path):
    install(tmp_path)
    assert (library.modules(), faults(library)) == (["Mine", "rcxl"], "")
    module = library.folder / "rcxl.xba"
    text = module.read_text(encoding="utf-8").replace(sys.executable, str(tmp_path / "gone"))
    module.write_text(text.replace("RC_MN", "RC_OLD"), encoding="utf-8")
    assert "another version" in faults(library) and "does not start" in faults(library)
    assert "Removed" in remove(tmp_path)
    assert library.modules() == ["Mine"]
    assert sorted(each.name for each in library.folder.iterdir()) == ["Mine.xba", "script.xlb"]
    assert "not installed" in remove(tmp_path)


def test_a_users_module_of_the_same_name_is_left_alone(library, monkeypatch):
    monkeypatch.setattr(installation, "_worker_fault", lambda python: None)
    (library.folder / "rcxl.xba").write_text(MACRO, encoding="utf-8")
    for action in (install, remove):
        with pytest.raises(InputError, match="rename it"):
            action(library.profile)
    assert (library.folder / "rcxl.xba").read_text(encoding="utf-8") == MACRO


def test_with_no_libreoffice_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(installation, "_worker_fault", lambda python: None)
    monkeypatch.setattr(profile, "program", lambda: None)
    with pytest.raises(InputError, match="was not found"):
        install(tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("platform", "expected"),
    [
        ("linux", ".config/libreoffice/4"),
        ("darwin", "Library/Application Support/LibreOffice/4"),
        ("win32", "AppData/Roaming/LibreOffice/4"),
    ],
)
def test_the_default_profile(platform, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.delenv("APPDATA", raising=False)
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    monkeypatch.setattr(sys, "platform", platform)
    assert profile.default_profile() == tmp_path / expected


def test_a_call_is_matched_to_its_formula_by_its_cells_and_constants():
    written = ['=RC_F(A1;;"a;)")+rc_f(width;0;SUM({1;2}))', "=RC_F($'S.1'.C3;A9;RC_G())"]
    formulas = Formulas(written, [("Width", "$Sheet.$B$2")])
    assert formulas.gaps("RC_F", [[[5.0]], 0.0, "a;)"], [(1, 1), None, None]) == {frozenset([1])}
    assert formulas.gaps("RC_F", [[[5.0]], 0.0, 3.0], [(2, 2), None, None]) == {frozenset()}
    assert formulas.gaps("RC_F", [[[5.0]], 0.0, 3.0], [(3, 3), None, None]) == set()


@pytest.mark.parametrize("value", [0.1 + 0.2, True, "φ𝑀ₙ", "x" * 70_000, NUM], ids=type)
def test_a_value_crosses_the_pipe_unchanged(value):
    assert list(wire.decoded(wire.encoded(value))) == [value]


def test_a_module_that_an_earlier_release_installed_gets_tables_in_its_own_form():
    """That is a list's tag, its rows and columns, and then each cell by itself."""
    call = wire.encoded("RC_SEL") + b"".join(
        struct.pack(">BI", wire.LIST, 1) + wire.encoded(each) for each in ("ACI/Bar", "Bar")
    )
    reply = Session(joined=False).answer(call)
    assert struct.unpack(">BII", reply[:9]) == (wire.LIST, 11, 1)
    assert list(wire.decoded(reply[9:]))[::10] == ["No.3", "No.18"]
