"""The cells of one call: which Nodes get one, and the formula of each."""

from collections import Counter
from functools import cache
from typing import Any, NamedTuple

from rcxl.copies.plain.planning.expressions import OFF, Ref, Span, for_reading
from rcxl.copies.plain.planning.guards import ALWAYS, Guard, Guards
from rcxl.copies.plain.tracing import Traced
from rcxl.core.nodes.graph import NUMBER, TRUTH, Node
from rcxl.core.terms import Label
from rcxl.xlsx.formulas import Tree

_OWN_CELL = ("input", "fault", "check", "step", "part", "item", "result")
_PASSED_ON = ("fault", "check", "step", "part", "item", "result", "given")
_FALLIBLE = ("/", "^", "SQRT", "ACOS", "ATAN2", "LN", "CHOOSE", "error")
_ARITHMETIC = ("+", "-", "*", "/", "^", "negative", "SQRT", "ABS", "INT")
_CHEAP, _LONGEST, _LONGEST_ASIDE = 2, 45, 130
"""Operations in a formula: so few that it is repeated, and so many that it is split."""
_DEEPEST = 36
"""Excel nests at most 64 functions."""


class Line(NamedTuple):
    """One cell. It holds `body` where `guard` does, and else `off`."""

    role: str
    """"input", "fault", "check", "result", "step" if it has a name, or else "part"."""
    label: Label | None
    row: tuple[str, int] | None
    """The table and the row that it is set aside in, if it is."""
    body: Tree
    guard: Tree
    off: Any
    soft: bool
    """Whether it may fail where it is not needed, and so shows a dash in place of an error."""
    shown: Tree
    """What a reader is told that it calculates."""

    def formula(self, off: Tree = None) -> Tree:
        body = ("IFERROR", self.body, OFF) if self.soft else self.body
        return body if self.guard is True else ("IF", self.guard, body, off or self.off)


def _inner(value: Any) -> Any:
    while type(value) is Node and value.op == "given":
        value = value.args[0]
    return value


class Plan:
    """`lines` are in the order for reading. The other attributes hold places among them."""

    def __init__(self, traced: Traced) -> None:
        self.traced = traced
        results = [cell for row in traced.results for cell in row]
        counts = [traced.count] if traced.count is not None else []
        always = [*traced.inputs, *traced.faults.values(), traced.status, traced.passed]
        roots = [(each, None) for each in (*always, traced.outcome)]
        guarded = [(each, traced.passed) for each in (*results, *counts)]
        self._nodes = self._reached([root for root, _ in (*roots, *guarded)])
        self._guards = Guards(self._nodes, (*roots, *guarded))
        self._onlookers = self._onlooking([cell for row in traced.printed for cell in row])
        self._labels: dict[int, Label | None] = {}
        """By the serial number of each Node that is a cell."""
        self._choose_cells()
        self._shortest = cache(self._shortened)
        waiting = list(self._labels)
        while waiting:  # a guard reads its conditions from cells, unless they are very simple
            for serial, _ in self._shortest(self._guards.of[waiting.pop()]):
                if serial not in self._labels and not self._is_simple(self._nodes[serial]):
                    self._labels[serial] = None
                    waiting.append(serial)
        order = sorted(self._labels, key=lambda serial: traced.places.get(serial, serial - 0.5))
        self._places = {serial: place for place, serial in enumerate(order)}
        self._soft: set[int] = set()
        for serial in sorted(self._labels):
            node, shown = self._nodes[serial], traced.printed and self._nodes[serial].op == "result"
            if serial in self._onlookers:
                self._soft |= {serial} if Node in map(type, node.args) else set()
            elif (shown or not self._guards.exact(serial)) and self._may_fail(node, top=True):
                self._soft.add(serial)
        self._guard = cache(self._guard_tree)
        self.lines = [self._line(self._nodes[serial]) for serial in order]
        place = self._places
        self.inputs = [place[each.serial] for each in traced.inputs]
        self.faults = {place[raw]: place[fault.serial] for raw, fault in traced.faults.items()}
        self.results = [[place[cell.serial] for cell in row] for row in traced.results]
        self.printed = [[place[cell.serial] for cell in row] for row in traced.printed]
        self.status, self.outcome = place[traced.status.serial], place[traced.outcome.serial]
        self.count = place[counts[0].serial] if counts else None

    @staticmethod
    def _reached(roots: list[Node]) -> dict[int, Node]:
        found: dict[int, Node] = {}
        while roots:
            if (node := roots.pop()).serial not in found:
                found[node.serial] = node
                roots += [arg for arg in node.args if type(arg) is Node]
        return dict(sorted(found.items()))

    def _onlooking(self, roots: list[Node]) -> set[int]:
        """The Nodes that only those roots need. They switch no other cell on, and so may find one
        off: they then show a dash, which is never chosen.
        """
        added = {k: v for k, v in self._reached(roots).items() if k not in self._nodes}
        self._nodes = dict(sorted((self._nodes | added).items()))
        passed = self._guards.implied(self.traced.passed, True)
        for serial, node in added.items():
            self._guards.of[serial] = passed if Node in map(type, node.args) else ALWAYS
        return set(added)

    def _choose_cells(self) -> None:
        uses = Counter(
            inner.serial
            for node in self._nodes.values()
            for arg in (node.args if node.op != "given" else ())
            if type(inner := _inner(arg)) is Node
        )
        names: dict[int, Label | None] = {}
        for node in self._nodes.values():  # a step lends its name to the Node that it names
            inner = _inner(node.args[0] if node.op == "step" else None)
            lends = type(inner) is Node and inner.label is None and inner.serial not in names
            if lends and (inner.row == node.row or inner.op != "part") and inner.op != "error":
                names[inner.serial], inner.row, node.op = node.label, node.row, "given"
        sizes: dict[int, int] = {}
        depths: dict[int, int] = {}
        for serial, node in self._nodes.items():
            size = sum(sizes.get(arg.serial, 0) for arg in node.args if type(arg) is Node)
            size += node.op != "given"
            shared = uses[serial] > 1 and size > _CHEAP
            depth = 1 + max(depths.get(a.serial, 0) if type(a) is Node else 0 for a in node.args)
            long = size > (_LONGEST_ASIDE if node.row else _LONGEST) or depth > _DEEPEST
            optional = (shared or long) and not node.inline and node.op != "given"
            if node.op in _OWN_CELL or serial in names or optional:
                self._labels[serial] = names.get(serial, node.label)
            else:
                sizes[serial], depths[serial] = size, depth

    def _is_simple(self, test: Node) -> bool:
        parts = [each for each in map(_inner, test.args) if type(each) is Node]
        simple = test.op in ("=", "<>", "<", "<=", ">", ">=", "ISNUMBER")
        return simple and all(each.serial in self._labels for each in parts)

    def _shortened(self, guard: Guard) -> list[tuple[int, bool]]:
        """A few conditions that imply the rest. A condition's cell is FALSE when it is off."""
        kept: list[tuple[Guard, Node, bool]] = []
        while guard:
            test, holds = self._guards.conditions[bit := guard.bit_length() - 1]
            settled = self._guards.implied(test, holds)
            if holds and (test.serial in self._labels or not self._is_simple(test)):
                settled |= self._guards.of[test.serial]
            kept = [*(each for each in kept if not each[0] & settled), (1 << bit, test, holds)]
            guard &= ~settled
        return sorted((test.serial, holds) for _, test, holds in kept)

    def _guard_tree(self, guard: Guard) -> Tree:
        tests: list[Tree] = []
        for serial, holds in self._shortest(guard):
            if serial in self._soft:
                tests.append(("=", Ref(self._places[serial]), holds))
            else:
                test = self._tree(self._nodes[serial], bare=True, within=True)
                tests.append(test if holds else ("NOT", test))
        return ("AND", *tests) if len(tests) > 1 else tests[0] if tests else True

    def _may_fail(self, node: Any, top: bool = False) -> bool:
        if type(node) is not Node:
            return False
        if not top and node.serial in self._labels:
            return node.serial in self._soft
        if top and self._guards.implied(node.cover, True) & ~self._guards.of[node.serial]:
            return True
        own = node.risky and node.op in _FALLIBLE
        return own or (node.op != "IFERROR" and any(map(self._may_fail, node.args)))

    def _tree(
        self, value: Any, bare: bool = False, within: bool = False, top: bool = False
    ) -> Tree:
        """MIN and a comparison would pass over a dash, so a cell that may show one in place of an
        error is read in a way that fails on it. `bare` is for a place that does so itself, and
        `within` for all the places below.
        """
        if type(value) is not Node:
            return value
        if not top and value.serial in self._labels:
            cell = Ref(self._places[value.serial])
            if bare or value.serial not in self._soft:
                return cell
            if value.kind == TRUTH:
                return "IF", cell, True, False
            failed = "IF", ("=", cell, OFF), ("error", "#N/A"), cell
            return ("*", 1, cell) if value.kind == NUMBER else failed
        if value.op in _PASSED_ON:
            return self._tree(value.args[0], bare, within)
        if value.op == "list":
            return Span(*(self._places[value.args[at].serial] for at in (0, -1)))
        sure = within or value.op in _ARITHMETIC
        return value.op, *(
            self._tree(arg, sure or (value.op == "IF" and not place), within)
            for place, arg in enumerate(value.args)
        )

    def _line(self, node: Node) -> Line:
        label, serial = self._labels[node.serial], node.serial
        role = node.op if node.op in ("input", "fault", "check", "result") else "part"
        role = "step" if label and role == "part" else role
        if role == "input":
            return Line(role, label, None, None, True, None, False, None)
        shown = None
        if role in ("step", "part", "result") and not node.row:
            shown = self._tree(node, bare=True, within=True, top=True)
        elif role == "check" and node.meaning is not None:
            shown = self._tree(node.meaning, bare=True, within=True)
        bare = serial in self._onlookers
        body, guard = self._tree(node, bare, bare, top=True), self._guard(self._guards.of[serial])
        off = False if node.kind == TRUTH and role != "result" else OFF
        return Line(
            role, label, node.row, body, guard, off, serial in self._soft, for_reading(shown)
        )
