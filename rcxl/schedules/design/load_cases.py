"""What each load case of a table is: a service load of some kind, factored already, or no load."""

import shlex
from collections.abc import Iterable, Mapping

import numpy as np

from rcxl.aci318.combinations import REVERSIBLE
from rcxl.core.errors import InputError
from rcxl.schedules.design import case_kinds
from rcxl.schedules.design.case_kinds import (
    FACTORED,
    KINDS,
    NONLINEAR,
    SERVICE,
    SERVICE_LOADS,
    SKIP,
    UNKNOWN,
)
from rcxl.schedules.design.combining import BESIDE, holds_only_gravity
from rcxl.schedules.design.envelopes import case_names, members
from rcxl.schedules.reading.cells import Cells, firsts, grouped
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.programs import END_FORCES
from rcxl.schedules.reading.tables import Assumption, Incomplete, Table, listed, text

READ_AS = "read as"
"""The field that has each row's kind, whether or not the row is combined."""
ANY_UNKNOWN = "*"


def stated_kinds(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """By each case's name in lower case."""
    spelled, found = {kind.lower(): kind for kind in KINDS}, {}
    for name, kind in pairs:
        if kind.strip().lower() not in spelled:
            raise InputError(f"--case {name}={kind}: the kind should be one of {', '.join(KINDS)}")
        found[" ".join(name.lower().split())] = spelled[kind.strip().lower()]
    return found


def stated_for(name: str, stated: Mapping[str, str]) -> str | None:
    """The key that names a case. STAAD's "3 WIND" is also 3, and WIND."""
    whole = " ".join(name.lower().split())
    number, _, rest = whole.partition(" ")
    return next(filter(stated.__contains__, (whole, *(number, rest) * number.isdigit())), None)


def option(name: str, kind: str) -> str:
    pair = f"{name}={kind}"
    return "--case " + (pair if shlex.quote(pair) == pair else f'"{pair}"')


def read_kinds(table: Table, stated: Mapping[str, str]) -> tuple[Cells, list[str]]:
    """Each row's kind, by the user's word or else by its name, and the cases that are unknown."""
    names, types, steps = case_names(table), table.cells("case_type"), table.cells("step")
    cases = grouped(names, types, steps)
    kinds, unknown = [], dict[str, None]()
    for row in firsts(cases).tolist():
        name = text(names[row])
        said = stated_for(name, stated)
        kind = stated[said] if said else case_kinds.guess(name, text(types[row]), text(steps[row]))
        kinds.append(stated.get(ANY_UNKNOWN, kind) if kind == UNKNOWN else kind)
        if kinds[-1] == UNKNOWN:
            unknown[name] = None
    return Cells(cases, kinds), list(unknown)


def _options(unknown: list[str]) -> str:
    options = " ".join(option(name, "KIND") for name in unknown[:6])
    rest = f". {option(ANY_UNKNOWN, 'KIND')} names all that are not known" * (len(unknown) > 6)
    return f"Add {options}, where KIND is one of {', '.join(KINDS)}{rest}"


def refuse_unknown(unknown: list[str]) -> None:
    if "" in unknown:
        raise InputError("some rows name no load case, and so cannot be combined with the others")
    if unknown:
        raise InputError(
            f"it has load cases to combine, and the kind of {listed(list(map(repr, unknown)))} is "
            f"not known. {_options(unknown)}"
        )


def _note_guessed(table: Table, unknown: list[str]) -> None:
    if unknown := list(filter(None, unknown)):
        what = f"The kind of {listed(list(map(repr, unknown)), 6)} is not known"
        table.notes.append(Incomplete(f"{what}, and was taken as factored. {_options(unknown)}."))


def named(table: Table, kinds: Cells, *wanted: str) -> list[str]:
    return case_names(table)[kinds.says(wanted.__contains__)].distinct()


def note_kinds(table: Table, kinds: Cells) -> None:
    found = (f"{listed(n, 20)} as {k}" for k in SERVICE_LOADS if (n := named(table, kinds, k)))
    note = f"Load cases are read so: {'; '.join(found)}. --case changes that."
    table.notes.append(Assumption(note))


def _lists_combinations(table: Table) -> bool:
    """By the header of its cases."""
    spelling = meaning(table["case"].header).spelling
    return "comb" in spelling.removeprefix("loadcase/combo") or spelling == "governingcase"


def _are_labels(table: Table, kinds: Cells, unknown: list[str]) -> bool:
    """Whether, with no case type to say so, the names are only labels on factored rows."""
    if "case_type" in table or table.layout == END_FORCES:
        return False
    if _lists_combinations(table):
        return True
    if any(map(case_kinds.may_be_service, unknown)):
        return False
    if unknown and all(len(name) == 1 for name in named(table, kinds, *SERVICE_LOADS)):
        return True  # A, B, C, D, E
    return not named(table, kinds, *(SERVICE_LOADS if "M3" in table else ("D",)))


def _refuse_lost_loads(table: Table, kinds: Cells) -> None:
    """A nonlinear "Dead" would be left out of the sums, unless it repeats a case that is in."""
    linear = set(map(case_kinds.plain, named(table, kinds, *SERVICE_LOADS)))
    for name in named(table, kinds, NONLINEAR):
        load = case_kinds.load_named(case_kinds.plain(name))
        if load != "E" and case_kinds.without_nonlinear(name) not in linear:
            raise InputError(
                f"it has load cases to combine, and {name!r} is nonlinear. Add "
                f"{option(name, load)} to combine it with them, or else {option(name, FACTORED)}"
            )


def with_kinds(table: Table, stated: Mapping[str, str]) -> Table:
    """The table without the rows that are no load. If some need combining, it has a `load`."""
    if "case" not in table:
        return table
    kinds, unknown = read_kinds(table, stated)
    if skipped := named(table, kinds, SKIP):
        table.notes.append(f"Left out, as no load: {listed(skipped)}.")
        if not (loads := ~kinds.says(SKIP.__eq__)).any():
            raise InputError(f"it has no loads, but only {listed(skipped)}")
        table, kinds = table.only(loads), kinds[loads]
    table.put(READ_AS, kinds, shown=False)
    asked = any(stated_for(name, stated) for name in named(table, kinds, *SERVICE_LOADS))
    factored, types = kinds.says(FACTORED.__eq__), table.cells("case_type")
    combinations = factored & (types.says(lambda t: t.lower().startswith("comb")) | types.blank)
    export = bool(table.program) or "M3" in table
    guessed = any(unknown) and export and types.blank.all() and not _lists_combinations(table)
    if guessed:
        _note_guessed(table, unknown)
    if not asked and (combinations & ~case_names(table).says(case_kinds.is_of_one_load)).any():
        _beside_combinations(table, kinds, [] if guessed else unknown)
        return table
    linear, dead = named(table, kinds, *SERVICE_LOADS, UNKNOWN), named(table, kinds, "D")
    labels = not asked and (not linear or _are_labels(table, kinds, unknown))
    if labels or (guessed and not dead):
        if (service := named(table, kinds, SERVICE)) and not (factored.any() or unknown):
            raise InputError(
                f"it has only service loads: {listed(service)}. Export the strength combinations "
                f"or the load cases. If they are factored, add {option(service[0], FACTORED)}"
            )
        return table
    refuse_unknown([name for name in unknown if not (guessed and name)])
    if not dead and (asked or not factored.any()):
        example = (named(table, kinds, NONLINEAR) or ["NAME"])[0]
        raise InputError(
            f"it has load cases to combine, and none is a dead load. Add {option(example, 'D')}, "
            f"or if they are factored already, {option(linear[0], FACTORED)}"
        )
    if dead:
        _refuse_lost_loads(table, kinds)
        _combine(table, kinds, SERVICE_LOADS, FACTORED)
        note_kinds(table, kinds)
    else:
        _beside_combinations(table, kinds, [])
    return table


def _combine(table: Table, kinds: Cells, which: tuple[str, ...], rest: str) -> None:
    table.put("load", kinds.map(lambda kind: kind if kind in which else rest), shown=False)
    table.merged = True


def _beside_combinations(table: Table, kinds: Cells, unknown: list[str]) -> None:
    """The gravity cases are combined too, as a minimum. A lateral case may be scaled in the table's
    combinations, so it is combined only where those are seen not to hold it.
    """
    groups = members(table)
    if named(table, kinds, "D") and (table.merged or groups.max() + 1 < len(table)):
        _combine(table, kinds, tuple(k for k in SERVICE_LOADS if k not in REVERSIBLE), BESIDE)
        others = unknown or named(table, kinds, *REVERSIBLE)
        if others and holds_only_gravity(table, kinds.says(FACTORED.__eq__)):
            _combine(table, kinds, SERVICE_LOADS, BESIDE)
            _note_guessed(table, unknown)
        note_kinds(table, table["load"].cells)
    loads = kinds.says((*SERVICE_LOADS, NONLINEAR).__contains__)
    apart = (loads | kinds.says(UNKNOWN.__eq__)) & ~table.cells("load").says(KINDS.__contains__)
    exported = "case_type" in table or "M3" in table
    if names := case_names(table)[apart if exported else apart & loads].distinct():
        table.notes.append(
            Assumption(
                f"The table's combinations are taken to hold {listed(names, 4)}, which are checked "
                f"only as they stand. {option(names[0], 'KIND')} has all the load cases combined."
            )
        )
    if exported and loads.any():
        bare = np.bincount(groups, ~loads)[groups] == 0
        table.fault(bare, "the member has load cases, and none of the table's combinations")
