"""Text such as "4 ksi" or "24'-6\\"", read as a number and a unit. Nothing is ever evaluated.

The few units of the trade are listed here, in any letter case: engineers' spellings (k-ft, KNM,
kg/cm2) are not pint's, and pint takes longer to load than a workbook takes to calculate. It reads
the rest. A mass stands for its weight, as it does on drawings.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from rcxl.core.errors import InputError
from rcxl.inputs import unlisted_units

_LB, _KG, _IN = 4.4482216152605, 9.80665, 25.4
_FT = 12 * _IN


class Measure(NamedTuple):
    """A unit, as its size in newtons and millimetres and its powers of force and length."""

    size: float
    force: int
    length: int


UNITS = {
    name: Measure(*measure)
    for names, measure in {
        "mm millimeter millimeters millimetre millimetres": (1, 0, 1),
        "cm": (10, 0, 1),
        "m meter meters metre metres": (1000, 0, 1),
        'in inch inches "': (_IN, 0, 1),
        "ft foot feet '": (_FT, 0, 1),
        "n": (1, 1, 0),
        "kn": (1e3, 1, 0),
        "mn": (1e6, 1, 0),
        "lb lbs lbf": (_LB, 1, 0),
        "k kip kips": (1e3 * _LB, 1, 0),
        "kg kgf": (_KG, 1, 0),
        "tf tonf tonne mton": (1e3 * _KG, 1, 0),
        "pa": (1e-6, 1, -2),
        "kpa": (1e-3, 1, -2),
        "mpa": (1, 1, -2),
        "gpa": (1e3, 1, -2),
        "psi": (_LB / _IN**2, 1, -2),
        "ksi": (1e3 * _LB / _IN**2, 1, -2),
        "ksc": (_KG / 100, 1, -2),
        "psf": (_LB / _FT**2, 1, -2),
        "ksf": (1e3 * _LB / _FT**2, 1, -2),
        "plf": (_LB / _FT, 1, -1),
        "klf": (1e3 * _LB / _FT, 1, -1),
        "pcf": (_LB / _FT**3, 1, -3),
        "kcf": (1e3 * _LB / _FT**3, 1, -3),
        "nmm": (1, 1, 1),
        "nm": (1e3, 1, 1),
        "knm": (1e6, 1, 1),
        "kft kipft ftk": (1e3 * _LB * _FT, 1, 1),
        "kipin": (1e3 * _LB * _IN, 1, 1),
        "%": (0.01, 0, 0),
    }.items()
    for name in names.split()
}
_MARKS = str.maketrans({"−": "-", "–": "-", "’": "'", "′": "'", "”": '"', "″": '"', "⁄": "/"})
_FACTOR = re.compile(r"""([a-z]+|["'%])(?:\^|\*\*)?([234]?)[-\s.·⋅*×]*""")
_NUMBER = re.compile(
    r"([-+]?(?:\d[\d.,]*(?: \d{3}(?![\d/])[\d.,]*)*|[.,]\d+))([eE][-+]?\d+)?\s*(.*)"
)
_INCHES = r"(?:(\d+(?:\.\d+)?)(?![\d/])[- ]*)?(?:(\d+)/([1-9]\d*))?"
_FEET_AND_INCHES = re.compile(rf"""(?:(\d+) ?(?:'|ft)[- ]*)?{_INCHES} ?("|''|in\.?)?""")


def _tidy(text: str) -> str:
    spaced = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text.translate(_MARKS))
    return " ".join(unicodedata.normalize("NFKC", spaced).translate(_MARKS).split())


@lru_cache(maxsize=256)
def _listed(unit: str) -> Measure | None:
    size, force, length = 1.0, 0, 0
    unit = re.sub(r"\bsq\.? ?([a-z]+)", r"\g<1>2", _tidy(unit).lower())
    for place, part in enumerate(map(str.strip, unit.split("/"))):
        if _FACTOR.sub("", part) or (place and not part):
            return None
        for name, exponent in _FACTOR.findall(part):
            if name not in UNITS:
                return None
            power, known = int(exponent or 1) * (-1 if place else 1), UNITS[name]
            size *= known.size**power
            force, length = force + known.force * power, length + known.length * power
    return Measure(size, force, length)


@lru_cache(maxsize=256)
def _measure(unit: str) -> Measure | None:
    found = _listed(unit) or unlisted_units.measure(_tidy(unit))
    return Measure(*found) if found else None


def fits(unit: str, target: str, listed_only: bool = False) -> bool:
    """`listed_only` is for a word that may be no unit: pint knows a bar, a link and a rod."""
    have, want = (_listed if listed_only else _measure)(unit), _listed(target)
    return bool(have and want and have[1:] == want[1:])


def factor(unit: str, target: str) -> float:
    """What a number in `unit` is multiplied by to be in `target`."""
    have, want = _measure(unit), _measure(target)
    if have is None:
        raise InputError(f"has the unit {unit!r}, which rcxl does not know")
    if want is None or have[1:] != want[1:]:
        wanted = (
            f"cannot be converted to {target}" if target else "has a unit, and should have none"
        )
        raise InputError(wanted)
    return have.size / want.size


def convert(number: float, unit: str, target: str) -> float:
    """To 14 figures, so that "60 ksi" is exactly 60000 psi and stays within that grade."""
    return float(f"{number * factor(unit, target):.14g}")


def readings(digits: str) -> list[float]:
    """What a number with commas may mean: two things for "4,000", one for "27,5"."""
    digits = digits.replace(" ", "")
    found = []
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?)", digits):
        found.append(float(digits.replace(",", "")))
    if re.fullmatch(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+", digits):
        found.append(float(digits.replace(".", "").replace(",", ".")))
    return found


def parse(text: str) -> tuple[list[float], str]:
    """The numbers that the text may mean, and its unit, which may be empty."""
    text = _tidy(text)
    if found := _FEET_AND_INCHES.fullmatch(text.lower()):
        feet, inches, above, below, mark = found.groups()
        if (feet and (inches or above)) or (above and mark):
            rest = float(inches or 0) + (int(above) / int(below) if above else 0)
            if feet and rest >= 12:
                raise InputError("has 12 or more inches after its feet")
            return [12 * float(feet or 0) + rest], "in"
    found = _NUMBER.fullmatch(text)
    if (
        not found
        or not (numbers := readings(found[1]))
        or found[3][:1] in tuple("+-*/^(0123456789")
    ):
        raise InputError("is not a number, or a number with a unit")
    return [float(f"{number!r}{found[2]}") if found[2] else number for number in numbers], found[3]


def is_quantity(value: Any) -> bool:
    """Whether it is a pint quantity, told without loading pint."""
    return hasattr(type(value), "m_as")


def magnitude(quantity: Any, target: str) -> Any:
    """A pint quantity's number or numbers, in `target`."""
    name = re.sub(r"(\d)", r"**\1", unicodedata.normalize("NFKC", target)).replace("·", "*")
    for spelling in (name, re.sub(r"\b(lb|kg)\b", r"\1f", name)):
        if quantity.is_compatible_with(spelling or "dimensionless"):
            return quantity.m_as(spelling or "dimensionless")
    raise InputError(f"cannot be converted to {target or 'a plain number'}")
