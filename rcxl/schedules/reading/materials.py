"""What the name of a material, or of a shape, says that a member is made of."""

import re

from rcxl.core.code import STRESS, Code
from rcxl.inputs import units
from rcxl.inputs.kinds import figure
from rcxl.schedules.reading.cells import Array, Cells
from rcxl.schedules.reading.settings import supply
from rcxl.schedules.reading.tables import Assumption, Table, listed

NOT_CONCRETE = re.compile(r"\b(steel|cold ?formed|alumin|timber|wood)", re.IGNORECASE)
ROLLED = re.compile(r"\b(wide flange|channel|angle|tube|pipe|joist)s?\b", re.IGNORECASE)

_CONCRETE = re.compile(r"conc|hormig|b[eé]ton|fib[er]|(?<![a-z])f['’′]?c", re.IGNORECASE)
_METAL = re.compile(
    r"(?<![a-z\d])(acero|a[cç]o|(astm ?)?A-?(36|53|242|50[01]|529|572|588|653|709|913|992|1085)"
    r"|[SQ](235|275|345|355|420|460)|Fe ?[2-5]\d\d|S[SMN][2-5]\d\d|606[13])(?!\d|(?<=o)[a-z])",
    re.IGNORECASE,
)
_PROFILE = re.compile(
    r"(W|HP|WT|MC|HSS)\d[\d./-]*X\d|(IP[EN]|UP[EN]|HE[ABM]?|UK?[BC]|[RSC]HS|ISM[BC]) ?\d",
    re.IGNORECASE,
)
"""The names in the catalogs of steel sections that no concrete section is likely to have."""
_WITH_UNIT = re.compile(
    r"(?<![\d.,])(\d+(?:\.\d+)?)[ _]?(psi|ksi|mpa|ksc|kgf?/cm[2²])(?![a-z])", re.IGNORECASE
)
_CLASS = re.compile(
    r"(?<![a-z\d])C[ -]?(\d\d)(?:/\d\d\d?)?(?![\d.,/]|[a-z]| ?[x×] ?\d)", re.IGNORECASE
)
_CUBE = re.compile(r"c[uú]b[eoi]|w[uü]rfel|f_?cu|(?<![a-z])(gb|jtg|bs)(?![a-z])", re.IGNORECASE)
"""Chinese and British grades are cube strengths too."""
_LIGHTWEIGHT = re.compile(
    r"light|livian|liger|l[eé]ger|legger|leicht|(?<![a-z])(leve|s?lwc?|lt ?wt|lc)(?![a-z])",
    re.IGNORECASE,
)
_OF_CONCRETE = 12, 140
"""In MPa. A name with a greater stress in it is that of a steel."""


def _stresses(name: str) -> list[tuple[float, str]]:
    stated = _WITH_UNIT.findall(name) or [(each, "MPa") for each in _CLASS.findall(name)]
    return [(float(number), unit) for number, unit in stated]


def _names_concrete(name: str) -> bool:
    weak = any(units.convert(*each, "MPa") <= _OF_CONCRETE[1] for each in _stresses(name))
    return bool(_CONCRETE.search(name) or (weak and not NOT_CONCRETE.search(name)))


def _names_steel(name: str) -> bool:
    return not _names_concrete(name) and bool(NOT_CONCRETE.search(name) or _METAL.search(name))


def are_steel(table: Table) -> Array:
    """For each row. Timber and aluminum are among them.

    The material's type decides, then its strength, and then its name. A channel or a pipe may be of
    concrete, so such a shape counts only where the concrete data or its section's name agrees.
    """
    shapes, types, names = map(table.cells, ("shape", "material_type", "material"))
    concrete = shapes.says(lambda shape: shape.lower().startswith("concrete"))
    concrete |= types.says(lambda kind: kind.lower() == "concrete")
    named = names.says(_names_concrete) | ~(names.blank | table.cells("fc").blank)
    steel = types.says(NOT_CONCRETE.search) | (shapes.says(NOT_CONCRETE.search) & ~named)
    rolled = shapes.says(ROLLED.search) & ~named
    rolled &= table.cells("section").says(_PROFILE.match) | ("fc" in table and "material" in table)
    return ~concrete & (steel | ((rolled | names.says(_names_steel)) & table.cells("fc").blank))


def refuse_shapes(table: Table) -> None:
    """Those of steel are left out, so these faults are seen only on the others."""
    shapes, names = table.cells("shape"), table.cells("material")
    odd = shapes.says(lambda shape: ROLLED.search(shape) and "joist" not in shape.lower())
    odd |= shapes.says(NOT_CONCRETE.search)
    known = names.says(_names_concrete) | ~table.cells("fc").blank
    why = shapes.map(lambda shape: f"shape = {shape!r}: a concrete one is not designed here")
    table.fault(odd & known, why)
    advice = ". If it is of steel, export the general properties of its section and its material"
    table.fault(odd, why.map(lambda words: words + advice))


def named_strength(name: str, code: Code) -> float | None:
    """f′c in the code's unit, from a name such as 4000Psi, 28 MPa, C30 or C30/37."""
    stated = _stresses(name)
    if len(stated) != 1 or any(each.search(name) for each in (NOT_CONCRETE, _LIGHTWEIGHT, _CUBE)):
        return None
    if not _OF_CONCRETE[0] <= units.convert(*stated[0], "MPa") <= _OF_CONCRETE[1]:
        return None
    return round(units.convert(*stated[0], code.unit(STRESS)), 2)


def _no_strength(name: object) -> str:
    return (
        f"no table gives f′c for the material {name!r}, and its name is no plain cylinder strength "
        "of normalweight concrete: export its concrete data, or add --set fc=..."
    )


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
    table.fault(table.cells("fc").blank & ~names.blank, names.map(_no_strength))


def supply_named_weight(table: Table, code: Code) -> None:
    """To the rows of which only the material's name says that they are lightweight."""
    names = table.cells("material")
    light = names.says(_LIGHTWEIGHT.search) & table.cells("is_light").blank
    if (light := light & table.cells("lightweight").blank).any():
        supply(table, "lightweight", Cells(light * 1, [None, "all"]), code, "")
        why = f"Taken as all-lightweight concrete, by its name: {listed(names[light].words())}."
        table.notes.append(Assumption(f"{why} --set lightweight=... changes that."))
