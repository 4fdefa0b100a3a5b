"""The anchorage and lap-table templates."""

import pytest
from pytest import approx
from support import template

from rcxl.core.code import CODES
from rcxl.recalc.recalculated import Recalculated
from rcxl.templates import build


def anchorage(edition="318-19", **inputs):
    return template("anchorage", edition, **inputs)


def test_the_lecture_notes_top_bars_are_too_long_straight_and_fit_with_a_hook():
    sheet = anchorage("318M-19", bar="Ø28", cover=52, spacing=89.3, l_avail=760, lap_type="None")
    assert (sheet["ld"], sheet["ldh"]) == approx((1230.2, 709.0), rel=0.002)
    assert (sheet["straight_fits"], sheet["hook_fits"]) == ("Too long", "Fits")
    assert sheet["verdict"] == "Valid"


def test_the_lecture_notes_dowels_fit_their_footing():
    where = {"cover": 900, "side_cover": 900, "spacing": 300, "l_avail": 475}
    sheet = anchorage("318M-19", fc=30, fy=400, anchored_by="Compression", **where)
    assert (sheet["l_req"], sheet["verdict"]) == (approx(438.18, abs=0.01), "Valid")


@pytest.mark.parametrize(
    "n_lap, clear_lap, required, splice_class, lap",
    [(4, 38, 1910, "B", 1862.9), (2, 104, 1910, "B", 1050.6), (2, 104, 650, "A", 808)],
)
def test_the_lecture_notes_grade_beam_laps(n_lap, clear_lap, required, splice_class, lap):
    laps = {"n_lap": n_lap, "clear_lap": clear_lap, "As_req_lap": required}
    sheet = anchorage("318M-19", bar="Ø28", top="No", cover_lap=87, s_lap=350, **laps)
    assert (sheet["splice_class"], sheet["lst"]) == (splice_class, approx(lap, rel=0.002))


@pytest.mark.parametrize(
    "edition, inputs, confined, covered",
    [
        ("318-19", {"spacing": 6}, "Yes", "Yes"),
        ("318-19", {"A_th": 1.6, "s_th": 4, "in_core": "No"}, "Yes", "No"),
        ("318-19", {"A_th": 1.2, "s_th": 4, "in_core": "No", "side_cover": 6}, "No", "Yes"),
        ("318-19", {"A_th": 1.6, "s_th": 9, "side_cover": 2}, "No", "No"),
        ("318-14", {"A_th": 0.4, "s_th": 3, "tail_cover": 1.5}, "Yes", "No"),
        ("318-14", {"spacing": 6, "tail_cover": 1.5, "angle": "180°"}, "No", "Yes"),
        ("318-14", {"A_th": 0.4, "s_th": 3, "side_cover": 2}, "No", "No"),
    ],
)
def test_a_hook_earns_its_factors_by_its_editions_rules(edition, inputs, confined, covered):
    sheet = anchorage(edition, **inputs)
    assert (sheet["hook_confined"], sheet["hook_covered"]) == (confined, covered)


def test_excess_steel_shortens_only_what_it_may():
    assert anchorage(As_req=1.58)["excess"] == 1
    sheet = anchorage(As_req=1.58, free_end="No")
    assert (sheet["ld"], sheet["ldh"], sheet["lst"]) == approx((18.5, 23.92, 55.5), abs=0.01)
    assert anchorage("318-14", As_req=2.37, free_end="No")["ldh"] == approx(9.96, abs=0.01)


@pytest.mark.parametrize(
    "inputs, failing",
    [
        ({"anchored_by": "Straight"}, "anchorage_ok"),
        ({"side_cover": 2, "l_avail": 40}, "hook_ties_ok"),
        ({"fy": 80_000, "s": 12}, "transverse_ok"),
        ({"fy": 80_000, "s_lap": 12}, "lap_transverse_ok"),
        ({"lap_prov": 50}, "lap_ok"),
        ({"lap_prov": None}, "lap_ok"),
        ({"bar_2": "No.14", "lap_prov": 200}, "lap_ok"),
        ({"n_lap": 5}, "inputs_ok"),
        ({"As_req": 4}, "inputs_ok"),
        ({"s": None}, "inputs_ok"),
    ],
)
def test_each_shortfall_fails_the_verdict(inputs, failing):
    sheet = anchorage(**inputs)
    assert sheet[failing] == sheet["verdict"] == "Invalid"


def test_a_no_14_may_lap_with_a_smaller_bar_in_compression():
    sheet = anchorage(bar_2="No.14", lap_type="Compression")
    assert (sheet["lst"], sheet["verdict"]) == ("Not permitted", "Valid")
    assert sheet["lap_req"] == approx(32.12, abs=0.01)


def table_rows(**inputs):
    rows = Recalculated(build("lap-table", CODES["318-19"]), inputs).names()["rcxl_tables"]
    return list(map(tuple, rows))


def test_the_lap_table_rounds_up_to_the_users_step():
    rows = [row for row in table_rows(round_to=3.0, fc_3=None) if row[0] == "No.8"]
    assert len(rows) == 2
    assert rows[1] == ("No.8", 48, 63, 48, 63, 63, 81, 30, 21, 30)


def test_each_row_of_the_lap_table_follows_its_own_bar():
    first = table_rows(bar_1="No.8", bar_2=None, round_to=3.0)[4:7]
    assert [row[0] or "" for row in first] == ["No.8", "", "No.5"]
    assert first[0][1] == 57  # 60000 / (20·√3000) = 54.8


def test_the_lap_table_states_the_conditions_that_it_claims():
    rows = table_rows(coating="Epoxy, spaced", hook_covered="Yes", fy=80_000.0)
    text = " ".join(str(row[0]) for row in rows)
    for words in ("6 db of clear spacing", "6 db of side cover", "Ktr ≥ 0.5 db"):
        assert words in text
    assert next(row[1] for row in rows if row[0] == "No.8") == 101  # 80000·1.2·1.15 / (20·√3000)


def test_a_lap_table_with_a_wrong_input_says_so_on_its_own_page():
    assert table_rows(fc_2=4.0)[0][0] == "Not for use: an input is wrong"
