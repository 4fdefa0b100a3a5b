"""What each load case of a table is: a service load of some kind, factored already, or no load."""

import re
import shlex
from collections.abc import Iterable, Mapping

import numpy as np

from rcxl.core.errors import InputError
from rcxl.schedules.design.envelopes import case_names, members
from rcxl.schedules.reading.cells import Cells, firsts, grouped
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.programs import END_FORCES
from rcxl.schedules.reading.tables import Table, listed, text

FACTORED, SKIP = "factored", "skip"
KINDS = ("D", "L", "Lr", "S", "R", "W", "E", FACTORED, SKIP)
_SERVICE, _UNKNOWN, NONLINEAR = "service", "unknown", "nonlinear"

_WORDS = {
    "Lr": r"roof ?live|live ?roof",
    "D": r"dead|self ?weight|self ?wt|muerta",
    "L": r"(?<!roof)(?<!roof )(?<!de)live(?! ?roof)|viva",
    "S": r"snow",
    "R": r"\brain",
    "W": r"wind(?!ow)|viento",
    "E": r"seismic|quake|sismo",
}
"""Found anywhere in a name."""
_SHORT = {
    "D": r"d|dl|sd|sdl|sidl|sw",
    "L": r"l|ll",
    "Lr": r"lr|llr|rll|lroof|roof ?ll|ll ?roof",
    "S": r"s|sl",
    "R": r"r",
    "W": r"(w|wl)([ -]?[xyz][pn]?)?",
    "E": r"(e|eq|el|eql)([ -]?[xyz][pn]?( ?[-+] ?e)?)?|(rs|spec|rsa)[ -]?[xy]",
}
"""The whole of a name, but for a number, a sign, or a word such as "ecc" after it."""
_AFTER = r"(?: ?(?:\d+|[-+]|pos|neg|ecc|load|case))*"
_FACTORS = re.compile(
    r"(?<![\d.,])(?:0?[.,]9|1[.,][1-7])\d* ?[*x×]? ?\(?(?!k[pnsg]|p[sa]|m\b|t\b)[a-z]"
)
_STRENGTH = re.compile(
    r"comb|envelope|(?<!un)factored|\b(uls|ult|ultimate|lrfd|strength|u?dcon[su]?)\d*\b"
)
_NOT_STRENGTH = re.compile(r"servic|unfactored|\b(serv|sls|asd)\d*\b")
_MAY_BE_SERVICE = re.compile(
    r"(cm|cv|pp|[gq]k?)\d*$|.*(imposed|permanent|variable|cladding|finish|partition)"
)
"""Names whose kind is not sure, and which are yet no labels of factored loads."""
_NONLINEAR_WORDS = re.compile(r"\b(nl|non-?linear|p-?delta)\b")
_MODAL = re.compile(r"mod(al|e)\b|linmod(eigen|ritz|al)|eigen|ritz|buckl")


def _plain(name: str) -> str:
    """In lower case, and without the number that STAAD puts first."""
    return re.sub(r"^\d+ (?=\S)", "", " ".join(name.lower().replace("_", " ").split()))


def _load_named(name: str) -> str:
    """The one kind of load that a name speaks of, or ""."""
    if "notional" in name:
        return ""
    found = {kind for kind, words in _WORDS.items() if re.search(words, name)}
    found |= {k for k, short in _SHORT.items() if re.fullmatch(f"(?:{short}){_AFTER}", name)}
    if len(found) == 1 and "+" in name and _is_sum(name):
        return ""
    return found.pop() if len(found) == 1 else ""


def _is_sum(name: str) -> bool:
    """Such as D+L or 1.0D+0.75L, as against W+X, or EQX+e for an eccentricity."""
    name = re.sub(r"(?<=[xy]) ?\+ ?e$", "", name)
    terms = [re.sub(r"^[\d.,*\s]+", "", term).strip() for term in name.split("+")]
    return sum(bool(_load_named(term)) for term in terms) > 1


def _spells_factors(name: str) -> bool:
    """As 1.2D+1.6L does, and "Live 1.5 heavy" does not."""
    found = _FACTORS.search(name)
    before = name[: found.start()].strip() if found else ""
    return bool(found) and (not _load_named(before) or before[-1] in "+-" or _is_sum(name))


def _guess(name: str, case_type: str, step: str) -> str:
    name, case_type = _plain(name), case_type.lower()
    load, linear = _load_named(name), case_type.startswith("lin")
    if _MODAL.search(case_type) and "hist" not in case_type:
        return SKIP
    if step.lower() == "mode" or (not case_type and _MODAL.match(name)) or name == "~llrf":
        return SKIP
    if _spells_factors(name):
        return FACTORED
    if (_NOT_STRENGTH.search(name) and not load) or (_is_sum(name) and not _STRENGTH.search(name)):
        return _UNKNOWN if linear else _SERVICE
    if case_type.startswith("comb"):
        return FACTORED
    if _STRENGTH.search(name):  # wind and earthquake are at strength level as load cases
        return FACTORED if not (linear and load) else load if load in ("W", "E") else _UNKNOWN
    if case_type.startswith("non"):
        return NONLINEAR if load else FACTORED
    return load or _UNKNOWN


def _is_of_one_load(name: str) -> bool:
    """A combination such as "Total dead" does not show that the cases have been combined."""
    return bool(_load_named(_plain(name))) and not _spells_factors(_plain(name))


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
        kinds.append(stated[said] if said else _guess(name, text(types[row]), text(steps[row])))
        if kinds[-1] == _UNKNOWN:
            unknown[name] = None
    return Cells(cases, kinds), list(unknown)


def refuse_unknown(unknown: list[str]) -> None:
    if "" in unknown:
        raise InputError("some rows name no load case, and so cannot be combined with the others")
    if unknown:
        options = " ".join(option(name, "KIND") for name in unknown[:12])
        raise InputError(
            f"it has load cases to combine, and the kind of {listed(list(map(repr, unknown)))} is "
            f"not known. Add {options}, where KIND is one of {', '.join(KINDS)}"
        )


def named(table: Table, kinds: Cells, *wanted: str) -> list[str]:
    return case_names(table)[kinds.says(wanted.__contains__)].distinct()


def note_kinds(table: Table, kinds: Cells) -> None:
    found = (f"{listed(n, 20)} as {k}" for k in KINDS[:7] if (n := named(table, kinds, k)))
    table.notes.append(f"Load cases are read so: {'; '.join(found)}. --case changes that.")


def _are_labels(table: Table, kinds: Cells, unknown: list[str]) -> bool:
    """Whether, with no case type to say so, the names are only labels on factored rows."""
    if "case_type" in table or table.layout == END_FORCES:
        return False
    spelling = meaning(table["case"].header).spelling
    if "comb" in spelling.removeprefix("loadcase/combo") or spelling == "governingcase":
        return True
    if any(_MAY_BE_SERVICE.match(_plain(name)) for name in unknown):
        return False
    if unknown and all(len(name) == 1 for name in named(table, kinds, *KINDS[:7])):
        return True  # A, B, C, D, E
    return not named(table, kinds, *(KINDS[:7] if "M3" in table else ("D",)))


def _refuse_lost_loads(table: Table, kinds: Cells) -> None:
    """A nonlinear "Dead" would be left out of the sums, unless it repeats a case that is in."""
    linear = {_plain(name) for name in named(table, kinds, *KINDS[:7])}
    for name in named(table, kinds, NONLINEAR):
        load = _load_named(plain := _plain(name))
        if load != "E" and _NONLINEAR_WORDS.sub("", plain).strip(" -()") not in linear:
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
    said = (stated_for(name, stated) for name in named(table, kinds, *KINDS[:7]))
    asked, factored = any(said), kinds.says(FACTORED.__eq__)
    combinations = factored & table.cells("case_type").says(lambda t: t.lower().startswith("comb"))
    if "case_type" not in table:
        combinations = factored
    if not asked and (combinations & ~case_names(table).says(_is_of_one_load)).any():
        _note_uncombined(table, kinds, factored)
        return table
    linear = named(table, kinds, *KINDS[:7], _UNKNOWN)
    if not asked and (not linear or _are_labels(table, kinds, unknown)):
        if (service := named(table, kinds, _SERVICE)) and not (factored.any() or unknown):
            raise InputError(
                f"it has only service loads: {listed(service)}. Export the strength combinations "
                f"or the load cases. If they are factored, add {option(service[0], FACTORED)}"
            )
        _note_as_they_stand(table, named(table, kinds, NONLINEAR, _UNKNOWN, _SERVICE, *KINDS))
        return table
    refuse_unknown(unknown)
    if not named(table, kinds, "D") and (asked or not factored.any()):
        example = (named(table, kinds, NONLINEAR) or ["NAME"])[0]
        raise InputError(
            f"it has load cases to combine, and none is a dead load. Add {option(example, 'D')}, "
            f"or if they are factored already, {option(linear[0], FACTORED)}"
        )
    if named(table, kinds, "D"):
        _refuse_lost_loads(table, kinds)
        note_kinds(table, kinds)
        table.put("load", kinds.map(lambda k: k if k in KINDS else FACTORED), shown=False)
        table.merged = True
        _note_as_they_stand(table, named(table, kinds, NONLINEAR, _SERVICE, FACTORED))
    else:
        _note_uncombined(table, kinds, factored)
    return table


def _note_as_they_stand(table: Table, names: list[str]) -> None:
    if names and ("case_type" in table or "M3" in table or "load" in table):
        table.notes.append(f"Taken as factored loads, as they stand: {listed(names)}.")


def _note_uncombined(table: Table, kinds: Cells, factored: np.ndarray) -> None:
    """Beside combinations, load cases are checked as they are. A member needs more than those."""
    if others := named(table, kinds, *KINDS[:7], NONLINEAR):
        table.notes.append(
            f"The table has combinations, so its load cases are not combined. They are checked as "
            f"they stand too: {listed(others)}. Leave one out with {option(others[0], SKIP)}."
        )
        groups = members(table)
        loads = kinds.says((*KINDS[:7], NONLINEAR).__contains__)
        bare = np.bincount(groups, ~loads)[groups] == 0
        if "case_type" in table or "M3" in table:
            table.fault(bare, "the member has load cases, and none of the table's combinations")
