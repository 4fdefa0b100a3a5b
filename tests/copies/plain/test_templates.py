"""Each template's plain copy, under random edits, against the template itself."""

import io
import random
import re

import openpyxl
import pytest
from pytest import approx
from support import together
from support.calc import driven
from support.plain import OLD_FUNCTIONS, ROUNDS, formulas, functions

from rcxl import templates
from rcxl.copies.plain.homes import named_area
from rcxl.copies.plain.suggestions import withdrawn
from rcxl.copies.plain.writing.answers import EXACT, SOLVED
from rcxl.core.code import CODES
from rcxl.inputs.ranges import CellError
from rcxl.members import catalog
from rcxl.recalc.recalculated import Recalculated
from rcxl.recalc.tabs import every_tab
from rcxl.templates.tab.helpers import TOP
from rcxl.xlsx.addresses import Area
from rcxl.xlsx.book import Book
from workbooks import PLAIN

LARGE = {"beam-design", "beam-section", "beam-shear", "column", "continuous-beam", "design-aids"}
LARGE |= {"footing", "wall-footing"}
WITH_A_SOLVER = {"column", "design-aids"}


def pairs():
    """Each template takes one of the codes that it is kept for, and a small one another too."""
    kept, others = list(PLAIN), [each for each in CODES if each not in PLAIN]
    for place, name in enumerate(templates.names()):
        some = [kept[place % 2], *[others[place % 4]] * (name not in LARGE)]
        for edition in CODES if ROUNDS else some:
            yield together(
                (name, edition), f"{name}-{edition}", slow=name in LARGE or edition not in PLAIN
            )


def offered(name, source):
    """By address: each input's value, the value above it, and the entries of its dropdown."""
    found = {}
    for sheet in openpyxl.load_workbook(io.BytesIO(source.to_bytes())):
        rules = [rule for rule in sheet.data_validations.dataValidation if rule.type == "list"]
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.fill.start_color.rgb.endswith("FFF9E5") and cell.value not in CODES:
                texts = [rule.formula1 for rule in rules if cell.coordinate in rule.sqref]
                listed = source.calculation.evaluate(texts[0]) if texts else []
                listed = listed.split(",") if type(listed) is str else [v for (v,) in listed]
                above = cell.offset(-1, 0).value if name in catalog.NAMES else None
                found[f"{sheet.title}!{cell.coordinate}"] = (
                    *(float(v) if type(v) is int else v for v in (cell.value, above)),
                    [each for each in listed if each and not isinstance(each, CellError)],
                )
    return {place: each for place, each in found.items() if each[2] or float in map(type, each)}


def edits(inputs, rng):
    """New values for about six inputs. One set in six has a slip in it."""
    found = {}
    for place in rng.sample(list(inputs), min(6, len(inputs))):
        value, above, listed = inputs[place]
        number = value if type(value) is float else above
        if listed:
            found[place] = rng.choice(listed)
        elif number < 13 and number.is_integer():
            found[place] = number + rng.choice([-1, 1, 2])
        else:
            found[place] = float(f"{number * rng.lognormvariate(0, 0.25):.3g}")
    if rng.random() < 1 / 6:
        found[place] = rng.choice([None, "oops", -1.0, 0.0])
    return found


def reads(formula, area):
    return any(area.overlap(Area.parse(each)) for each in re.findall(r"\$[A-Z]+\$\d+", formula)[:1])


def outcome(name, engine, shown):
    """Whether the copy is the same as the engine, or declines; or else the cells that differ."""
    differing, declined, verdict = (
        {},
        False,
        engine.calculation.cell_of(engine.book.name("verdict", None)),
    )
    for tab in (each for each in every_tab(engine.calculation) if each.value("refusal")):
        said = [shown(tab.sheet.name, tab.cell(key)[1]) for key in ("refusal", "verdict")]
        return "invalid" if said[0] and said[1] == "Invalid" else {"refusal": said}
    for sheet, results in engine.calculation.results.items():
        solved = SOLVED if name in WITH_A_SOLVER else EXACT
        steps = named_area(engine.book, sheet, "rcxl_steps")  # another test has those
        for at, wanted in results.items():
            if steps and (steps.holds(at) or reads(sheet.formulas.get(at, ""), steps)):
                continue
            got = shown(sheet.name, at)
            if isinstance(got, CellError):
                declined |= not isinstance(wanted, CellError)
            elif type(wanted) is str and " refuses: " in wanted:
                differing |= {} if " refuses: " in got else {(sheet.name, at): (got, wanted)}
            elif got != (
                approx(float(wanted), solved, solved) if type(wanted) in (float, bool) else wanted
            ):
                differing[sheet.name, at] = got, wanted
    valid = shown(verdict[0].name, verdict[1]) == "Valid"
    return "declined" if declined and not valid else differing or ("valid" if valid else "invalid")


@pytest.fixture(scope="module", params=pairs())
def copy(request):
    """A name, an edition, the plain copy, and random edits, each with the engine's workbook."""
    name, edition = request.param
    data, rng = templates.plain(name, CODES[edition]).data, random.Random(f"{name} {edition}")
    rule = {"rcxl_by_rule": "Yes"} if name in catalog.NAMES else {}
    source, _ = withdrawn(Recalculated(templates.build(name, CODES[edition]), rule))
    inputs, live = offered(name, source), source.to_bytes()
    trials = [edits(inputs, rng) for _ in range(ROUNDS or 4)]
    return name, edition, data, inputs, [(each, Recalculated(live, each)) for each in trials]


def test_libreoffice_with_no_add_in_follows_edits_as_the_engine_does(copy, tmp_path_factory):
    name, _, data, inputs, trials = copy
    (path := tmp_path_factory.mktemp("plain") / "copy.xlsx").write_bytes(data)
    changes = [each for each, _ in trials]
    steps = [
        {at: inputs[at][0] for at in old} | new
        for old, new in zip([{}, *changes], changes, strict=False)
    ]
    (found,) = driven(
        [{"path": str(path), "steps": steps}], tmp_path_factory.getbasetemp() / "bare"
    )
    outcomes = [
        outcome(name, engine, lambda title, at, sheets=sheets: sheets[title][at[0] - 1][at[1] - 1])
        for (_, engine), sheets in zip(trials, found, strict=True)
    ]
    assert [pair for pair in zip(changes, outcomes, strict=True) if type(pair[1]) is dict] == []
    assert outcomes.count("declined") <= len(trials) / 10


def test_rcxl_recalc_follows_an_edit_as_the_engine_does(copy):
    name, _, data, _, [(changes, engine), *_] = copy
    book = Recalculated(data, changes)

    def shown(title, at):
        return book.calculation.value(book.book.sheets[title.lower()], at)

    assert outcome(name, engine, shown) in ("valid", "invalid")
    assert (book.passes, book.warnings) == (engine.passes, [])


def test_its_printed_values_are_stored_as_its_formulas_give_them(copy):
    book = Recalculated(copy[2])
    sheet, results = book.book.first, book.calculation.results[book.book.first]
    printed = {at: sheet.stored[at] for at in results if at[0] < TOP and at in sheet.stored}
    assert {at: results[at] for at in printed} == {
        at: approx(v, SOLVED) if type(v) is float else v for at, v in printed.items()
    }


def test_it_has_only_the_functions_of_excel_2010_and_keeps_the_names(copy):
    name, edition, data, *_ = copy
    assert functions(data) <= OLD_FUNCTIONS
    before, after = (Book(each).names for each in (templates.build(name, CODES[edition]), data))
    assert {key for _, key in before} <= {key for _, key in after}


def test_the_file_that_is_kept_for_download_has_not_drifted(copy):
    name, edition, data, *_ = copy
    if edition in PLAIN:
        kept = (PLAIN[edition] / f"{name}.xlsx").read_bytes()
        assert formulas(kept) == formulas(data), "run scripts/workbooks.py --plain"
