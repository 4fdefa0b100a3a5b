"""The continuous beam as a member: its demands, its sheet's rules and the loads it hands down."""

from itertools import product

import numpy as np
import pycba
import pytest
from pytest import approx
from support import run

import rcxl as rc

NAME = "continuous-beam"
BEAM = {"span_1": 24, "span_2": 26, "span_3": 24, "width": 20, "b": 14, "h": 24}
BEAM |= {"w_dead": 1.4, "w_live": 1.4, "fc": 4000, "fy": 60_000, "hook_covered": "Yes"}
TEE = {"shape": "T", "hf": 5, "web_gap": 9}


def checks(inputs):
    table = rc.check(NAME, inputs)
    return {row[0]: dict(zip(table.columns, row, strict=True)) for row in table.rows}


def brute_force(L, wD, wL, points, left):
    """Each combination's name and the results of its spans, with live load on every set of them."""
    held = [{"Pinned": -1, "Fixed": -1, "Free": 0}[left], -(left == "Fixed"), *[-1, 0] * len(L)]
    patterns = [("1.2D + 1.6L", 1.2, each) for each in product((0, 1.6), repeat=len(L))]
    for name, dead, live in [("1.4D", 1.4, [0] * len(L)), *patterns]:
        loads = [[n + 1, 1, dead * wD[n] + live[n] * wL[n]] for n in range(len(L))]
        loads += [[n + 1, 2, dead * D + live[n] * Q, a] for n, (D, Q, a) in enumerate(points)]
        beam = pycba.BeamAnalysis(list(L), 1.0, held, loads)
        beam.analyze(npts=240)
        yield name, beam.beam_results.vRes


@pytest.mark.parametrize("seed", range(12))
def test_the_governing_demands_are_the_worst_of_every_combination_and_pattern(seed):
    """Every support has the same bars and every zone the same stirrups, so the greatest governs."""
    random, left = np.random.default_rng(seed), ("Pinned", "Fixed", "Free")[seed % 3]
    count = random.integers(2, 5)
    L, wD = random.integers(16, 30, count) * 1.0, random.uniform(0.5, 2, count)
    L[0] = 12 if left == "Free" else L[0]
    share = 0.05 if seed % 4 == 0 else 1.5
    wL, PD = random.uniform(0, share, count) * wD, random.uniform(0, 12, count)
    points = list(zip(PD, share * PD, L * random.choice([0.45, 0.5, 0.55], count), strict=True))
    inputs = {"width": 12, "b": 16, "h": 24, "fc": 4000, "fy": 60_000, "left_end": left}
    inputs |= {f"top_{n + 1}": "4#8" for n in range(left == "Free", count + 1)}
    for n in range(count):
        own = {"span": L[n], "wD": wD[n], "wL": wL[n], "bottom": "4#8"}
        own |= zip(("PD_1_span", "PL_1_span", "a_1_span"), points[n], strict=True)
        own |= dict.fromkeys(("s_left", "s_mid", "s_right"), 8)
        inputs |= {f"{name}_{n + 1}": value for name, value in own.items()}

    demands = {"flexure_negative": [], "flexure_positive": [], "shear": []}
    for name, spans in brute_force(L, wD + 16 * 24 / 144 * 0.15, wL, points, left):
        for n, span in enumerate(spans):
            x, M, V = span.x[1:-1] - span.x[1], span.M[1:-1], span.V[1:-1]
            demands["flexure_positive"].append((M.max(), f"Span {n + 1}, midspan, {name}"))
            for side, face in (("left", 0.5), ("right", L[n] - 0.5)):
                case = f"Span {n + 1}, {side} support, {name}"
                demands["flexure_negative"].append((-np.interp(face, x, M), case))
                demands["shear"].append(
                    (abs(np.interp(face, x, V)), case.replace("support", "end"))
                )
    found = checks(inputs)
    for key, each in demands.items():
        demand, case = max(each)
        assert (found[key]["demand"], found[key]["case"]) == (approx(demand, rel=2e-4), case)


def test_a_portal_hands_its_columns_and_footings_their_loads():
    frame = {"span_2": None, "span_3": None, "l_below": 12, "width": 24, "c_across": 12}
    names = rc.results(NAME, BEAM | frame | {"b": 12, "w_dead": 1.7, "w_live": 1})
    M = 24**2 / 12 * (4 / 12) / (4 / 12 + 2 / 24)  # for a unit load: the inertias are equal
    expected = {"PD": 24 + 3.6, "PL": 12, "Pu_min": 28.8, "Pu": 48 + 1.2 * 3.6, "Mu": 4 * M}
    expected |= {"M1": 2 * M, "MD": M, "ML": M / 2, "HD": 3 * M / 12, "HL": 1.5 * M / 12}
    assert {name: names[f"column_{name}_2"] for name in expected} == approx(expected)


def test_the_flange_is_that_of_the_shortest_span_and_its_weight_is_not_added():
    found = rc.results(NAME, BEAM | TEE)
    assert (found["bf_used"], found["w_self"]) == approx((14 + 268 / 4, 14 * 19 / 144 * 0.15))
    assert rc.results(NAME, BEAM | TEE | {"shape": "L"})["bf_used"] == approx(14 + 268 / 12)


def test_a_deep_web_is_told_of_its_skin_reinforcement():
    found = rc.results(NAME, BEAM | {"h": 48})
    assert found["skin_bars"] == 3  # 24 − 1.875 in, at no more than 15 − 2.5 × 1.875 in
    assert "skin reinforcement" in found["not_checked"]


@pytest.mark.parametrize(
    ("change", "status", "group"),
    [
        ({"bottom_2": "2#6"}, "span 2 fails bending", "spans_ok"),
        ({"top_3": "3#6"}, "span 2 fails bending", "spans_ok"),
        ({"s_mid_3": 14}, "span 3 fails", "spans_ok"),
        ({"exposure": "Weather"}, "span 1 fails cover", "cover_ok"),
        ({"span_1": 10, "at_d": "Yes"}, "span 1 fails uplift", "supports_ok"),
    ],
    ids=str,
)
def test_a_fault_is_named_with_its_span(change, status, group):
    assert rc.results(NAME, BEAM | TEE)["ok"]
    found = rc.results(NAME, BEAM | TEE | change)
    assert (found["ok"], found["status"][: len(status)], found[group]) == (False, status, "Invalid")


def test_the_design_keeps_to_typed_bars():
    """Bars in two layers are shallower, so the stirrups around them must be closer."""
    typed = BEAM | {"top_2": "8#7", "w_live": 0.5}
    found = rc.results(NAME, typed)
    assert (found["ok"], found["top_used_2"]) == (True, "8#7")
    assert "top_2" not in rc.design(NAME, typed)
    deeper = {"h": 24.5}
    assert rc.results(NAME, BEAM | deeper)["s_mid_used_1"] == 11
    assert rc.results(NAME, typed | deeper)["s_mid_used_1"] == 10


def test_the_member_and_the_function_choose_the_same_bars():
    found = rc.results(NAME, BEAM)
    table = rc.design_beam([288, 312, 288], 1.75, 1.4, 20, 14, 24, 4000, 60_000, hook_covered=True)
    for name in ("top_left", "top_right", "cut_left", "lap", "ratio_shear", "status"):
        assert [found[f"{name}_{n}"] for n in (1, 2, 3)] == approx(table[name])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"top_5": "2#6"}, "no support there"),
        ({"left_end": "Free", "width_1": 12}, "no support there"),
        ({"wL_4": 1}, "span_4 is blank"),
        ({"PD_1_span_4": 1, "a_1_span_4": 5}, "span 4 has a point load"),
        ({"hf": 5}, "choose a shape"),
        ({"shape": "T", "hf": 5}, "web_gap is blank"),
    ],
    ids=str,
)
def test_an_input_that_would_be_ignored_or_is_needed_is_refused(change, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.results(NAME, BEAM | change)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [("span_2= span_3= left_end=Free", "mechanism"), ("span_2=8", "deep beam")],
)
def test_the_command_says_first_why_there_is_no_design(settings, cause, tmp_path):
    typed = [word for each in settings.split() for word in ("--set", each)]
    result = run("new", NAME, "-o", tmp_path / "a.xlsx", *typed)
    assert result.exit_code == 1
    assert cause in result.stderr.splitlines()[0]


@pytest.mark.parametrize(("perimeter", "result"), [("Yes", "NG"), ("No", "OK")])
def test_a_perimeter_beam_needs_two_continuous_top_bars(perimeter, result):
    light = {"span_3": None, "b": 10, "w_dead": 0.3, "w_live": 0.2, "top_2": "1#10"}
    assert checks(BEAM | light | {"perimeter": perimeter})["integrity"]["result"] == result


def ordinary_beam(seed):
    random = np.random.default_rng(seed)
    count, L, b = random.integers(2, 6), random.uniform(18, 30), random.choice([14, 16, 18])
    h = 2 * round(L * 6 / random.uniform(10, 13))
    w = random.uniform(0.1, 0.18) * b * (h - 2.5) ** 2 / L**2
    beam = {f"span_{n + 1}": round(L * random.uniform(0.8, 1.1), 1) for n in range(count)}
    beam |= {"b": b, "h": h, "width": 24, "w_dead": w, "w_live": w, "fc": 4000, "fy": 60_000}
    beam |= {"legs": 3, "hook_covered": "Yes", "perimeter": ("No", "Yes")[seed % 3 == 0]}
    beam |= TEE if seed % 2 else {"l_below": 12, "c_across": 18}
    return beam | ({"right_end": "Free", f"span_{count}": 0.3 * L} if seed % 5 == 0 else {})


@pytest.mark.parametrize("seed", range(10))
def test_the_rule_passes_with_little_more_steel_than_the_search(seed):
    def steel(found):
        return sum(
            rc.area(v) for k, v in found.items() if v and k[:-2].endswith("_used") and "#" in str(v)
        )

    searched, ruled = (
        rc.results(NAME, ordinary_beam(seed) | {"by_rule": v}) for v in (False, True)
    )
    assert (searched["outcome"], ruled["outcome"]) == ("OK", "OK")
    assert 0 < steel(ruled) <= 1.1 * steel(searched)


def test_the_rule_gives_the_count_for_the_required_area_and_the_spacing_for_the_shear():
    """wu = 1.2 × 1.35 + 1.6 × 1.5 = 4.02 kip/ft, so Mu = 289 kip·ft and As = 3.32 in² at d = 21.6.
    At the face Vu = 44.9 kip, which needs less than the minimum stirrups at d / 2.
    """
    simple = {"span_2": None, "span_3": None, "w_dead": 1, "w_live": 1.5, "by_rule": True}
    found = rc.design(NAME, BEAM | simple | {"bar_sizes": "#8"})
    assert (found["bottom_1"], found["top_1"], found["s_mid_1"]) == ("5#8", "2#8", 10)


def test_the_rule_spaces_the_stirrups_for_bars_that_are_typed():
    deeper = BEAM | {"h": 24.5, "by_rule": True}
    assert rc.design(NAME, deeper)["s_mid_1"] == 11
    assert rc.design(NAME, deeper | {"top_2": "8#7"})["s_mid_1"] == 10


def test_the_rule_leaves_a_section_that_is_too_small_to_the_check():
    found = rc.results(NAME, BEAM | {"w_live": 9, "by_rule": True})
    assert (found["ok"], found["status"]) == (False, "span 1 fails bending")
