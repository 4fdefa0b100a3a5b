"""The RC_ calls in a user's formula, with arguments that mean the same from another sheet."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple, TypeAlias

from rcxl.calls.declaration import Declaration
from rcxl.core.code import Unit
from rcxl.core.nodes.graph import Unwritable
from rcxl.recalc.rewriting.signatures import roles
from rcxl.registry.declared import find
from rcxl.xlsx.addresses import QUOTED, Area, Cell, Movable, column_letters
from rcxl.xlsx.book import Book, Name, Sheet
from rcxl.xlsx.calls import PREFIX, with_bare_calls
from rcxl.xlsx.references import Uncomputable, prefix, resolve

_TOKEN = re.compile(rf"{QUOTED}|([\w.]*\(|[){{}},])|[\w.]+")
_SHEET = r"(?:'(?:[^']|'')*'|(?:\[\d+\])?[\w.]+(?::[\w.]+)?)!"
_COLUMNS = r"\[(?:'.|[^][']|\[(?:'.|[^]['])*\])*\]"
_OPERAND = re.compile(
    r'"(?:[^"]|"")*"|#[A-Z/0]+[!?]?|(?:[\d.]+(?:E[-+]?\d+)?|TRUE|FALSE)(?![\w.:!(])|[\w.]+\(|'
    rf"({_SHEET})?([\w.\\$]+(?::[\w$]++(?!\(|!))?(?:{_COLUMNS})?|{_COLUMNS})",
    re.IGNORECASE,
)
_CATCHES = ("IFERROR", "IFNA", "ISERR", "ISERROR", "ISNA", "ISNUMBER", "ISTEXT", "COUNT", "LET")
_BRANCHES = ("IF", "IFS", "CHOOSE", "SWITCH")
SEARCHES = (
    "RC_DESIGN",
    "RC_DESIGN_BEAM",
    "RC_DESIGN_COLUMN",
    "RC_DESIGN_FOOTING",
    "RC_DESIGN_WALL_FOOTING",
)
"""Each checks a whole member hundreds of times, which is too much to write out."""
_PLACED = re.compile(r'\b(?:ROW|COLUMN)\(\s*\)|\bINDIRECT\(|"(?:[^"]|"")*"', re.IGNORECASE)


class _Bracket(NamedTuple):
    """A function with its arguments, or a bracket with what is in it."""

    opening: str
    args: list[list["str | _Bracket"]]

    @property
    def name(self) -> str:
        return re.sub(PREFIX, "", self.opening[:-1], flags=re.IGNORECASE).upper()

    @property
    def closing(self) -> str:
        return "}" if self.opening == "{" else ")"

    def text(self, place: int) -> str:
        return _flat(self.args[place]).strip() if place < len(self.args) else ""

    def alone(self, place: int) -> "_Bracket | None":
        """The argument, if it is one call and nothing else."""
        parts = [each for each in self.args[place] if not isinstance(each, str) or each.strip()]
        return parts[0] if len(parts) == 1 and isinstance(parts[0], _Bracket) else None


def _flat(parts: list[str | _Bracket]) -> str:
    return "".join(
        each
        if isinstance(each, str)
        else each.opening + ",".join(map(_flat, each.args)) + each.closing
        for each in parts
    )


def _parsed(formula: str) -> list[str | _Bracket]:
    stack, done = [_Bracket("", [[]])], 0
    for found in _TOKEN.finditer(formula):
        if not (sign := found[1]) or (len(stack) == 1 and sign in ",)}"):
            continue
        stack[-1].args[-1].append(formula[done : found.start()])
        done = found.end()
        if sign == ",":
            stack[-1].args.append([])
        elif sign in ")}":
            stack.pop()
        else:
            stack[-1].args[-1].append(inner := _Bracket(sign, [[]]))
            stack.append(inner)
    return [*stack[0].args[0], formula[done:]]


def without_searches(formula: str, call: str = "", reason: str = "") -> str:
    """With `call` in place of each search, or `reason` in place of the reading of its refusal."""

    def replaced(part: str | _Bracket) -> str | _Bracket:
        if isinstance(part, str):
            return part
        if call and part.name in SEARCHES:
            return call
        inner = part.alone(0) if reason and part.name == "INDEX" else None
        if inner and inner.name == "RC_EXPLAIN" and inner.text(0).strip('"').upper() in SEARCHES:
            return reason
        return part._replace(args=[list(map(replaced, arg)) for arg in part.args])

    if not any(name in formula.upper() for name in SEARCHES):
        return formula
    return _flat(list(map(replaced, _parsed(with_bare_calls(formula)))))


Parts: TypeAlias = "list[Movable | Use]"
"""A formula: its calls, and the text between them, which can be moved down the sheet."""


class Given(NamedTuple):
    """An argument: as it was typed, as another sheet would write it, and that in its parts."""

    typed: Movable
    source: Movable
    parts: Parts


class Use(NamedTuple):
    function: Declaration
    args: list[Given]
    pick: tuple[int, int] | str | None
    """The one cell that the formula takes from a table, or "reason" for that of a refusal."""
    strict: bool
    """Whether the formula always shows the call's error."""
    array: bool
    """Whether its arguments are calculated as in an array formula."""
    around: tuple[str, str] = ("", "")
    """The text of the function that picks, before the call and after it."""
    label: str = ""
    """The result that is picked from a member, whose place is known once the member is."""

    @property
    def takes_one_cell(self) -> bool:
        """Whether the formula reads a single calculated value, and not a label or a table."""
        returns, pick = self.function.returns, self.pick
        if self.label:
            return True
        if isinstance(returns, Unit) or not isinstance(pick, tuple):
            return isinstance(returns, Unit) or pick == "reason"
        if isinstance(returns, Mapping):
            return pick[1] == 2 and pick[0] <= len(returns)
        return returns is list or pick[0] > 1


class _Place(NamedTuple):
    strict: bool
    array: bool
    bound: Mapping[str, str]
    """The variables of a LET, with what each stands for."""


def sheet_prefix(title: str) -> str:
    bare = re.fullmatch(r"[A-Za-z]{4,}\d*", title) and title.upper() not in ("TRUE", "FALSE")
    return f"{title}!" if bare else prefix(title)


@cache
def _own_prefix(title: str) -> re.Pattern[str]:
    """Where it is not the end of a longer name, and is not within text."""
    own = re.escape(sheet_prefix(title))
    return re.compile(rf"""{own}(?<![\w.:\]']{own})(?=(?:[^"]*+"[^"]*+")*+[^"]*+$)""")


def unqualified(formula: str, sheet: Sheet) -> str:
    """Without its own sheet's name, which a copy of the sheet might keep."""
    return formula if '"' in sheet.name else _own_prefix(sheet.name).sub("", formula)


class UseFinder:
    """Reads the formula of one cell, or with no `at` that of a defined name."""

    def __init__(self, book: Book, sheet: Sheet, at: Cell | None) -> None:
        self.book, self.sheet, self.at = book, sheet, at

    def parts(self, formula: str, array: bool) -> Parts:
        return self._parts(with_bare_calls(formula), _Place(self.at is not None, array, {}))

    def _parts(self, text: str, place: _Place) -> Parts:
        found: list[str | Use] = []
        for each in self._walk(_parsed(text), place):
            if isinstance(each, str) and found and isinstance(found[-1], str):
                found[-1] += each
            elif each != "":
                found.append(each)
        return [Movable(each) if isinstance(each, str) else each for each in found]

    def _walk(self, parts: list[str | _Bracket], place: _Place) -> Iterator[str | Use]:
        for each in parts:
            if isinstance(each, str):
                yield each
            elif use := self._picked(each, place) or self._use(each, place):
                yield use
            else:
                yield each.opening
                yield from self._arguments(each, place)
                yield each.closing

    def _arguments(self, call: _Bracket, outer: _Place) -> Iterator[str | Use]:
        name, bound = call.name, dict(outer.bound)
        for at, (arg, role) in enumerate(zip(call.args, roles(name, len(call.args)), strict=True)):
            hidden = name in _CATCHES or (name in _BRANCHES and at > 0)
            yield "," * (at > 0)
            place = _Place(outer.strict and not hidden, outer.array or role == "a", dict(bound))
            yield from self._walk(arg, place)
            if name == "LET" and at % 2:
                bound[call.text(at - 1).lower()] = self._bound(call.text(at), bound)
            elif name == "LAMBDA":
                bound[call.text(at).lower()] = "_xlpm."

    def _is_ours(self, call: _Bracket) -> bool:
        return call.name.startswith("RC_") and not self.book.name(call.name, self.sheet)

    def _use(self, call: _Bracket, place: _Place, pick: str | None = None) -> Use | None:
        if not self._is_ours(call):
            return None
        name, texts = call.name, [call.text(at) for at in range(len(call.args))]
        if name == "RC_EXPLAIN":
            if pick is None or not re.fullmatch(r'"\w+"', texts[0]):
                raise Unwritable("RC_EXPLAIN has no plain form: the Workings sheet takes its place")
            name, place = texts.pop(0).strip('"'), place._replace(strict=False)
        if (function := find(name)) is None:
            raise Unwritable(f"{name} is not one of rcxl's functions")
        if function.excel_name in SEARCHES:
            raise Unwritable(
                f"{function.excel_name} tries too many designs for plain formulas: type its result "
                "into a cell, and check that"
            )
        while texts and not texts[-1]:
            texts.pop()
        if len(texts) > (most := len(function.arguments)):
            raise Unwritable(f"{function.excel_name} takes at most {most} arguments")
        args = []
        for text in texts:
            source = self._anywhere(self._bound(text, place.bound))
            args.append(Given(Movable(text), Movable(source), self._parts(source, place)))
        return Use(function, args, pick, place.strict, place.array)

    def _picked(self, call: _Bracket, place: _Place) -> Use | None:
        """INDEX or VLOOKUP that takes one fixed cell of a call's table."""
        name, size = call.name, len(call.args)
        inner = call.alone(name == "VLOOKUP") if name in ("INDEX", "VLOOKUP") and size > 1 else None
        if inner is None or not self._is_ours(inner):
            return None
        rest = [call.text(at).upper() for at in range(1 + (name == "VLOOKUP"), size)]
        if inner.name == "RC_EXPLAIN":
            return self._use(inner, place, "reason" if rest == ["1", "1"] else None)
        use = self._use(inner, place)
        assert use
        before = call.opening + (call.text(0) + ",") * (name == "VLOOKUP")
        use, returns = use._replace(around=(before, f",{','.join(rest)})")), use.function.returns
        if name == "VLOOKUP":
            labels = [f'"{each.upper()}"' for each in returns] if isinstance(returns, dict) else []
            label = call.text(0).upper()
            if (
                returns == {}
                and re.fullmatch(r'"[\w.]+"', label)
                and rest in (["2", "FALSE"], ["2", "0"])
            ):
                return use._replace(label=label.strip('"'))
            if label in labels and rest in (["2", "FALSE"], ["2", "0"]):
                return use._replace(pick=(labels.index(label) + 1, 2))
        elif all(re.fullmatch("[1-9][0-9]*", each) for each in rest):
            place_in = [*map(int, rest), *[1] * (returns is list and len(rest) == 1)]
            return use._replace(pick=(place_in[0], place_in[1])) if len(place_in) == 2 else None
        return None

    @staticmethod
    def _bound(text: str, bound: Mapping[str, str]) -> str:
        def meant(found: re.Match[str]) -> str:
            value = bound.get(found[0].lower())
            return (
                found[0] if value is None else value if _OPERAND.fullmatch(value) else f"({value})"
            )

        return _OPERAND.sub(meant, text) if bound else text

    def _anywhere(self, text: str) -> str:
        if any(found[0][0] != '"' for found in _PLACED.finditer(text)):
            raise Unwritable("an argument uses ROW(), COLUMN() or INDIRECT: put it in its own cell")
        return _OPERAND.sub(self._qualified, text)

    def _qualified(self, found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        if found[0].lower().startswith("_xlpm."):
            raise Unwritable("an argument holds a LAMBDA's variable, or a LET of its own")
        try:
            target = resolve(self.book, found[0], self.sheet, self.at or (1, 1))
        except Uncomputable as fault:
            raise Unwritable(f"an argument cannot be read, as {fault}") from None
        if isinstance(target, Name):
            if not Movable(target.formula).fixed:
                raise Unwritable(f"the name {target.name} depends on the cell that uses it")
            return sheet_prefix(target.sheet.name) + found[2] if target.sheet else found[2]
        if isinstance(target, str) or found[1]:
            return target if isinstance(target, str) else found[0]
        owner, area, address = target[0]
        if not Area.parse(found[2]) and "#this row" in found[2].lower().replace("@", "#this row"):
            ends = dict.fromkeys(f"${column_letters(each)}{area.top}" for each in area[1::2])
            address = ":".join(ends)
        elif not Area.parse(found[2]):
            return found[2] if found[2][0] != "[" else sheet_prefix(owner.name) + address
        return sheet_prefix(owner.name) + address
