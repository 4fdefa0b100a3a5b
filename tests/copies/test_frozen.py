"""`rcxl freeze`"""

import io
import os
import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx
from support import each_template, libreoffice_convert, needs_libreoffice, run, saved, stored_values

from rcxl.copies.frozen.freezing import Frozen
from rcxl.copies.frozen.marks import WARNING
from rcxl.core.code import CODES
from rcxl.core.errors import InputError
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build
from rcxl.xlsx.draft import RELATIONS, Draft
from rcxl.xlsx.elements import add, child
from rcxl.xlsx.package import parse_xml

SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"


def bars(**cells):
    """Three bars, of 0.79, 1.00 and 0.20 in², in A1:A3, and those other cells."""
    book = openpyxl.Workbook()
    for place, value in ({"A1": "#8", "A2": "#9", "A3": "#4"} | cells).items():
        book.active[place] = value
    return book


def frozen(book):
    data = Frozen(book if isinstance(book, bytes) else saved(book)).to_bytes()
    return openpyxl.load_workbook(io.BytesIO(data))


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        return {name: file.read(name) for name in file.namelist()}


def formula(draft, place):
    return draft.edit(SHEET).find(f".//{{*}}c[@r='{place}']/{{*}}f")


@each_template
def test_a_template_keeps_every_value_and_needs_no_add_in(name):
    data = build(name, CODES["318-19"])
    copy = Frozen(data).to_bytes()
    before, after = stored_values(Recalculated(data).to_bytes()), stored_values(copy)
    for sheet in before:
        assert [[v or None for v in row] for row in after[sheet.title].values] == [
            [v or None for v in row] for row in sheet.values
        ]
        assert WARNING in after[sheet.title].oddHeader.center.text
        assert after[sheet.title].oddFooter.left.text == sheet.oddFooter.left.text
    trees = [parse_xml(body) for body in parts(copy).values()]
    written = ("{*}f", "{*}formula", "{*}formula1", "{*}definedName")
    assert not [each.text for tree in trees for each in tree.iter(*written) if "RC_" in each.text]


def test_only_rc_formulas_become_values_and_notes_are_kept():
    book = bars(B1="=_xldudf_RC_AREA(A1)*2", B2="=B1+1", B3='="RC_AREA(A1)"', C1="=RC_AREA(A9)")
    book.active["C2"] = '=IF(RC_AREA(A1)>0,"=007 ")'
    book.active["B1"].comment = Comment("Check this", "Checker")
    book.active["A1"].comment = Comment("From the drawing", "Checker")
    book.active.oddHeader.center.text, book.active.oddHeader.left.text = "Job 12", "A && C"
    sheet = frozen(book).active
    assert [cell.value for cell in sheet["B"]] == [1.58, "=B1+1", '="RC_AREA(A1)"']
    assert [(c.value, c.data_type) for c in sheet["C"][:2]] == [("#VALUE!", "e"), ("=007 ", "s")]
    assert sheet["B1"].comment.text == "Check this\n=RC_AREA(A1)*2"
    assert (sheet["A1"].comment.text, sheet["C1"].comment.text) == (
        "From the drawing",
        "=RC_AREA(A9)",
    )
    assert (
        sheet.oddHeader.center.text.endswith("\nJob 12") and sheet.oddHeader.left.text == "A && C"
    )


def test_each_cell_of_a_shared_formula_gets_its_own_note():
    draft = Draft(saved(bars(B1="=RC_AREA(A1)", B2="=0")))
    formula(draft, "B1").attrib.update({"t": "shared", "si": "0", "ref": "B1:B2"})
    formula(draft, "B2").attrib.update({"t": "shared", "si": "0"})
    formula(draft, "B2").text = None
    cell = frozen(draft.to_bytes()).active["B2"]
    assert (cell.value, cell.comment.text) == (1, "=RC_AREA(A2)")


def test_a_reference_to_a_frozen_spill_becomes_its_range():
    book = bars(B1=ArrayFormula("B1", "=RC_AREA(A1:A3)"), C1="=SUM(_xlfn.ANCHORARRAY(B1))")
    book.active["D1"] = ArrayFormula("D1:D2", "=RC_AREA(A2:A3)")
    book.defined_names["areas"] = DefinedName("areas", attr_text="_xlfn.ANCHORARRAY(Sheet!$B$1)")
    draft = Draft(saved(book))
    formula(draft, "B1").getparent().set("cm", "1")
    copy = frozen(draft.to_bytes())
    assert [cell.value for cell in copy.active["B"]] == [0.79, 1, 0.2]
    assert [cell.value for cell in copy.active["D"]] == [1, 0.2, None]
    assert copy.active["C1"].value == "=SUM($B$1:$B$3)"
    assert copy.defined_names["areas"].attr_text == "'Sheet'!$B$1:$B$3"


def test_names_validations_and_formats_that_call_rc_functions():
    book = bars(B1="=twice", B2="=beside")
    for name, text in {
        "area": "RC_AREA(Sheet!$A$1)",
        "twice": "2*area",
        "beside": "RC_AREA(Sheet!$A1)",
    }.items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    book.active.add_data_validation(DataValidation("custom", "RC_AREA(A1)>0", sqref="A1:A3"))
    book.active.conditional_formatting.add("A1:A3", FormulaRule(["RC_AREA(A1)>0.5"]))
    copy = frozen(book)
    assert [cell.value for cell in copy.active["B"][:2]] == [1.58, 1]
    assert [copy.defined_names[n].attr_text for n in ("twice", "beside")] == ["1.58", "#N/A"]
    formats = {str(f.sqref): f.rules[0].formula for f in copy.active.conditional_formatting}
    assert formats == {"A1 A2": ["TRUE"], "A3": ["FALSE"]}
    assert not copy.active.data_validations.dataValidation
    assert "The validation of Sheet!A1:A3, =RC_AREA(A1)>0, is removed." in [
        cell.value for cell in copy["Frozen"]["A"]
    ]


def test_the_link_and_the_chain_go_and_macros_stay():
    draft = Draft(saved(bars(B1="=[1]!RC_AREA(A1)")))
    draft.create(BOOK, "calcChain", "xl/calcChain.xml", "calcChain+xml", b"<calcChain/>")
    draft.create(BOOK, "vbaProject", "xl/vbaProject.bin", "vbaProject", b"macros")
    link, key = draft.create(BOOK, "externalLink", "xl/externalLinks/a{}.xml", "link", b"<a/>")
    draft.create(link, "externalLinkPath", "rcxl.xlam", "path", b"")
    listed = child(draft.edit(BOOK), "externalReferences", "sheets externalReferences")
    add(listed, "externalReference").set(f"{{{RELATIONS}}}id", key)
    copy = parts(Frozen(draft.to_bytes()).to_bytes())
    assert copy["xl/vbaProject.bin"] == b"macros"
    everything = b"".join([*map(str.encode, copy), *copy.values()])
    assert [w for w in (b"calcChain", b"externalLink", b"externalRef") if w in everything] == []


@pytest.mark.parametrize(
    ("cells", "reason"),
    [({"B1": "=1+1"}, "no RC_ function"), ({"B1": "=RC_AREA(NOSUCH(1))"}, "B1 has no value")],
)
def test_it_refuses_what_it_cannot_freeze(cells, reason):
    with pytest.raises(InputError, match=reason):
        Frozen(saved(bars(**cells)))


def test_the_command_never_overwrites_the_original_or_recalculates_the_copy(tmp_path):
    book, copy, link = (tmp_path / f"{name}.xlsx" for name in ("book", "copy", "link"))
    book.write_bytes(data := saved(bars(B1="=RC_AREA(A1)")))
    os.link(book, link)
    for output in (book, link, tmp_path / "x" / ".." / "book.xlsx", tmp_path / "copy.xlsm"):
        assert run("freeze", book, "-o", output).exit_code == 2
    assert run("freeze", book, "-o", copy).exit_code == 0
    assert book.read_bytes() == data
    for result in (run("recalc", copy), run("freeze", copy, "-o", tmp_path / "again.xlsx")):
        assert (result.exit_code, "frozen" in result.stderr) == (2, True)


@needs_libreoffice
def test_libreoffice_with_no_add_in_shows_the_values_the_notes_and_the_banner(tmp_path):
    path = tmp_path / "copy.xlsx"
    path.write_bytes(Frozen(saved(bars(B1="=RC_AREA(A1)", B2="=2*B1"))).to_bytes())
    shown = parse_xml(libreoffice_convert(path, "fods", tmp_path).read_bytes())
    values = [v for c in shown.iter("{*}table-cell") for k, v in c.items() if k.endswith("}value")]
    assert list(map(float, values)) == approx([0.79, 1.58])
    assert "=RC_AREA(A1)" in "".join(shown.find(".//{*}annotation").itertext())
    assert WARNING in "".join(shown.find(".//{*}custom-shape").itertext())
