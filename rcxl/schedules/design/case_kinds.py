"""What a load case's name and type say that it is, in English, Spanish or Portuguese."""

import re
from collections.abc import Sequence
from unicodedata import combining, normalize

FACTORED, SKIP = "factored", "skip"
SERVICE_LOADS = ("D", "L", "Lr", "S", "R", "W", "E")
KINDS = (*SERVICE_LOADS, FACTORED, SKIP)
SERVICE, UNKNOWN, NONLINEAR = "service", "unknown", "nonlinear"
"""Service is a combination, and nonlinear is a case that repeats a linear one."""

_OF_ROOF = r" ?(?:de |da |en |na )?(?:techo|cubierta|azotea|cobertura|telhado)"
_WORDS = {
    "Lr": rf"roof ?live|live ?roof|(viva|sobre ?carga){_OF_ROOF}",
    "D": r"dead|self ?weight|self ?wt|muert[ao]|morta\b|peso ?propr?io|sobre ?impuesta|permanente"
    r"|acabados|tabiqueria|revestimentos?\b|alvenaria",
    "L": rf"(?<!roof)(?<!roof )(?<!de)live(?! ?roof)|viva(?!{_OF_ROOF})|carga ?acidental",
    "S": r"snow|nieve|\bneve\b",
    "R": r"\brain|lluvia|chuva",
    "W": r"wind(?!ow)|viento|(?<!e)vento",
    "E": r"seismic|quake|sism[oi]|terremoto|espectr",
}
"""Found anywhere in a name, without its accents."""
_SHORT = {
    "D": r"d|dl|sd|sdl|sidl|sw|cm|cp|pp|scp|scm",
    "L": r"l|ll|cv|sc|scu|acidental",
    "Lr": r"lr|llr|rll|lroof|roof ?ll|ll ?roof|cvt",
    "S": r"s|sl",
    "R": r"r",
    "W": r"(w|wl)([ -]?[xyz][pn]?)?",
    "E": r"(e|eq|el|eql)([ -]?[xyz][pn]?( ?[-+] ?e)?)?|(rs|spec|rsa|esp|sis)[ -]?[xy]|s[xy]",
}
"""The whole of a name, but for a number, a sign, or a word such as "ecc" after it."""
_IMPOSED = re.compile(r"sobre ?carga")
"""A live load, unless the name says another, as in "sobrecarga permanente"."""
_AFTER = r"(?: ?(?:\d+|[-+]|pos|neg|ecc|load|case))*"
_FACTORS = re.compile(
    r"(?<![\d.,])(?:0?[.,]9|1[.,][1-7])\d* ?[*x×]? ?\(?(?!k[pnsg]|p[sa]|m\b|t\b)[a-z]"
)
_STRENGTH = re.compile(
    r"comb|envelope|envolvente|envoltoria|(?<!un)factored"
    r"|\b(uls|elu|ult|ultimate|lrfd|strength|clcb|u?dcon[su]?)\d*\b"
)
_NUMBERED_STRENGTH = re.compile(r"u\d*")
"""U is the required strength. Where a case has a type, it may be a direction."""
_NOT_STRENGTH = re.compile(
    r"servic|unfactored|deflec|deflex|flecha|working|allowable|drift|deriva"
    r"|\b(serv|sls|els|asd)\d*\b"
)
_COMBINATION = re.compile(r"comb[a-z]*[ .]*(?:\d+(?![\d.,]))?[ :(-]*")
"""It says nothing of factors."""
_IBERIAN_DEAD = re.compile(r"muert|morta|peso|permanente|\b(cm|cp|pp)\d*\b")
_SUSTAINED = re.compile(r"(cuasi|casi|quase)[ -]?permanente")
_MAY_BE_SERVICE = re.compile(r"[gq]k?\d*$|.*(imposed|permanent|variable|cladding|finish|partition)")
_NONLINEAR_WORDS = re.compile(r"\b(nl|non-?linear|p-?delta)\b")
_MODAL = re.compile(r"mod(al|e)\b|linmod(eigen|ritz|al)|eigen|ritz|buckl")


def plain(name: str) -> str:
    """In lower case, and without accents or a number put first, as in "3 WIND" or "(0) CM"."""
    letters = "".join(each for each in normalize("NFD", name.lower()) if not combining(each))
    return re.sub(r"^(\d+ |\(\d+\) ?)(?=\S)", "", " ".join(letters.replace("_", " ").split()))


def load_named(name: str) -> str:
    """The one kind of load that a plain name speaks of, or ""."""
    if "notional" in name or _SUSTAINED.search(name):
        return ""
    found = {kind for kind, words in _WORDS.items() if re.search(words, name)}
    found |= {k for k, short in _SHORT.items() if re.fullmatch(f"(?:{short}){_AFTER}", name)}
    if not found and _IMPOSED.search(name):
        found = {"L"}
    if len(found) == 1 and "+" in name and _is_sum(name):
        return ""
    return found.pop() if len(found) == 1 else ""


def _is_sum(name: str) -> bool:
    """Such as D+L or 1.0D+0.75L, as against W+X, or EQX+e for an eccentricity."""
    name = re.sub(r"(?<=[xy]) ?\+ ?e$", "", name)
    terms = [re.sub(r"^[\d.,*\s]+", "", term).strip() for term in name.split("+")]
    return sum(bool(load_named(t) or re.fullmatch(r"[gq]k?\d*", t)) for t in terms) > 1


def _spells_factors(name: str) -> bool:
    """As 1.2D+1.6L does, and "Live 1.5 heavy" does not."""
    found = _FACTORS.search(name)
    before = name[: found.start()].strip() if found else ""
    return bool(found) and (not load_named(before) or before[-1] in "+-" or _is_sum(name))


def guess(name: str, case_type: str, step: str) -> str:
    name, case_type = plain(name), case_type.lower()
    load, linear = load_named(name), case_type.startswith("lin")
    if _MODAL.search(case_type) and "hist" not in case_type:
        return SKIP
    if step.lower() == "mode" or (not case_type and _MODAL.match(name)) or name == "~llrf":
        return SKIP
    numbered = case_type in ("", "nonstatic") and _NUMBERED_STRENGTH.fullmatch(name)
    if _spells_factors(name) or numbered:
        return FACTORED
    combination, bare = case_type.startswith("comb"), _COMBINATION.sub("", name).strip(" )")
    service = (_NOT_STRENGTH.search(name) and (combination or not load)) or _SUSTAINED.search(name)
    total = combination and load_named(bare) in ("D", "L") and not re.fullmatch(r".\d+", bare)
    if service or ((total or _is_sum(bare)) and not _STRENGTH.search(bare)):
        return UNKNOWN if linear else SERVICE
    if combination:
        return FACTORED
    if _STRENGTH.search(name):  # wind and earthquake are at strength level as load cases
        return FACTORED if not (linear and load) else load if load in ("W", "E") else UNKNOWN
    if "spec" in case_type:
        return "E"
    return (
        load or (load_named(_without_nonlinear(name)) if is_nonlinear(case_type) else "") or UNKNOWN
    )


def guesses(cases: Sequence[tuple[str, str, str]]) -> list[str]:
    """The kinds of a table's cases, each of which has a name, a type and a step."""
    kinds = [guess(*case) for case in cases]
    loads = [(at, plain(cases[at][0])) for at, kind in enumerate(kinds) if kind in SERVICE_LOADS]
    linear = {name for at, name in loads if not is_nonlinear(cases[at][1])}
    iberian = any(_IBERIAN_DEAD.search(name) for _, name in loads)
    for at, name in loads:
        if is_nonlinear(cases[at][1]) and _without_nonlinear(name) in linear:
            kinds[at] = NONLINEAR
        elif is_nonlinear(cases[at][1]) and linear.intersection(re.split(r"[\W_]+", name)):
            kinds[at] = UNKNOWN  # it may hold that linear case's load again, as a pushover does
        elif iberian and kinds[at] == "S" and re.fullmatch(f"s{_AFTER}", name):
            kinds[at] = UNKNOWN  # sismo, or sobrecarga
    return kinds


def is_nonlinear(case_type: str) -> bool:
    return case_type.lower().startswith("non")


def loads_in(name: str) -> set[str]:
    """The kinds of load that a combination's name shows, and UNKNOWN if it may hold others."""
    name = _COMBINATION.sub("", plain(name))
    words = re.findall(r"[a-z]+", name)
    if not (_spells_factors(name) or _is_sum(name)):
        return {UNKNOWN, *filter(None, (load_named(word) for word in words if len(word) > 2))}
    terms = (
        word for word in words if not re.fullmatch("[uxy]", word) and not _STRENGTH.match(word)
    )
    return {(term != "s" and load_named(term)) or UNKNOWN for term in terms}  # S may be sismo


def is_of_one_load(name: str) -> bool:
    """A combination such as "Total dead" does not show that the cases have been combined."""
    return bool(load_named(plain(name))) and not _spells_factors(plain(name))


def may_be_service(name: str) -> bool:
    """Its kind is not sure, and yet it is no label of factored loads."""
    return bool(_MAY_BE_SERVICE.match(plain(name)))


def _without_nonlinear(name: str) -> str:
    return _NONLINEAR_WORDS.sub("", plain(name)).strip(" -()")


def has_earthquake(name: str) -> bool:
    """Alone, or as a term of a combination. A lone E may be only a label."""
    terms = re.findall(r"[a-z]+", name := plain(name))
    return name != "e" and any(load_named(term) == "E" for term in terms)
