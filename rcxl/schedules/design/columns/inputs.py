"""A schedule's columns as the inputs of the member."""

from collections.abc import Mapping

from rcxl.core.code import LENGTH
from rcxl.core.ops import where
from rcxl.inputs import callouts
from rcxl.schedules.design.calculation import Live, Work
from rcxl.schedules.design.columns.forces import ENDS

_RENAMED = {"transverse": "spiral", "dagg": "aggregate", "tie": "stirrup"}
_FORCES = {"case": "case", "Pu": "Pu", "Mux": "Mux", "Muy": "Muy", "Vu": "Vu_h", "V3": "Vu_b"}


def _bar(work: Work, count: Live) -> Live:
    """The size, which follows the count in a callout."""
    bars, code = work.inputs["bars"], work.code
    cells = [
        None if row in work.table.faults else callouts.name(callouts.parse(cell, code)[0][1], code)
        for row, cell in enumerate(bars.cells)
    ]
    return Live(cells, f'SUBSTITUTE(MID({bars.formula},LEN({count.formula})+1,99),"-","")')


def section(work: Work) -> dict[str, Live]:
    """A given d_c sets the cover, and bars_h sets bars_b."""
    found = work.given(
        "b",
        "h",
        "shape",
        "fc",
        "fy",
        "fyt",
        "splice",
        "cover",
        "bars_b",
        "Tu",
        "compatibility",
        **_RENAMED,
    )
    n = found["n"] = work.call("bar_count", bars=work.inputs["bars"])[""]
    found["bar"] = work.add("bar used", _bar(work, n), working=True)
    if "d_c" in work.inputs:
        db, tie = (
            work.add(name, work.call("db", bar=found[key])[""], LENGTH, working=True)
            for name, key in (("db", "bar"), ("db of tie", "tie"))
        )
        found["cover"] = work.derive(
            lambda d_c, cover, db, tie: where(d_c > 0, d_c - tie - db / 2, cover),
            *(work.or_zero("d_c"), found["cover"], db, tie),
        )
    if "bars_h" in work.inputs:
        found["bars_b"] = work.derive(
            lambda n, one, other: where(one > 0, one, where(other > 0, n / 2 + 2 - other, "")),
            *(n, work.or_zero("bars_b"), work.or_zero("bars_h")),
        )
    return found


def load_case(work: Work, n: int, forces: Mapping[str, Live]) -> dict[str, Live]:
    """`forces` has the schedule's names. A ratio of 1 between the end moments is one not known."""
    found = {"case": work.constant("this row")}
    found |= {new: forces[old] for old, new in _FORCES.items() if old in forces}
    for moment, name in ENDS.items():
        if ends := forces.get(name):
            x = moment[-1]
            found[f"M1{x}"] = work.derive(
                lambda r, M: where(r == 1, "", r * M), ends, forces[moment]
            )
            found[f"curvature_{x}"] = work.derive(lambda r: where(r < 0, "double", "single"), ends)
    return {f"{name}_{n}": live for name, live in found.items()}
