"""What holds for all the templates."""

import io
import re

import manual
import openpyxl
import pytest
from pytest import approx
from support import ROOT, each_template, run, stored_values

from rcxl.arguments.common import Words
from rcxl.core.code import CODES, DEFAULT_CODE
from rcxl.members import catalog
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build, names
from rcxl.templates.kit.sheet import check_name
from rcxl.xlsx.book import Book
from rcxl.xlsx.calls import calls_in


def inputs(name):
    """Those that refuse a word: a load case's name may be any."""
    if name not in catalog.NAMES:
        return [
            key for key, _, _ in manual.inputs(build(name, CODES[DEFAULT_CODE])) if key != "code"
        ]
    return [key for key, each in catalog.find(name).fields.items() if type(each.kind) is not Words]


def held(cell):
    return vars(cell.value) if cell.data_type == "f" and type(cell.value) is not str else cell.value


def cells(book):
    return {
        (sheet.title, cell.coordinate): cell
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


@pytest.mark.parametrize(
    ("name", "code"),
    [(n, c) for n in names() for c in (("318-19", "318M-11") if n in catalog.NAMES else CODES)],
)
def test_it_opens_on_an_example_that_passes_with_every_value_stored(name, code):
    data = build(name, CODES[code])
    book = Recalculated(data)
    assert (book.errors, book.warnings, book.verdicts()) == ([], [], {"verdict": "Valid"})
    values = stored_values(book.to_bytes())
    sheet, address = next(values.defined_names["verdict"].destinations)
    assert values[sheet][address].value == "Valid"
    units = {cell.value for row in values["Calculation"]["A1:R240"] for cell in row}
    assert not units & CODES[code].pick(us={"mm", "MPa", "kN·m"}, si={"in", "psi", "kip·ft"})


@each_template
def test_it_makes_few_enough_calls_to_follow_an_edit_at_once(name):
    book = Book(build(name, CODES[DEFAULT_CODE]))
    formulas = [text for sheet in book.sheets.values() for text in sheet.formulas.values()]
    made = Calculation(book, record=True).callbacks.calls.values()
    assert 0 < sum(map(len, made)) <= 150
    assert sum(len(list(calls_in(text))) for text in formulas) <= 150


@pytest.mark.parametrize("name", sorted({*names()} - {*catalog.NAMES}))
@pytest.mark.parametrize("bad", ["oops", True])
def test_every_bad_input_is_named(name, bad):
    data = build(name, CODES[DEFAULT_CODE])
    keys = inputs(name)
    found = Recalculated(data, dict.fromkeys(keys, bad)).names()
    assert set(keys) - set(found["unusable"].split(", ")) == set()


@each_template
def test_one_bad_input_makes_the_verdict_invalid_and_the_summary_names_it(name):
    data = build(name, CODES[DEFAULT_CODE])
    key = inputs(name)[-1]
    found = Recalculated(data, {key: "oops"}).names()
    assert found["verdict"] == "Invalid"
    assert key in found["design_summary"][-2][0].replace(",", "").split()


def test_new_lists_the_inputs_that_still_hold_the_examples_values(tmp_path):
    assert "still hold" not in run("new", "column", "-o", tmp_path / "a.xlsx").stdout
    names_of = openpyxl.load_workbook(tmp_path / "a.xlsx").defined_names
    by_address = names_of["Pu_1"].attr_text.replace("$", "")
    typed = "--set", "FC=5000", "--set", f"{by_address}=400", "--set", "h=22"
    words = run("new", "column", "-o", tmp_path / "b.xlsx", *typed).stdout.split("still hold")[1]
    listed = dict(re.findall(r"(\w+)=([^,]+)", words))
    assert (listed["b"], listed["Pu_2"], listed["bar"]) == ("18", "720", "No.9")
    assert not {"fc", "h", "Pu_1", "Pu_5", "code"} & set(listed)


@each_template
def test_the_built_file_has_not_drifted_from_its_script(name):
    fresh = Recalculated(build(name, CODES[DEFAULT_CODE])).to_bytes()
    kept = (ROOT / "workbooks" / f"{name}.xlsx").read_bytes()
    for data_only in (False, True):
        old, new = (
            openpyxl.load_workbook(io.BytesIO(d), data_only=data_only) for d in (kept, fresh)
        )
        assert {k: (held(c), c.number_format) for k, c in cells(old).items()} == {
            k: (approx(c.value, abs=1e-6) if type(c.value) is float else held(c), c.number_format)
            for k, c in cells(new).items()
        }
        assert dict(old.defined_names) == dict(new.defined_names)


@pytest.mark.parametrize("name", ["c", "r", "R1C1", "c1", "M2", "As1", "XFD9", "2b", "a b", "vc"])
def test_the_kit_refuses_names_that_excel_would(name):
    with pytest.raises(ValueError, match=name):
        check_name(name, ["Vc"])
