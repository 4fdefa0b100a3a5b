"""A table of beams, from its forces to its results."""

import math
from collections.abc import Mapping
from dataclasses import replace
from operator import add
from typing import Any

import numpy as np

from rcxl.aci318.stiffness import cracking_moment, rupture_modulus
from rcxl.aci318.torsion import smallest_bar
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, NO_UNIT, Code
from rcxl.core.ops import minimum, where
from rcxl.inputs.kinds import figure
from rcxl.members.beam_section.member import MEMBER as SECTION
from rcxl.schedules.design import envelopes
from rcxl.schedules.design.beams import forces
from rcxl.schedules.design.beams.choosing import DESIGNED_FROM, Choice, bars_for, chosen, is_zoned
from rcxl.schedules.design.beams.uniformity import ROWS_OF_A_BEAM
from rcxl.schedules.design.calculation import (
    ERROR,
    FAIL,
    GOVERNING,
    Checked,
    Link,
    Live,
    Rule,
    Work,
    argument_of,
    is_error,
    refusal,
)
from rcxl.schedules.design.combining import combined
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.numbers import in_code_units
from rcxl.schedules.reading.settings import supply_cover
from rcxl.schedules.reading.tables import Table, text

REQUIRED = ("b", "h", "fc", "fy", "Mu")
ARGUMENTS = {
    **{name: argument_of("design_bars", name, name in REQUIRED) for name in DESIGNED_FROM},
    **{name: argument_of("check_bars", "bars") for name in ("bars", "top_bars", "bottom_bars")},
    **{name: argument_of("stirrups", name) for name in ("Vu", "Tu", "fyt", "lightweight")},
    "compression_bars": argument_of("check_bars", "comp_bars"),
    "stirrup": argument_of("stirrups", "bar"),
    "Pu": argument_of("stirrups", "Nu"),
    "coating": argument_of("ld", "coating"),
}

_SHOWN = {
    **{"d": LENGTH, "As_min": AREA, "As_prov": AREA, "layout": NO_UNIT, "phi_Mn": MOMENT},
    **{"stirrups": NO_UNIT, "ld": LENGTH, "lap": LENGTH},
}
_ORDER = (
    *("d", "As_req", "As_min", "bars", "As_prov", "other face counts", "compression bars"),
    *("layout", "phi_Mn", "ratio", "stirrups", "Al", "ld", "lap"),
)
_AFTER = ("As_extra", "side bars", "opposite bars", "Pu_max")
_CUT_OFFS = (
    "A beam's left end is its first station. Bars must run past their zone: their cut-offs and "
    "anchorage are not designed."
)


def refuse_rows(table: Table) -> None:
    """What is no beam's section, and a face that is at odds with its moment."""
    outline = meaning(table["b"].header).spelling == "t2"  # of a tee, t2 is the flange's width
    shapes = table.cells("shape").map(text)
    table.fault(
        shapes.says(lambda s: "circ" in s.lower() or (outline and "rect" not in s.lower())),
        shapes.map(lambda shape: f"shape = {shape!r}: b must be the width of a plain web"),
    )
    if "face" in table and not table.merged:
        faces, moments = table["face"].cells, table["Mu"].cells
        signs = faces.map(lambda face: {"top": -1.0, "bot": 1.0}.get(face.lower()[:3])).numbers
        for row in np.flatnonzero(signs * moments.numbers < 0).tolist():
            why = f"face is {faces[row]}, and Mu = {text(moments[row])}"
            table.faults.setdefault(row, why + ": a negative Mu means top steel")


def _refuse_weak_axis(table: Table, code: Code) -> None:
    """An export's M2 is left out only while it would not crack the section."""
    if "M2" not in table or "station" not in table:
        return
    b, h, fc, M2 = (in_code_units(table[name], code).numbers for name in ("b", "h", "fc", "M2"))
    with np.errstate(all="ignore"):
        most = cracking_moment(rupture_modulus(fc, math.nan, code), h * b**3 / 12, b / 2, code)
    if (cracks := abs(M2) > most).any():
        why = Cells(most).map(
            lambda limit: (
                f"M2 is above the {figure(limit)} {code.unit(MOMENT)} that cracks the section, and "
                "a beam's weak axis is not designed: check this member as a column"
            )
        )
        table.fault(cracks, why)


def _forces(work: Work) -> tuple[dict[str, Live], Live]:
    """The member's inputs but for its bars, and whether each row is a top one."""
    given = work.given(*(name for name in ARGUMENTS if name in SECTION.fields and name != "bars"))
    top = work.derive(lambda Mu: Mu < 0, given["Mu"])
    if face := work.inputs.get("face"):
        face = face._replace(cells=[text(cell).lower() for cell in face.cells])
        top = work.derive(lambda hogs, face: hogs | (face == "top"), top, face)
    given["top"] = work.derive(lambda top: where(top, "Yes", "No"), top)
    if "Pu_max" in work.table:
        column = replace(work.table["Pu"], cells=work.table["Pu_max"].cells)
        most = [cell or 0.0 for cell in in_code_units(column, work.code)]
        given["Pu_max"] = work.typed("Pu_max", most, FORCE, working=max(most) <= 0)
    return given, top


def _face_rules(work: Work) -> list[Rule]:
    """For a moment that is typed into the workbook. The member itself refuses one on a top row."""
    if not (face := work.inputs.get("face")):
        return []
    face = face._replace(cells=[text(cell).lower() for cell in face.cells])
    odd = work.derive(lambda face, Mu: (face == "bottom") & (Mu < 0), face, work.inputs["Mu"])
    return [Rule(odd, ERROR, work.constant("face is bottom, and a negative Mu means top bars"))]


def _bars(work: Work, choice: Choice) -> dict[str, Live]:
    """Where none were found the cells hold the design's formula, and elsewhere they are typed.

    Only those rows name the design at all, since it takes thousands of cells in a plain copy.
    """
    typed = {row for row, cell in enumerate(choice.bars.cells) if not is_error(cell)}
    reason = '"The bars hold an error"'
    if len(typed) < len(work):
        why = refusal(choice.bars, FAIL).message
        why = why._replace(formula=f'IF(ISERROR({{bars}}),{why.formula},"")')
        reason = work.add("why no bars", why, typed=typed, working=True).formula + '&""'
    bars = work.add("bars", choice.bars._replace(reason=reason), typed=typed)
    if not is_zoned(work):
        return {"bars": bars, "comp_bars": work.add("compression bars", choice.others, typed=typed)}
    work.links["other"] = Link(work, [row ^ 1 for row in range(len(work))])
    needed = ["yes" if cell and type(cell) is str else "no" for cell in choice.others.cells]
    counts = work.typed("other face counts", needed)
    other = work.linked("other", "bars")
    other = Live([cell or "" for cell in other.cells], other.formula + '&""')
    counted = work.choose(work.derive(lambda word: word == "yes", counts), other, work.constant(""))
    return {
        "bars": bars,
        "comp_bars": work.add("compression bars", counted),
        "opposite_bars": work.unless_error(other, ""),
        "ties": work.linked("other", "other face counts"),
    }


def _added_bars(work: Work, name: str, *columns: list[Any]) -> Live:
    """From the area, the count and the stirrups' spacing. Along a beam they do not change."""
    size, cells = ROWS_OF_A_BEAM if is_zoned(work) else 1, []
    for start in range(0, len(work), size):
        area, count, s = (
            max((cell for cell in each[start : start + size] if type(cell) is float), default=0.0)
            for each in columns
        )
        least = smallest_bar(s, work.code)
        cells += [bars_for(area, max(int(count), 2), least, work.code) if area else ""] * size
    work.links["start"] = Link(work, [row - row % size for row in range(len(work))])
    typed = set(work.links["start"].rows)
    return work.add(name, Live(cells, f'{{{name}@start}}&""'), typed=typed, working=not any(cells))


def _for_torsion_and_tension(work: Work, given: Mapping[str, Live]) -> dict[str, Live]:
    """The bars down the sides, and those of the other face where it has no row of its own."""
    if not work.given("Tu", "Pu"):
        return {}
    found, added, table = work.tried(SECTION, **given), {}, work.table
    s = found["s_used"]
    if "Tu" in given:
        added["side_bars"] = _added_bars(
            work, "side bars", found["Al_sides"], found["side_count"], s
        )
    if is_zoned(work):
        return added
    groups = envelopes.by_section(table, envelopes.members(table))
    alone = ((np.bincount(groups)[groups] < 2) | (not table.merged)).tolist()
    if not all(alone):
        words = ["Yes" if each else "No" for each in alone]
        added["check_opposite"] = work.typed("face alone", words, working=True)
    if any(alone):
        area = [
            cell if wanted else 0.0 for cell, wanted in zip(found["As_extra"], alone, strict=True)
        ]
        added["opposite_bars"] = _added_bars(work, "opposite bars", area, found["face_count"], s)
    return added


def _required_steel(work: Work, found: Mapping[str, Live]) -> Live:
    """Extra compression bars lengthen the lever arm, so bars that are enough set an upper limit."""
    h, dt = work.inputs["h"], found["dt"]
    d_c = work.derive(lambda d_c, h, dt: where(d_c > 0, d_c, h - dt), found["d_c"], h, dt)
    section = work.given("Mu", "b", "fc", "fy", "bf", "hf")
    needed = work.call("as_req", d=found["d"], d_c=d_c, dt=dt, **section)[""]
    needed = work.derive(add, needed, found["As_extra"]) if "As_extra" in found else needed
    return work.derive(
        lambda ratio, needed, provided: where(ratio <= 1, minimum(needed, provided), needed),
        *(found["ratio"], needed, found["As_prov"]),
    )


def _results(work: Work, checked: Checked) -> dict[str, Live]:
    found = {name: work.add(name, checked[name], unit) for name, unit in _SHOWN.items()}
    found |= {name: work.add(name, checked[name], LENGTH, working=True) for name in ("dt", "d_c")}
    found["ratio"] = work.add("ratio", checked["flexure_ratio"])
    work.add(GOVERNING, checked["ratio"], working=True)
    if "Tu" in work.inputs:
        work.add("Al", checked["Al"], AREA)
    if work.given("Tu", "Pu"):
        extra = checked["As_extra"]
        shown = any(type(cell) is float and cell for cell in extra.cells)
        found["As_extra"] = work.add("As_extra", extra, AREA, working=not shown)
    work.add("As_req", _required_steel(work, found), AREA)
    return found


def _steel(work: Work, checked: Checked, bars: Live, sides: Live | None) -> None:
    """Half of a zone's steel, as an area: this face's bars, and half of the rest."""

    def bent(s: Any, legs: Any, db: Any, area: Any, b: Any, h: Any, cover: Any) -> Any:
        return area * (2 * (b - 2 * cover - db) + legs * (h - 2 * cover - db)) / s

    s, stirrup = (
        work.add("stirrup spacing", checked["s_used"], LENGTH, working=True),
        work.inputs["stirrup"],
    )
    size = work.call("db", bar=stirrup)[""], work.call("area", bars=stirrup)[""]
    rest = work.derive(
        bent, s, checked["legs_used"], *size, *work.given("b", "h", "cover").values()
    )
    rest = work.unless_error(rest, 0.0)
    if sides:
        some, area = work.derive(lambda bars: bars != "", sides), work.call("area", bars=sides)[""]
        rest = work.derive(add, rest, work.choose(some, area, work.constant(0.0)))
    work.add("steel", work.derive(lambda own, rest: own + rest / 2, bars, rest), AREA, working=True)


def schedule(table: Table, code: Code, building: bool) -> Work:
    supply_cover(table, code)
    envelopes.count_rows(table)
    table = combined(table, code, extremes_only=True)
    _refuse_weak_axis(table, code)
    groups = envelopes.members(table)
    if building:
        table = forces.by_zone(table, envelopes.by_section(table, groups))
    elif table.merged:
        table = forces.whole(table, envelopes.by_section(table, groups))
    else:
        envelopes.note_repeats(table, groups)
    work = Work(table, code)
    if "bf" in table or "hf" in table:  # so that whatever is refused later is a FAIL
        section = work.given("b", "fc", "fy", "bf", "hf", d="h")
        work.refuse(work.call("as_req", Mu=work.constant(0.0), **section)[""])
    given, top = _forces(work)
    given |= _bars(work, chosen(work, given, top))
    given |= _for_torsion_and_tension(work, given)
    checked = work.member(SECTION, **given)
    found = _results(work, checked)
    if building:
        _steel(work, checked, found["As_prov"], given.get("side_bars"))
    rules = [refusal(given["bars"], FAIL), *checked.rules, *_face_rules(work)]
    work.close(rules, checked.remark, _ORDER, _AFTER)
    if not work.given("Vu", "Tu"):
        table.notes.append("There is no Vu, so shear is not checked.")
        work.not_checked.append("shear, with no Vu")
    elif table.cells("fyt").blank.any():
        table.notes.append("Default: fyt = fy.")
    table.notes += [_CUT_OFFS] * building
    return work
