"""A cell's formula as a Term, so that a sheet's own arithmetic is shown as the engine's is.

Nothing is calculated here that a report relies on. A Term that does not give the cell's value is
dropped, and what is not understood is a bare value, after the steps of its parts.
"""

import math
import operator
from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from rcxl.core import ops
from rcxl.core.terms import Term
from rcxl.inputs.ranges import CellError
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.callbacks import Place
from rcxl.recalc.rewriting.pieces import TEXT_MARK, Node, parse
from rcxl.recalc.values import element, grid
from rcxl.report.working.calls import Call, Calls, Recorded
from rcxl.report.working.identity import is_number, key
from rcxl.steps.notation import bare
from rcxl.xlsx.addresses import Area, Cell
from rcxl.xlsx.book import Name
from rcxl.xlsx.references import Range, Uncomputable, resolve

_SIGNS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OF_ONE: dict[str, Callable[[Any], Any]] = {"ABS": abs, "SQRT": ops.sqrt, "N": lambda x: x}
_KNOWN = {
    *_OF_ONE,
    "VLOOKUP",
    "INDEX",
    "MAX",
    "MIN",
    "SUM",
    "IF",
    "IFERROR",
    "AND",
    "OR",
    "NOT",
    "ROUND",
}
WITH_UNIT = "with a unit"
"""The note of a number that is joined to text, as in span&" ft"."""
_MOST_TERMS = 8
"""A longer range is not written out."""


class Site(NamedTuple):
    """Where a formula stands, and which cell of its array is wanted, if it fills several."""

    place: Place
    offset: Cell | None


def agree(a: Any, b: Any, tolerance: float = 1e-8) -> bool:
    if is_number(a) and is_number(b):
        return math.isclose(a, b, rel_tol=tolerance, abs_tol=1e-9)
    return is_number(a) == is_number(b) and str(a).lower() == str(b).lower()


def following(value: Any, earlier: Sequence[Term]) -> Term:
    """A bare value, which is shown after the steps of others."""
    return Term(value, "constant", tuple(earlier))


def _written(node: Node) -> str:
    match node["node_type"]:
        case "Literal" if str(node["value"]).startswith(TEXT_MARK):
            return '"' + node["value"][1:].replace('"', '""') + '"'
        case "Literal":
            return str(node["value"]).upper()
        case "Reference":
            return node["reference"]
        case "BinaryOp":
            return f"({_written(node['left'])}{node['operator']}{_written(node['right'])})"
        case "UnaryOp":
            inner = _written(node["operand"])
            return (
                f"({inner}{node['operator']})"
                if node["operator"] in "%#"
                else f"({node['operator']}{inner})"
            )
        case "Function":
            return f"{node['name']}({','.join(map(_written, node['args']))})"
        case "Array":
            return "{" + ";".join(",".join(map(_written, row)) for row in node["rows"]) + "}"
    return ""


def _tidied(sign: str, left: Term, right: Term) -> Term:
    """Without an allowance for rounding, such as *(1-1E-9), and with other constants combined."""
    whole = _SIGNS[sign](left, right)
    if sign in "+-*/^" and bare(left).op == bare(right).op == "constant":
        return following(whole.value, (left, right))
    if sign in "+-*/" and bare(right).op == "constant" and abs(right.value - (sign in "*/")) < 1e-8:
        return Term(whole.value, "case", (left,))
    return whole


class Cells(Protocol):
    def read(self, place: Place, reader: Place) -> Term:
        """The Term of a cell that a formula reads."""

    def governing(self, place: Place, term: Term) -> Term:
        """The same, when it is the greatest or the least of a range."""

    def link(self, given: Term, source: Term, others: Container[str]) -> None:
        """Told what gave an argument of a function, and the names of its other arguments."""


class Formulas:
    def __init__(self, calculation: Calculation, cells: Cells) -> None:
        self._calculation, self._cells = calculation, cells
        self.calls = Calls(calculation)
        self.used: dict[Place, list[Call]] = {}
        """The calls whose results each formula took."""
        self._values: dict[tuple[object, str], Any] = {}
        self._parts: dict[tuple[int, Site], tuple[Node, Term]] = {}
        self._linked: set[Call] = set()

    def term(self, site: Site) -> Term:
        sheet, at = site.place
        try:
            with np.errstate(all="ignore"):
                found = self._term(parse(sheet.formulas[at]), site)
        except (Uncomputable, RecursionError):
            found = Term(None)
        if site.place not in self.used:  # its calls lie in something such as LET
            results = (self._result(each, 0, site) for each in self.calls.of(site.place)[:20])
            picked = [t for call in results if (t := call.at(0, 0)) is not None]
            found = Term(found.value, "case", (found, following(True, picked)))
        return found

    def test(self, site: Site) -> Term:
        """The condition of a formula that is a check: the first of an IF, or else the whole."""
        sheet, at = site.place
        try:
            node = parse(sheet.formulas[at])
            if sheet.formulas[at].startswith('IF(refusal<>"",') and _name(node) == "IF":
                node = node["args"][-1]  # a template's check has a dash for a refusal
            with np.errstate(all="ignore"):
                return self._term(node["args"][0] if _name(node) == "IF" else node, site)
        except (Uncomputable, RecursionError):
            return Term(None)

    def _term(self, node: Node, site: Site) -> Term:
        """Once for each part: one that is not understood asks for its own parts again."""
        if (id(node), site) not in self._parts:
            self._parts[id(node), site] = node, self._made(node, site)
        return self._parts[id(node), site][1]

    def _made(self, node: Node, site: Site) -> Term:
        found = None
        match node["node_type"]:
            case "Omitted":
                return Term(None)
            case "Literal" if not isinstance(node["value"], str):
                return Term(node["value"])
            case "Literal" if node["value"].startswith(TEXT_MARK):
                return Term(node["value"][1:])
            case "Reference":
                found = self._reference(node, site)
            case "BinaryOp":
                found = self._operation(node, site)
            case "UnaryOp" if node["operator"] in "+-":
                inner = self._term(node["operand"], site)
                if is_number(inner.value):
                    found = -inner if node["operator"] == "-" else inner
            case "Function":
                found = self._function(_name(node), node["args"], node, site)
        if found is not None:
            return found
        earlier, (sheet, at) = self._earlier(node, site), site.place
        if site.offset is None and node is parse(sheet.formulas[at]):
            return following(self._calculation.value(sheet, at), earlier)
        return following(element(self._value(node, site), *(site.offset or (0, 0))), earlier)

    def _earlier(self, node: Node, site: Site) -> list[Term]:
        """The parts that may have steps. No other is evaluated, which may be slow."""
        parts = [node[part] for part in ("left", "right", "operand") if part in node]
        parts += [] if _name(node).startswith("RC_") else node.get("args", [])
        found = []
        for part in parts:
            foreign = _name(part) not in ("", *_KNOWN) and not _name(part).startswith("RC_")
            found += self._earlier(part, site) if foreign else [self._term(part, site)]
        return found

    def _value(self, node: Node, site: Site) -> Any:
        sheet, text = site.place[0], _written(node)
        if (sheet, text) not in self._values:
            self._values[sheet, text] = self._calculation.evaluate(text, sheet)
        return self._values[sheet, text]

    def _target(self, node: Node, site: Site) -> Range | Node | None:
        """A reference's cells, or the formula that a name stands for."""
        while node["node_type"] == "Reference":
            try:
                found = resolve(self._calculation.book, node["reference"], *site.place)
            except Uncomputable:
                return None
            if not isinstance(found, Name):
                return found[0] if isinstance(found, list) and len(found) == 1 else None
            if (named := parse(found.formula)) == node:
                return None
            node = named
        return node

    def _reference(self, node: Node, site: Site) -> Term | None:
        target = self._target(node, site)
        if not isinstance(target, Range):
            return Term(None) if target is None else self._term(target, site)
        (height, width), (top, left) = target.area.shape, target.area[:2]
        if height * width > 1 and site.offset is None:
            return Term(None)
        down, across = site.offset or (0, 0)
        at = top + down * (height > 1), left + across * (width > 1)
        return self._cells.read((target.sheet, at), site.place)

    def _operation(self, node: Node, site: Site) -> Term | None:
        sign = node["operator"]
        left, right = self._term(node["left"], site), self._term(node["right"], site)
        if sign in _SIGNS and is_number(left.value) and is_number(right.value):
            return _tidied(sign, left, right)
        if sign == "&" and is_number(left.value) and isinstance(right.value, str):
            return Term(
                f"{left.value:.15g}{right.value}", "constant", (left, right), note=WITH_UNIT
            )
        if sign == "&" and isinstance(left.value, str) and isinstance(right.value, str):
            return following(left.value + right.value, (left, right))
        if sign in ("=", "<>") and isinstance(left.value, str) and isinstance(right.value, str):
            return following(agree(left.value, right.value) == (sign == "="), (left, right))
        return None

    def _function(self, name: str, args: list[Node], node: Node, site: Site) -> Term | None:
        if name.startswith("RC_"):
            return self._picked(node, site, *(site.offset or (0, 0)))
        if name in ("VLOOKUP", "INDEX"):
            return self._looked_up(name, args, site)
        if name in ("MAX", "MIN", "SUM"):
            return self._gathered(name, args, site)
        if name == "PI":
            return Term(math.pi)
        if not args or name not in _KNOWN:
            return None
        first = self._term(args[0], site)
        if isinstance(first.value, CellError):
            return self._term(args[1], site) if name == "IFERROR" else None
        if name == "IF" and isinstance(first.value, bool | np.bool_ | float):
            chosen = args[1 if first.value else 2 :]
            term = self._term(chosen[0], site) if chosen else Term(False)
            return Term(term.value, "case", (term, following(True, (first,))))
        if name == "IFERROR":
            return first
        if name in ("AND", "OR", "NOT"):
            tests = [first, *(self._term(each, site) for each in args[1:])]
            if all(isinstance(each.value, bool | np.bool_) for each in tests):
                holds = (all if name == "AND" else any)(each.value for each in tests)
                return Term(holds != (name == "NOT"), name.lower(), tuple(tests))
        elif is_number(first.value) and name in _OF_ONE:
            return _OF_ONE[name](first)
        elif is_number(first.value) and name == "ROUND" and args[-1].get("value") in range(16):
            digits = int(args[-1]["value"])
            rounded = round(float(first.value), digits)
            if digits > 5 or agree(rounded, first.value):
                return Term(rounded, "case", (first,))
        return None

    def _looked_up(self, name: str, args: list[Node], site: Site) -> Term | None:
        if name == "VLOOKUP":
            recorded = self._recorded(args[1], site) if len(args) > 2 else None
            if recorded is None or recorded.shape or args[2].get("value") != 2:
                return None
            return self._result(recorded, 0, site, args[1]).labelled(
                self._term(args[0], site).value
            )
        places = [self._term(each, site).value for each in args[1:]]
        if site.offset and len(places) == 2:  # 0 asks for a whole row or column
            places = [each or n + 1 for each, n in zip(places, site.offset, strict=True)]
        if not places or not all(is_number(each) and each >= 1 for each in places):
            return None
        row, column = [*(int(each) - 1 for each in places), 0][:2]
        target = self._target(args[0], site)
        if not isinstance(target, Range):
            return None if target is None else self._picked(target, site, row, column)
        if target.area.shape[0] == len(places) == 1:
            row, column = column, row
        return self._cells.read(
            (target.sheet, (target.area.top + row, target.area.left + column)), site.place
        )

    def _gathered(self, name: str, args: list[Node], site: Site) -> Term | None:
        """Of a range of cases, the greatest or the least stands for them all."""
        terms: list[Term] = []
        for arg in args:
            target, recorded = self._target(arg, site), self._recorded(arg, site)
            listed = isinstance(target, Range) and target.area.shape != (1, 1)
            if not listed and not (recorded and recorded.shape):
                terms.append(self._term(arg, site._replace(offset=None)))
                continue
            values = grid(self._value(arg, site))
            found = {
                at: values[at[0]][at[1]]
                for at in Area(0, 0, len(values) - 1, len(values[0]) - 1).cells()
            }
            if any(isinstance(each, CellError) for each in found.values()):
                return None
            places = [at for at, value in found.items() if is_number(value)]
            if name != "SUM" and places:
                places = [(max if name == "MAX" else min)(places, key=found.__getitem__)]
            if len(places) > _MOST_TERMS:
                return None
            for down, across in places:
                terms.append(self._term(arg, site._replace(offset=(down, across))))
                if isinstance(target, Range) and name != "SUM":
                    at = target.area.top + down, target.area.left + across
                    terms[-1] = self._cells.governing((target.sheet, at), terms[-1])
        terms = [each for each in terms if not isinstance(each.value, str)]
        if not terms or not all(is_number(each.value) for each in terms):
            return None
        if name == "SUM":
            return sum(terms[1:], terms[0])
        if len({key(bare(each)) for each in terms}) == 1:
            return terms[0]
        return (ops.maximum if name == "MAX" else ops.minimum)(*terms)

    def _recorded(self, node: Node, site: Site) -> Recorded | None:
        """Of the calls that the cell made, the one that this is."""
        made = [r for r in self.calls.of(site.place) if r.function.excel_name == _name(node)]
        if len(made) < 2:
            return made[0] if made else None
        values = [self._term(each, site._replace(offset=None)).value for each in node["args"]]
        return max(made, key=lambda recorded: sum(map(agree, values, recorded.raw)))

    def _picked(self, node: Node, site: Site, row: int, column: int) -> Term | None:
        recorded = self._recorded(node, site)
        if recorded is None or (found := recorded.locate(row, column)) is None:
            return None
        return self._result(recorded, found[0], site, node).at(*found[1:])

    def _result(self, recorded: Recorded, index: int, site: Site, node: Node | None = None) -> Call:
        """The call, with each argument linked to the cell or the arithmetic that gave it."""
        call = recorded.call(index)
        if call not in self.used.setdefault(site.place, []):
            self.used[site.place].append(call)
        own = call.function is recorded.function  # a member's arguments are not the formula's
        if node and own and call not in self._linked and call.result is not None:
            self._linked.add(call)
            offset = divmod(index, recorded.shape[1]) if recorded.shape else None
            names = set(call.function.places)
            for arg, given, name in zip(
                node["args"], call.inputs, call.function.places, strict=False
            ):
                if isinstance(given, Term) and given.op == "input" and is_number(given.value):
                    source = self._term(arg, site._replace(offset=offset))
                    self._cells.link(given, source, names - {name})
        return call


def _name(node: Node) -> str:
    return node["name"].upper() if node["node_type"] == "Function" else ""
