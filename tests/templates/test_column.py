"""The column's sheet: its suggestion, its refusals and its drawings."""

from pytest import approx
from support import template

from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.report.figures import described
from rcxl.templates import build


def test_a_round_spiral_column():
    names = template("column", shape="Circle", b=24, h=24, transverse="Spiral", s=2)
    assert names["verdict"] == "Valid"
    assert names["phi_Pn_max"] == approx(0.75 * 0.85 * (3.4 * (452.389 - 10) + 600))


def test_a_blank_design_takes_the_suggestion():
    names = template("column", **dict.fromkeys(("bar", "n", "bars_b", "tie", "s")))
    assert (names["verdict"], names["n_used"]) == ("Valid", names["suggested_n"])


def test_a_wall_is_told_so():
    names = template("column", b=12, h=240)
    assert (names["verdict"], "is a wall" in names["why_no_design"]) == ("Invalid", True)


def test_the_diagrams_follow_the_inputs():
    book = Recalculated(build("column", CODES["318-19"]), {"fy": 80_000.0, "Pu_2": 654.25})
    _, diagrams = described(
        lambda name: book.book.name(name, None) and book.calculation.evaluate(name)
    )
    assert 654.25 in diagrams.Pu
    assert (diagrams.curve_Px[-1], diagrams.curve_Py[-1]) == approx((-0.9 * 80 * 10,) * 2)
