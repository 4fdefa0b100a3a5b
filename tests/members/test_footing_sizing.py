"""The direct rules for footings, against the search."""

import random

import pytest

import rcxl


def column(rng):
    P, side = 10 ** rng.uniform(1.3, 2.9), rng.choice([12, 18, 24])
    found = {"PD": P, "PL": P * rng.uniform(0, 0.8), "c_1": side, "c_2": rng.choice([side, 20])}
    if rng.random() < 0.5:
        found |= {"MD_1": 0.3 * P, "MW_2": P * rng.uniform(0, 2), "HW_2": 0.1 * P, "PW": 0.3 * P}
    return found


def wall(rng):
    w = 10 ** rng.uniform(0, 1.5)
    return {"w_dead": w, "w_live": 0.5 * w, "t": 12, "MW": rng.choice([0, 0.7 * w])}


@pytest.mark.parametrize(("name", "loads"), [("footing", column), ("wall-footing", wall)])
def test_the_rule_passes_with_about_the_concrete_of_the_search(name, loads):
    rng, volumes = random.Random(name), []
    for _ in range(12):
        site = {"qa": rng.choice([2, 4, 6]), "fc": 4000, "fy": 60000, "friction": 0.35}
        inputs = loads(rng) | site
        both = [rcxl.results(name, inputs | {"by_rule": each}) for each in (True, False)]
        assert both[0]["outcome"] == "OK", inputs
        ours, best = (each.get("L_used", 1) * each["B_used"] * each["h_used"] for each in both)
        volumes.append(ours / best)
    assert sum(volumes) / len(volumes) < 1.1


def test_the_size_follows_from_the_pressure_and_a_typed_side_is_kept():
    inputs = {"PD": 200, "PL": 120, "c_1": 18, "c_2": 18, "qa": 4, "fc": 4000, "fy": 60000, "B": 8}
    found = rcxl.results("footing", inputs | {"by_rule": True})
    assert (found["L_used"], found["B_used"], found["ok"]) == (320 / 4 / 8, 8, True)
