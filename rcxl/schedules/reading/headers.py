"""What a column's header means: the field that it names, and its unit."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from rcxl.aci318.footings import PRESSURE
from rcxl.core.code import AREA, FORCE, LENGTH, MOMENT, NO_UNIT, STRESS, Unit
from rcxl.inputs import units

LABELS = {
    "mark": "mark beammark columnmark membermark label beam column col member frame element "
    "beamid columnid memberid beamno columnno memberno beamname columnname membername "
    "beamlabel columnlabel framename id name tag ref",
    "story": "story storey level floor",
    "unique": "uniquename",
    "case": "case outputcase loadcase/combo loadcombination loadcombo combination combo loadcase "
    "loadcasecombo governingcase lc l/c load",
    "case_type": "casetype",
    "step": "steptype",
    "station": "station distancestation",
    "section": "designsection designsect sectionproperty sectprop analysissection analysissect "
    "analsect sectionname framesection section",
    "material": "material",
    "face": "face",
    "code": "code",
}
"""Text that names things. Of two columns for one field, the earlier spelling is taken."""

CALLOUTS = {
    "bar": "bar barsize mainbar bardia bardiameter db",
    "stirrup": "stirrup stirrupsize stirrupbar stirrupdia stirrupdiameter tie tiesize link",
    "bars": "bars mainbars tensionbars longitudinalbars rebar rebars reinforcement",
    "top_bars": "topbars",
    "bottom_bars": "bottombars botbars",
    "compression_bars": "compressionbars",
}
CHOICES = {
    "lightweight": "lightweight",
    "coating": "coating",
    "continuous": "continuous",
    "spiral": "spiral",
    "splice": "splice",
    "compatibility": "compatibility",
    "shape": "shape",
}
QUANTITIES: dict[str, tuple[Unit, str]] = {
    "b": (LENGTH, "b bw width webwidth beamwidth widthb breadth t2"),
    "h": (LENGTH, "h height depth overalldepth totaldepth beamdepth beamheight depthh heighth t3"),
    "bf": (LENGTH, "bf beff flangewidth"),
    "hf": (LENGTH, "hf tf flangethickness flangedepth"),
    "cover": (LENGTH, "cover clearcover cc"),
    "aggregate": (LENGTH, "aggregate aggregatesize dagg"),
    "d_c": (LENGTH, "dc"),
    "per_layer": (NO_UNIT, "perlayer barsperlayer"),
    "bars_b": (NO_UNIT, "barsb"),
    "bars_h": (NO_UNIT, "barsh"),
    "fc": (STRESS, "fc fpc fcprime concretestrength"),
    "fy": (STRESS, "fy yieldstrength"),
    "fyt": (STRESS, "fyt fys fyv"),
    "Mu": (MOMENT, "mu moment factoredmoment m"),
    "Vu": (FORCE, "vu shear factoredshear v2 shearv2 v"),
    "Tu": (MOMENT, "tu torsion torque factoredtorsion torsiont t"),
    "Pu": (FORCE, "pu nu axial axialload axialforce"),
    "Mux": (MOMENT, "mux mx"),
    "Muy": (MOMENT, "muy my"),
    "P": (FORCE, "p axialforcep"),
    "M3": (MOMENT, "m3 momentm3"),
    "M2": (MOMENT, "m2 momentm2"),
    "V3": (FORCE, "v3 shearv3"),
}
ASIDES: dict[str, tuple[Unit, str]] = {
    "length": (LENGTH, "length span"),
    "lu": (LENGTH, "lu unsupportedlength"),
    "k": (NO_UNIT, "k"),
    "beta_d": (NO_UNIT, "betad"),
    "diameter": (LENGTH, "diameter"),
    "c1": (LENGTH, "c1"),
    "c2": (LENGTH, "c2"),
    "qa": (PRESSURE, "qa"),
    "surcharge": (PRESSURE, "surcharge"),
}
"""Quantities that only some runs use. They make no row a header, and are never in doubt."""
ASIDE_LABELS = {
    "design_type": "designtype elementtype",
    "section_type": "",
    "material_type": "",
    "is_column": "conccol",
    "is_beam": "concbeam",
    "element": "element frameelem",
    "joint_i": "uniquepti jointi",
    "joint_j": "uniqueptj jointj",
    "is_light": "ltwtconc lightweight?",
    "overwrite": "matprop materialoverwrite",
    "location": "location",
    "step_number": "stepnumber stepnum",
}
LOADS = tuple(name for name, (unit, _) in QUANTITIES.items() if unit in (FORCE, MOMENT))
LETTERS = frozenset("mvtp")
"""Names that mean a load only beside M3, or with a load's unit."""

_SPELLINGS = {
    spelling: (field, rank)
    for field, spellings in (
        LABELS | CALLOUTS | CHOICES | {name: each[1] for name, each in QUANTITIES.items()}
    ).items()
    for rank, spelling in enumerate(spellings.split())
}
_BRACKETED = re.compile(r"(.*?)[\s,_]*[(\[{<]\s*(.*?)\s*[)\]}>][\s:*]*")
_FACTORED = ("mu", "mux", "muy", "pu", "vu")
_LOCAL = ("m2", "m3", "v2", "v3")
"""These name an axis, and so say more than a word such as "moment" beside them."""
_AREA_OR_VOLUME = re.compile(
    r"[mM][²³]|/ ?[mM][23]|[(\[] ?m[23] ?[)\]]|(?i:(?<=area)|(?<=volume)|(?<=vol))[\W_]*[mM][23]"
)
_UNKNOWN_UNIT = re.compile(r"([FM][xyz]) ((?:\w?tons?|t|da?n|[km]ns)(?:\W?\w?m|\W\w+)?)", re.I)
"""After one of STAAD's headers, so that the table is still known, and refused for its unit."""
_NO_UNIT = ("", "-", "text", "unitless", "none")


class Meaning(NamedTuple):
    field: str = ""
    """Empty for a column that is only passed on."""
    unit: str = ""
    spelling: str = ""
    resembles: str = ""
    """The field that a header which is not understood may have been meant for."""

    @property
    def rank(self) -> int:
        return _SPELLINGS[self.spelling][1]


Aliases: TypeAlias = Mapping[str, Meaning]
"""The meanings that the user has given to headers, which are in lower case."""


def unit_of(field: str) -> Unit:
    return (QUANTITIES.get(field) or ASIDES.get(field) or (NO_UNIT,))[0]


def is_quantity(field: str) -> bool:
    return field in QUANTITIES or field in ASIDES


def squashed(name: str) -> str:
    """Without what only decorates a name. A sign at either end is kept: Mu- is not Mu."""
    return re.sub(r"""[\s_.:*'’‘′`´ʼ\u0301"]|(?<=\w)-(?=\w)""", "", name)


def fits(unit: str, target: str) -> bool:
    return units.fits(unit, target, listed_only=True)


def is_unit(text: str) -> bool:
    return bool(text) and any(fits(text, u.si) for u in (LENGTH, AREA, STRESS, FORCE, MOMENT))


def has_unit_of(header: str, field: str) -> bool:
    """Whether a load's header ends in a unit that suits it, as "Design torsion (kN·m)" does."""
    found = _BRACKETED.fullmatch(header)
    return field in LOADS and found is not None and fits(found[2] or "?", unit_of(field).si)


def bare_unit(cell: Any) -> str:
    """A cell in a row of units, without its brackets."""
    text = str(cell or "").strip().strip("()[]").strip()
    return "" if text.lower() in _NO_UNIT else text


def _with_unit(spelling: str, unit: str) -> Meaning | None:
    field = _SPELLINGS[spelling][0]
    unit = re.sub(r"^in (?=[a-z])", "", unit)
    if unit_of(field) != NO_UNIT:
        return Meaning(field, unit, spelling) if fits(unit, unit_of(field).si) else None
    if field in CALLOUTS and unit in ("mm", "#", "no", "no."):
        return Meaning(field, unit, spelling)
    return None


@lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning:
    text = " ".join(unicodedata.normalize("NFKC", header).lower().split()).strip("\ufeff\u200b#% ")
    if len(text) > 60 or header.strip() in ("m²", "m³"):
        return Meaning()
    if (name := squashed(text)) in _SPELLINGS:
        return Meaning(_SPELLINGS[name][0], "", name)
    if found := _BRACKETED.fullmatch(text):
        name = squashed(found[1])
        if name in _SPELLINGS and _SPELLINGS[name][0] in LABELS:
            return Meaning(_SPELLINGS[name][0], "", name)
        if name in _SPELLINGS and (known := _with_unit(name, found[2])):
            return known
        if name in LETTERS and is_unit(found[2]):  # t (mm) is a thickness
            return Meaning()
        if name in _SPELLINGS:
            return Meaning("", found[2], name, _SPELLINGS[name][0])
    for cut in range(len(text) - 1, 0, -1):
        name, unit = squashed(text[:cut]), text[cut:].lstrip(" ,_/-.")
        apart = len(name) > 1 or unit != text[cut:] or text[cut - 1] in " _."
        if name in _SPELLINGS and apart and (known := _with_unit(name, unit.replace("_", "-"))):
            return known
    return _resemblance(header)


def _resemblance(header: str) -> Meaning:
    """A header with a load's name anywhere in it, or another known name at its start."""
    text = unicodedata.normalize("NFKC", _AREA_OR_VOLUME.sub("", header)).lower()
    words = re.findall(r"[^\W_]+", re.sub("['’′]", "", text))
    if local := next((word for word in words if word in _LOCAL), None):
        return Meaning("", "", local, _SPELLINGS[local][0])
    for place, word in enumerate(words):
        word = re.sub(r"^([mvtp]u[xy]?)(\d|max|min|pos|neg|top|bot).*", r"\1", word)
        field = _SPELLINGS.get(word, ("", 0))[0]
        if word in LETTERS and not (place == 0 and words[1:2] in (["max"], ["min"])):
            continue
        if field in LOADS or (place == 0 and field and field not in LABELS):
            return Meaning("", "", word, field)
    return Meaning()


def name_and_unit(header: str) -> tuple[str, str]:
    """Any header, as a name in lower case with nothing but its letters, and the unit after it."""
    text = " ".join(unicodedata.normalize("NFKC", header).split())
    if found := _BRACKETED.fullmatch(text):
        return squashed(found[1].lower()), found[2]
    for gap in re.finditer("[ _,]+", text):
        if is_unit(unit := text[gap.end() :].replace("_", "-")):
            return squashed(text[: gap.start()].lower()), unit
    if found := _UNKNOWN_UNIT.fullmatch(text):
        return found[1].lower(), found[2]
    return squashed(text.lower()), ""


def plain_header(header: str) -> str:
    return " ".join(header.lower().split())


def known_names(cells: Iterable[Any], aliases: Aliases) -> int:
    """How many different fields a row names."""
    found = [aliases.get(plain_header(c)) or meaning(c) for c in cells if type(c) is str]
    likely = (m.resembles if m.unit or m.spelling in _FACTORED else "" for m in found)
    return len({*likely, *(each.field for each in found)} - {""})
