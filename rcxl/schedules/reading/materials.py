"""What the name of a material, or of a shape, says that a member is made of."""

import re

from rcxl.core.code import STRESS, Code
from rcxl.inputs import units
from rcxl.inputs.kinds import figure
from rcxl.schedules.reading.cells import Cells
from rcxl.schedules.reading.settings import supply
from rcxl.schedules.reading.tables import Assumption, Table, listed

NOT_CONCRETE = re.compile(r"\b(steel|cold ?formed|alumin|timber|wood)", re.IGNORECASE)
ROLLED = re.compile(r"\b(wide flange|channel|angle|tube|pipe|joist)s?\b", re.IGNORECASE)

_WITH_UNIT = re.compile(
    r"(?<![\d.,])(\d+(?:\.\d+)?)[ _]?(psi|ksi|mpa|ksc|kgf?/cm[2²])(?![a-z])", re.IGNORECASE
)
_CLASS = re.compile(r"(?<![a-z\d])C[ -]?(\d\d)(?:/\d\d\d?)?(?![\d.,/]|[a-z])", re.IGNORECASE)
_LIGHTWEIGHT = re.compile(r"light|(?<![a-z])lwc?(?![a-z])", re.IGNORECASE)
"""Its strength alone would have it designed as normalweight."""
_OF_CONCRETE = 12, 140
"""In MPa. A name with any other stress in it is that of a steel."""


def named_strength(name: str, code: Code) -> float | None:
    """f′c in the code's unit, from a name such as 4000Psi, 28 MPa, C30 or C30/37."""
    stated = _WITH_UNIT.findall(name) or [(each, "MPa") for each in _CLASS.findall(name)]
    if len(stated) != 1 or NOT_CONCRETE.search(name) or _LIGHTWEIGHT.search(name):
        return None
    number, unit = float(stated[0][0]), stated[0][1]
    if not _OF_CONCRETE[0] <= units.convert(number, unit, "MPa") <= _OF_CONCRETE[1]:
        return None
    return round(units.convert(number, unit, code.unit(STRESS)), 2)


def supply_named_strength(table: Table, code: Code) -> None:
    """To the rows that have a material and no f′c."""
    lacking = table.cells("fc").blank & ~table.faulty
    names = table.cells("material").replaced(~lacking, Cells.same(None, len(table)))
    found = {name: fc for name in names.words() if (fc := named_strength(name, code))}
    if found:
        supply(table, "fc", names.map(found.get), code, "")
        read = listed([f"{n} as {figure(fc)} {code.unit(STRESS)}" for n, fc in found.items()])
        why = f"f′c is read from the material's name, as a cylinder strength: {read}."
        table.notes.append(Assumption(f"{why} --set fc=... changes that."))
