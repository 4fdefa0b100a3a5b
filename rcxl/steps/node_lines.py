"""The lines of a calculation in a plain workbook, where the inputs are not yet known.

A Node keeps both branches of a choice. Steps of one symbol in the two become one line, whose value
and words follow the same test. So of many load combinations, the one that governs is printed.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from rcxl.core.code import Code
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import NUMBER, TEXT, TRUTH, Node, common, is_constant, kind_of, make
from rcxl.core.ops import TOLERANCE, Values
from rcxl.core.terms import Label, Term
from rcxl.steps.lines import LONGEST_EQUATION, Line, cited
from rcxl.steps.notation import ATOM, BINDING, Text, number

_SIGNS = {"+": "+", "-": "−", "*": "·", "/": "/", "^": "^"}
_FUNCTIONS = {"MIN": "min", "MAX": "max", "INT": "floor"}
_SOLVER = 4 * LONGEST_EQUATION
"""A longer expression is a solver's, whose trials are no steps of the calculation."""

Lines = dict[Any, Line]
"""By value, in order."""


def branch(test: Values, yes: Values, no: Values) -> Values:
    """A choice that never looks at the branch which is not taken."""
    if type(test) is not Node:
        return yes if test else no
    if yes is no or (Node not in (type(yes), type(no)) and yes == no):
        return yes
    if yes is True and no is False:
        return test
    return make("IF", test, yes, no, kind=common({kind_of(yes), kind_of(no)}))


class _Written(NamedTuple):
    """An expression. `length` is that of its longest `text`, and `binding` its loosest."""

    text: Values
    length: int
    binding: int = ATOM
    lines: Lines = {}  # noqa: RUF012
    bare_number: Values = False
    vanishes: bool = False
    """Whether it is 0 where some part of the member is absent."""
    bracketed: tuple[Values, int] = True, 0
    """Of a sum: whether it has its last term, and how tightly it binds without that."""

    def within(self, binding: int) -> Values:
        whole, without = self.bracketed
        needed = self.binding < binding and (without < binding or whole)
        return joined(branch(needed, "(", ""), self.text, branch(needed, ")", ""))


_SOLVED = _Written("", _SOLVER + 1, bare_number=True, vanishes=True)


def _named(label: Label, lines: Lines, vanishes: bool = False) -> _Written:
    text, binding = Text().parts(Term(0, "input", label=label))
    return _Written(text, len(text), binding, lines, vanishes=vanishes)


def _if_there(value: Values, part: _Written, rest: Values = True) -> tuple[Values, _Written]:
    """Whether a term of a sum is printed, and the term with no lines where it is not. It is always
    printed where the `rest` is not.
    """
    if not part.vanishes or type(value) is not Node:
        return True, part
    there = branch(rest, make("<>", value, 0.0, kind=TRUTH), True)
    lines = {k: v._replace(shown=branch(there, v.shown, False)) for k, v in part.lines.items()}
    return there, part._replace(lines=lines)


def _sum(sign: str, values: Sequence[Values], parts: list[_Written]) -> _Written:
    second, right = _if_there(values[1], parts[1])
    first, left = _if_there(values[0], parts[0], second)
    term = right.within(BINDING[sign] + (sign == "−"))
    both = joined(left.within(BINDING[sign]), Text().sign(sign), term)
    text = branch(second, branch(first, both, joined("−" * (sign == "−"), term)), left.text)
    length, lines = left.length + right.length + 3, _together([left, right])
    vanishes = left.vanishes and right.vanishes
    return _Written(text, length, BINDING[sign], lines, False, vanishes, (second, left.binding))


def _ends_in_quotient(value: Values) -> bool:
    """Such a factor needs brackets, since a / b·c can be read either way."""
    op = value.op if type(value) is Node else ""
    return op == "/" or (op == "*" and _ends_in_quotient(value.args[1]))


def _together(parts: list[_Written]) -> Lines:
    found: Lines = {}
    for key, line in (each for part in parts for each in part.lines.items()):
        if (other := found.setdefault(key, line)).shown is not line.shown:
            either = line.shown is True or branch(other.shown, True, line.shown)
            found[key] = line._replace(shown=either)
    return found


def _merged(test: Node, yes: Lines, no: Lines) -> Lines:
    rivals: dict[Any, list[Any]] = {}
    for key in (each for each in yes if each not in no):
        rivals.setdefault((yes[key].label.symbol, yes[key].label.unit), []).append(key)
    matches, before, waiting = {}, dict[Any, list[Line]](), list[Line]()
    for key, line in no.items():
        same = rivals.get((line.label.symbol, line.label.unit))
        if key in yes or same:
            match = key if key in yes else (same or []).pop(0)
            matches[match], before[match], waiting = line, waiting, []
        else:
            waiting.append(line._replace(shown=branch(test, False, line.shown)))
    found = []
    for key, line in yes.items():
        other = matches.get(key) or line._replace(shown=False)
        parts = (branch(test, *pair) for pair in zip(line[1:], other[1:], strict=True))
        found += [*before.get(key, ()), line if line is other else Line(line.label, *parts)]
    return _together([_Written("", 0, lines={id(each.value): each}) for each in found + waiting])


class NodeLines:
    """Nodes before the serial number `start` read the inputs."""

    def __init__(self, code: Code, start: int) -> None:
        self._code, self._start, self._known = code, start, dict[int, _Written]()

    def symbol(self, value: Values) -> Values:
        found = self._written(value)
        return found.within(6) if found.length <= LONGEST_EQUATION / 2 else self._figure(value).text

    def of(self, *values: Values) -> list[Line]:
        waiting, found = [*values], {}
        while waiting:  # in order, since a chain of choices is too deep for recursion
            node = waiting.pop()
            if type(node) is Node and node.serial not in found and node.serial not in self._known:
                found[node.serial] = node
                waiting += () if node.solved else node.args[node.op == "IF" :]
        for serial in sorted(found):
            self._written(found[serial])
        return list(_together([self._written(each) for each in values]).values())

    def _written(self, value: Values) -> _Written:
        if type(value) is not Node:
            text = number(value)
            return _Written(text, len(text), 0 if text[:1] == "−" else ATOM, {}, True, value == 0)
        if value.serial not in self._known:
            found = self._worked(value)
            self._known[value.serial] = found if found.length <= _SOLVER else _SOLVED
        return self._known[value.serial]

    def _worked(self, node: Node) -> _Written:
        op, args = node.op, node.args
        if node.preceding:
            parts = [*map(self._written, (*node.preceding, args[0]))]
            return parts[-1]._replace(lines=_together(parts))
        if node.solved:
            return self._figure(node)
        if node.label and node.serial < self._start:
            return _named(node.label, {})
        if op == "step":
            return self._step(node)
        if op in ("given", "part") or (op in ("+", "-") and is_constant(args[1], TOLERANCE)):
            return self._written(args[0])
        if op == "IF":
            return self._chosen(*args)
        if op == "negative" and args[0].op == "INT" and args[0].args[0].op == "negative":
            op, args = "ceil", args[0].args[0].args
        elif op not in (*_SIGNS, *_FUNCTIONS, "negative", "ABS", "SQRT"):
            return self._figure(node)
        parts = [self._written(each) for each in args]
        if (length := sum(each.length + 3 for each in parts)) > _SOLVER:
            return _SOLVED
        if all(each.bare_number is True for each in parts):
            return self._figure(node)
        if op in ("+", "-"):
            return _sum(_SIGNS[op], args, parts)
        text, binding = self._operation(_SIGNS.get(op, op), args, parts)
        vanishes = parts[0].vanishes or (op == "*" and parts[1].vanishes)
        return _Written(text, length, binding, _together(parts), vanishes=vanishes and op != "MAX")

    def _operation(self, op: str, args: Any, parts: list[_Written]) -> tuple[Values, int]:
        first, last = parts[0], parts[-1]
        if op == "negative":
            return joined("−", first.within(5)), 0
        if op == "SQRT":
            return joined("√", first.within(ATOM + (args[0].op in _FUNCTIONS))), 7
        if op == "ABS":
            return joined("|", first.text, "|"), ATOM
        if op == "^":
            constant = type(args[1]) is not Node
            power = Text().power(Term(args[1])) if constant else joined("^", last.within(ATOM))
            return joined(first.within(ATOM), power), BINDING[op]
        if op not in BINDING:
            listed = [piece for each in parts for piece in (", ", each.text)]
            return joined(_FUNCTIONS.get(op, op), "(", *listed[1:], ")"), ATOM
        binding, sign = BINDING[op], Text().sign(op)
        right = joined(sign, last.within(binding + (op == "/")))
        if type(args[1]) is Node and args[1].op == "IF" and type(last.text) is Node:
            test, *factors = args[1].args  # one that does not apply is left out
            right = branch(test, *("" if is_constant(each, 1) else right for each in factors))
        quotient = op == "·" and _ends_in_quotient(args[0])
        return joined(first.within(binding + quotient), right), binding

    @staticmethod
    def _figure(node: Node) -> _Written:
        """A value whose working is not shown."""
        rounded = make("ROUND", node, 4.0) if node.kind == NUMBER else node
        return _Written(make("&", rounded, "", kind=TEXT), 6, bare_number=True, vanishes=True)

    def _chosen(self, test: Node, yes: Values, no: Values) -> _Written:
        possible = [each for each in (yes, no) if type(each) is not Node or each.op != "error"]
        if len(possible) < 2:
            return self._written(possible[0]) if possible else _SOLVED
        one, other = (
            self._figure(each) if (found := self._written(each)) is _SOLVED else found
            for each in possible
        )
        if all(self._written(each) is _SOLVED for each in possible):
            return _SOLVED
        return _Written(
            branch(test, one.text, other.text),
            max(one.length, other.length),
            min(one.binding, other.binding),
            _merged(test, one.lines, other.lines),
            branch(test, one.bare_number, other.bare_number),
            one.vanishes or other.vanishes,
        )

    def _step(self, node: Node) -> _Written:
        label, body = node.label, self._written(node.args[0])
        assert label
        same = type(body.text) is str and body.text == label.symbol
        text = "" if same else body.text
        if body.length > LONGEST_EQUATION:
            long = type(text) is not Node or make("LEN", text) > LONGEST_EQUATION
            text = branch(long, "", text)
        line = Line(
            label, label.title, branch(body.bare_number, "", text), node, cited(label, self._code)
        )
        return _named(label, body.lines | {id(node): line}, body.vanishes)
