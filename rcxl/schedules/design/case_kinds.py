"""What a load case's name and type say that it is, in English, Spanish or Portuguese."""

import re
from unicodedata import combining, normalize

FACTORED, SKIP = "factored", "skip"
SERVICE_LOADS = ("D", "L", "Lr", "S", "R", "W", "E")
KINDS = (*SERVICE_LOADS, FACTORED, SKIP)
SERVICE, UNKNOWN, NONLINEAR = "service", "unknown", "nonlinear"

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
_NOT_STRENGTH = re.compile(r"servic|unfactored|deflec|deflex|flecha|\b(serv|sls|els|asd)\d*\b")
_SUSTAINED = re.compile(r"(cuasi|casi|quase)[ -]?permanente")
_MAY_BE_SERVICE = re.compile(r"[gq]k?\d*$|.*(imposed|permanent|variable|cladding|finish|partition)")
_NONLINEAR_WORDS = re.compile(r"\b(nl|non-?linear|p-?delta)\b")
_MODAL = re.compile(r"mod(al|e)\b|linmod(eigen|ritz|al)|eigen|ritz|buckl")


def plain(name: str) -> str:
    """In lower case, and without accents or the number that STAAD puts first."""
    letters = "".join(each for each in normalize("NFD", name.lower()) if not combining(each))
    return re.sub(r"^\d+ (?=\S)", "", " ".join(letters.replace("_", " ").split()))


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
    return sum(bool(load_named(term)) for term in terms) > 1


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
    if _spells_factors(name) or (not case_type and _NUMBERED_STRENGTH.fullmatch(name)):
        return FACTORED
    service = (_NOT_STRENGTH.search(name) and not load) or _SUSTAINED.search(name)
    if service or (_is_sum(name) and not _STRENGTH.search(name)):
        return UNKNOWN if linear else SERVICE
    if case_type.startswith("comb"):
        return FACTORED
    if _STRENGTH.search(name):  # wind and earthquake are at strength level as load cases
        return FACTORED if not (linear and load) else load if load in ("W", "E") else UNKNOWN
    if case_type.startswith("non"):
        return NONLINEAR if load else FACTORED
    return load or UNKNOWN


def is_of_one_load(name: str) -> bool:
    """A combination such as "Total dead" does not show that the cases have been combined."""
    return bool(load_named(plain(name))) and not _spells_factors(plain(name))


def may_be_service(name: str) -> bool:
    """Its kind is not sure, and yet it is no label of factored loads."""
    return bool(_MAY_BE_SERVICE.match(plain(name)))


def without_nonlinear(name: str) -> str:
    return _NONLINEAR_WORDS.sub("", plain(name)).strip(" -()")


def has_earthquake(name: str) -> bool:
    """Alone, or as a term of a combination. A lone E may be only a label."""
    terms = re.findall(r"[a-z]+", name := plain(name))
    return name != "e" and any(load_named(term) == "E" for term in terms)
