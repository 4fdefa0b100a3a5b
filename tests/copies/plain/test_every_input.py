"""Each member's plain formulas and the engine, with each input at zero, blank and each choice."""

import pytest
from pytest import approx
from support import together
from support.equations import misprinted

import rcxl
from rcxl.copies.plain.planning.evaluating import Evaluator
from rcxl.copies.plain.planning.expressions import OFF
from rcxl.copies.plain.planning.plan import Plan
from rcxl.copies.plain.tracing import Fixed, Live, Signature, Texts, Traced
from rcxl.core.code import CODES
from rcxl.inputs.kinds import Choice
from rcxl.inputs.ranges import CellError
from rcxl.members import catalog
from rcxl.members.fields import by_units
from rcxl.members.functions import BOTH, function_of

LARGE = {"beam-design", "beam-shear", "column", "continuous-beam", "footing", "wall-footing"}
LINES = 400


def changes(member, example):
    """Of a table, only the first rows, and the cells that the example fills."""
    for name, field in member.fields.items():
        stem, _, row = name.rpartition("_")
        if row.isdigit() and int(row) > 2 and example.get(f"{stem}_{int(row) - 1}") is None:
            continue
        if row.isdigit() and int(row) > 3 and example[name] is None:
            continue
        words = field.kind.words if isinstance(field.kind, Choice) else ()
        yield from ({name: each} for each in (0.0, None, *words) if each != example[name])


def symbols(member, inputs, code):
    read = {k: each.argument(code).read(inputs[k], code) for k, each in member.fields.items()}
    numbers = {k: v for k, v in read.items() if type(v) is float and v == v}
    return [(member.fields[k].symbol or k, v) for k, v in numbers.items()]


def formulas(member, code):
    """Takes inputs. Gives the results or None, the printed steps, and every cell."""
    function = function_of(member, BOTH, (), code, lines=LINES)
    shapes = tuple(Live() if name in member.fields else Fixed(None) for name in function.places)
    plan = Plan(Traced(Signature(function, code, code.name, shapes), Texts((), {})))
    evaluator = Evaluator(plan)

    def calculated(inputs):
        cells = evaluator.values(
            ["" if v is None else float(v) if type(v) is int else v for v in inputs.values()]
        )
        results = {k: cells[at] for k, (at,) in zip(function.returns, plan.results, strict=True)}
        steps = [[cells[at] for at in row] for row in plan.printed[1:] if cells[row[0]]]
        return results if cells[plan.status] == "OK" else None, steps, cells

    return calculated


@pytest.mark.slow
def test_a_footing_that_lifts_about_both_axes_is_solved():
    member, code = catalog.find("footing"), CODES["318-19"]
    loads = {"PD": 80, "PL": 30, "MD_1": 60, "ML_1": 40, "PW": -30, "MW_1": 150, "MW_2": 40}
    inputs = {key: by_units(field.example, code) for key, field in member.fields.items()} | loads
    found, steps, _ = formulas(member, code)(inputs)
    assert found["q_max"] == approx(rcxl.results("footing", inputs | {"by_rule": True})["q_max"])
    assert "Eccentricity over the side, direction 2" in [row[0] for row in steps]
    assert misprinted(steps, symbols(member, inputs, code))[0] == []


@pytest.mark.parametrize(
    "name", [together(name, name, slow=name in LARGE) for name in catalog.NAMES]
)
def test_it_gives_the_engines_results_and_prints_true_equations(name):
    code = [*CODES.values()][catalog.NAMES.index(name) % len(CODES)]
    member = catalog.find(name)
    example = {key: by_units(field.example, code) for key, field in member.fields.items()}
    calculated, answered = formulas(member, code), 0
    for change in ({}, *changes(member, example)):
        found, steps, cells = calculated(example | change)
        assert CellError not in map(type, cells), change
        inputs = example | change | {"by_rule": True}
        if not found:
            with pytest.raises(rcxl.InputError):
                rcxl.results(name, inputs, code.name)
            continue
        wanted = rcxl.results(name, inputs, code.name, checks=True)
        assert found == {
            k: approx(v, 1e-7) if type(v) is float else v for k, v in wanted.items()
        }, change
        assert OFF not in (cell for row in steps for cell in row), change
        ratios = [found[key] for key in found if key.endswith(".ratio") and found[key] != ""]
        for _, _, value, unit, _ in steps:
            assert unit not in ("OK", "NG") or value in ratios, change
        given = symbols(member, inputs, code)
        for rows in (steps, rcxl.calculation(name, inputs, code.name).rows):
            wrong, right = misprinted(rows, given)
            assert (wrong, right > len(rows) / 5) == ([], True), change
        answered += 1
    assert answered >= 5
