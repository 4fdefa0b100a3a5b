"""When each Node is needed. A cell is calculated only then, and otherwise shows a dash.

A guard is a set of conditions, each a Node and whether that Node holds. It has the conditions that
are common to all of a Node's uses. So a Node is never needed outside its guard, but unless it is
`exact` it may be calculated, and fail, where it is not needed.
"""

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from rcxl.core.nodes.graph import Node

Guard: TypeAlias = int
"""With a bit for each condition, since a member's have thousands."""
ALWAYS: Guard = 0


class Guards:
    def __init__(self, nodes: dict[int, Node], roots: Iterable[tuple[Node, Node | None]]) -> None:
        """`nodes` are in order, by serial number. Each root is needed where its test holds."""
        self.of: dict[int, Guard] = {}
        self._least: dict[int, int] = {}
        self.conditions: list[tuple[Node, bool]] = []
        """By bit. Each comes after those that it implies."""
        self._implied: dict[tuple[int, bool], Guard] = {}
        for node in nodes.values():  # in order, so that a long chain of checks is no deep recursion
            if node.op == "=" and node.meaning is not None:
                self.implied(node, True)
        for root, test in roots:
            self._use(root, ALWAYS if test is None else self.implied(test, True), True)
        for serial, node in reversed(nodes.items()):
            exact = self.exact(serial) and node.op not in ("CHOOSE", "list")
            for arg, guard in self._uses(node, self.of[serial]):
                if type(arg) is Node:
                    self._use(arg, guard, exact)

    def exact(self, serial: int) -> bool:
        return self._least.get(serial) == self.of[serial].bit_count()

    def _use(self, node: Node, guard: Guard, exact: bool) -> None:
        if (before := self.of.setdefault(node.serial, guard)) is not guard:
            self.of[node.serial] = before & guard
        if exact:
            size = guard.bit_count()
            self._least[node.serial] = min(size, self._least.get(node.serial, size))

    def _uses(self, node: Node, guard: Guard) -> Iterator[tuple[Any, Guard]]:
        for place, arg in enumerate(node.args):
            branch = place and node.op == "IF" and type(arg) is Node
            yield arg, guard | self.implied(node.args[0], place == 1) if branch else guard

    def implied(self, test: Any, holds: bool) -> Guard:
        """What is known where the test holds, or where it does not."""
        if type(test) is not Node:
            return ALWAYS
        if (key := (test.serial, holds)) not in self._implied:
            op, parts = test.op, tuple[Any, ...]()
            if op in ("NOT", "step", "given"):
                return self.implied(test.args[0], holds != (op == "NOT"))
            if op == ("AND" if holds else "OR"):
                parts = test.args
            elif holds and op == "IF" and test.args[2] is False:
                parts = test.args[:2]
            elif holds and op == "=":  # a check that passes follows one that passed
                parts = (test.meaning,)
            known = ALWAYS
            if not holds and op == "IF" and test.args[2] is True:  # a check within `flow.when`
                known = self.implied(test.args[0], True)
            for part in parts:
                known |= self.implied(part, holds)
            self._implied[key] = known | 1 << len(self.conditions)
            self.conditions.append((test, holds))
        return self._implied[key]
