"""What each load case of a table is: a service load of some kind, factored already, or no load."""

import shlex
from collections import Counter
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
from rcxl.schedules.design.combining import BESIDE, exceeds, falls_short, peaks
from rcxl.schedules.design.envelopes import case_names, members
from rcxl.schedules.reading.cells import Array, Cells, firsts, grouped
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.programs import END_FORCES
from rcxl.schedules.reading.tables import Assumption, Incomplete, Table, listed, text

READ_AS = "read as"
"""The field that has each row's kind, whether or not the row is combined."""
ANY_UNKNOWN = "*"
_GRAVITY = tuple(kind for kind in SERVICE_LOADS if kind not in REVERSIBLE)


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
    each = [
        (text(names[row]), text(types[row]), text(steps[row])) for row in firsts(cases).tolist()
    ]
    for (name, *_), guess in zip(each, case_kinds.guesses(each), strict=True):
        said = stated_for(name, stated)
        kind = stated[said] if said else guess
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


def _names_of(table: Table, rows: Array) -> list[str]:
    return list(map(text, case_names(table)[rows].distinct()))


def nonlinear_cases(table: Table) -> list[str]:
    return _names_of(table, table.cells("case_type").says(case_kinds.is_nonlinear))


def named(table: Table, kinds: Cells, *wanted: str) -> list[str]:
    return _names_of(table, kinds.says(wanted.__contains__))


def note_steps(table: Table, kinds: Cells) -> None:
    """Each step of a nonlinear case holds the load of those before it."""
    rows = table.cells("case_type").says(case_kinds.is_nonlinear) & kinds.says(
        _GRAVITY.__contains__
    )
    if rows.any():
        names = case_names(table)[rows]
        steps = Counter(names[firsts(grouped(names, table.cells("step_number")[rows]))])
        if several := [text(name) for name, count in steps.items() if count > 1]:
            table.notes.append(
                Incomplete(
                    f"The steps of {listed(several, 4)} were combined as separate loads. Export "
                    f"only the last step, or add {option(several[0], SKIP)}."
                )
            )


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


def _note_service(table: Table, kinds: Cells) -> None:
    """Strength combinations are well above the service combinations of the same loads."""
    if not (names := named(table, kinds, SERVICE)):
        return
    apart = kinds.says(SERVICE_LOADS.__contains__) & ~table.cells("load").says(KINDS.__contains__)
    kinds = kinds.replaced(apart, Cells.same(BESIDE, len(table)))
    strength, service = peaks(table, kinds, (FACTORED, UNKNOWN, *SERVICE_LOADS), (SERVICE,))
    if falls_short(strength, service, 1.1):
        table.notes.append(
            Incomplete(
                f"The service combinations ({listed(names, 4)}) come near or above the factored "
                f"loads, so a strength combination seems to be missing. Export it, or add "
                f"{option(names[0], FACTORED)} or {option(names[0], SKIP)}."
            )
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
    _choose_loads(table, kinds, unknown, stated)
    _note_service(table, kinds)
    note_steps(table, table.cells("load"))
    return table


def _choose_loads(
    table: Table, kinds: Cells, unknown: list[str], stated: Mapping[str, str]
) -> None:
    asked = any(stated_for(name, stated) for name in named(table, kinds, *SERVICE_LOADS))
    factored, types = kinds.says(FACTORED.__eq__), table.cells("case_type")
    combinations = factored & (types.says(lambda t: t.lower().startswith("comb")) | types.blank)
    export = bool(table.program) or "M3" in table
    guessed = any(unknown) and export and types.blank.all() and not _lists_combinations(table)
    doubtful = unknown if guessed else [n for n in nonlinear_cases(table) if n in unknown]
    if not asked and (combinations & ~case_names(table).says(case_kinds.is_of_one_load)).any():
        if _beside_combinations(table, kinds) or guessed or not types.blank.all():
            _note_guessed(table, unknown)
        return
    _note_guessed(table, doubtful)
    unsure = [name for name in unknown if not (name and name in doubtful)]
    linear, dead = named(table, kinds, *SERVICE_LOADS) + unsure, named(table, kinds, "D")
    labels = not asked and (not linear or _are_labels(table, kinds, unknown))
    if labels or (guessed and not dead):
        if (service := named(table, kinds, SERVICE)) and not (factored.any() or unknown):
            raise InputError(
                f"it has only service loads: {listed(service)}. Export the strength combinations "
                f"or the load cases. If they are factored, add {option(service[0], FACTORED)}"
            )
        return
    refuse_unknown(unsure)
    if not dead and (asked or not factored.any()):
        raise InputError(
            "it has load cases to combine, and none is a dead load. Add "
            f"{option([*doubtful, 'NAME'][0], 'D')}, or if they are factored already, "
            f"{option(linear[0], FACTORED)}"
        )
    if dead:
        _combine(table, kinds, kinds.says(SERVICE_LOADS.__contains__), FACTORED)
        note_kinds(table, kinds)
    else:
        _beside_combinations(table, kinds)


def _combine(table: Table, kinds: Cells, rows: Array, rest: str) -> None:
    table.put("load", kinds.replaced(~rows, Cells.same(rest, len(table))), shown=False)
    table.merged = True


def _in_no_name(table: Table, kinds: Cells) -> list[str]:
    """The wind and earthquake cases that no combination is named for. A bare E stands for all."""
    found, combinations = [], named(table, kinds, FACTORED)
    for kind in REVERSIBLE:
        cases, held = named(table, kinds, kind), set[str]()
        for name in (each for each in combinations if kind in case_kinds.loads_in(each)):
            held.update(
                [c for c in cases if case_kinds.plain(c) in case_kinds.plain(name)] or cases
            )
        found += [case for case in cases if case not in held]
    return found


def _combine_beside(table: Table, kinds: Cells) -> bool:
    """Gives whether the table's combinations are seen to hold no more than the gravity cases."""
    names, rows = case_names(table).map(text), kinds.says(_GRAVITY.__contains__)
    lateral, only_gravity = _in_no_name(table, kinds), False
    if named(table, kinds, UNKNOWN, *REVERSIBLE):
        own, gravity = peaks(table, kinds, (FACTORED,), _GRAVITY)
        only_gravity = falls_short(own, gravity, 0.9) or not exceeds(own, gravity)
    if only_gravity:
        rows = kinds.says(SERVICE_LOADS.__contains__)
    elif not any(UNKNOWN in case_kinds.loads_in(name) for name in named(table, kinds, FACTORED)):
        rows |= names.says(lateral.__contains__)
    elif lateral:
        others = kinds.says(REVERSIBLE.__contains__) & ~names.says(lateral.__contains__)
        some = kinds.replaced(others, Cells.same(BESIDE, len(table)))
        if exceeds(*peaks(table, some, ("D", *REVERSIBLE), (FACTORED, *_GRAVITY))):
            kind = kinds[names.says(lateral[0].__eq__)][0]
            table.notes.append(
                Incomplete(
                    f"The table's combinations fall short of the dead load with "
                    f"{listed(lateral, 4)}. Add {option(lateral[0], kind)} to combine all the load "
                    f"cases, or {option(lateral[0], SKIP)} for each that they hold, scaled."
                )
            )
    _combine(table, kinds, rows, BESIDE)
    note_kinds(table, table["load"].cells)
    return only_gravity


def _beside_combinations(table: Table, kinds: Cells) -> bool:
    """The gravity cases are combined too, as a minimum. A lateral case may be scaled in the table's
    combinations, so it is combined only where those are seen not to hold it. Gives whether they
    hold only the gravity cases.
    """
    groups, only_gravity = members(table), False
    if named(table, kinds, "D") and (table.merged or groups.max() + 1 < len(table)):
        only_gravity = _combine_beside(table, kinds)
    loads = kinds.says((*SERVICE_LOADS, NONLINEAR).__contains__)
    apart = loads & ~table.cells("load").says(KINDS.__contains__)
    exported = "case_type" in table or "M3" in table
    if names := case_names(table)[apart].distinct():
        table.notes.append(
            Assumption(
                f"The table's combinations are taken to hold {listed(names, 4)}, which are checked "
                f"only as they stand. {option(names[0], 'KIND')} has all the load cases combined."
            )
        )
    if exported and loads.any():
        bare = np.bincount(groups, ~loads)[groups] == 0
        table.fault(bare, "the member has load cases, and none of the table's combinations")
    return only_gravity
