"""The beam-design and design-aids templates."""

import pytest
from pytest import approx
from support import template

from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build


def test_the_design_sheet_takes_the_suggested_bars_or_the_engineers_own():
    sheet = template("beam-design")
    assert sheet["Mu"] == approx((1.2 * (1.2 + 0.15 * 14 * 19 / 144) + 1.6 * 1.4) * 24**2 / 8)
    assert (sheet["bf_used"], sheet["h_min"], sheet["bars"]) == (83, 18, sheet["suggested"])
    assert template("beam-design", own_bars="4#9")["As_prov"] == 4
    weak = template("beam-design", own_bars="3#8")
    assert (weak["strength_ok"], weak["crack_ok"], weak["verdict"]) == (
        "Invalid",
        "Valid",
        "Invalid",
    )
    assert template("beam-design", w_live=0)["wu"] == approx(1.4 * (1.2 + 0.15 * 14 * 19 / 144))
    assert template("beam-design", w_live=50)["verdict"] == "Invalid"
    ledge = template(
        "beam-design", support="Cantilever", span=10, clear_span=10, shape="Rectangular"
    )
    assert (ledge["Mu"], ledge["verdict"]) == (approx(-4.1 * 50), "Valid")


def test_the_design_aids_give_the_published_limit():
    sheet = template("design-aids", "318-11")
    assert sheet["rho_t"] == approx(0.0181, abs=5e-5)
    assert sheet["Rn_at"] == approx(600 * (1 - 600 / 6800))


@pytest.mark.parametrize(
    ("b", "d", "ratio", "A_s", "published"),
    [
        (10, 14, 2, 1.58, 90),
        (10, 14, 3, 2.37, 127),
        (10, 18, 2, 2.0, 146),
        (10, 22, 3, 3.81, 321),
        (15, 20, 3, 5.0, 383),
        (15, 30, 2, 5.0, 608),
        (18, 30, 1, 3.0, 385),
    ],
)
def test_the_design_aids_sections_are_b_by_d(aid_sections, b, d, ratio, A_s, published):
    """Against a table of φMn in university notes, whose bars are within 3% of each ratio."""
    area, strength = aid_sections[b, d][2 * ratio : 2 * ratio + 2]
    assert area == approx(A_s, rel=0.03)
    assert strength * A_s / area == approx(published, rel=0.01)


@pytest.fixture(scope="module")
def aid_sections():
    book = Recalculated(build("design-aids", CODES["318-11"]), {})
    return {tuple(row[:2]): row for row in book.names()["rcxl_tables"]}


@pytest.mark.parametrize(("support", "share"), [("Simple", 0.5), ("Cantilever", 1)])
def test_the_reactions_carry_the_service_loads_and_the_webs_weight(support, share):
    size = {"shape": "Rectangular", "b": 12, "h": 24, "span": 10, "clear_span": 10}
    sheet = template("beam-design", support=support, w_dead=1.2, w_live=1.4, **size)
    assert (sheet["RD"], sheet["RL"]) == approx((share * (1.2 + 0.3) * 10, share * 14))
