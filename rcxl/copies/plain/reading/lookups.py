"""Worksheet functions of text as Nodes, and looking text up in a table."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import ANY, NUMBER, TEXT, TRUTH, Node, common, kind_of, make, sign_of
from rcxl.core.nodes.logic import both, choice
from rcxl.core.ops import Values

_KINDS = dict.fromkeys(("LEFT", "LOWER", "MID", "REPT", "SUBSTITUTE", "TRIM", "&"), TEXT)
_KINDS |= dict.fromkeys(("EXACT", "ISLOGICAL", "ISNUMBER", "ISTEXT", "=", "<>"), TRUTH)
_WIDTH = 99


class Reading(NamedTuple):
    """An argument's value, which means nothing unless `ok`."""

    value: Any
    ok: Values
    wanted: str
    """What it should be, in words."""


@dataclass(frozen=True)
class Column:
    """Constants that a formula reads as a range. A table's title tells it from any other."""

    table: str
    heading: str
    values: tuple[Any, ...] = field(repr=False)


def call(name: str, *args: Any, **facts: Any) -> Node:
    return make(name, *args, kind=_KINDS.get(name, NUMBER), **facts)


def tried(name: str, *args: Any) -> Node:
    """A call that fails on some text, and is meant for `otherwise` or ISNUMBER."""
    return call(name, *args, inline=True)


def otherwise(attempt: Node, instead: Any) -> Node:
    return make("IFERROR", attempt, instead, kind=NUMBER if kind_of(instead) == NUMBER else ANY)


def part(value: Values) -> Values:
    """The value, in a cell of its own."""
    return make("part", value, kind=value.kind, sign=value.sign) if type(value) is Node else value


def lowered(text: Values) -> Node:
    """In Turkish, a capital I becomes one with no dot."""
    return call("SUBSTITUTE", call("LOWER", text), "\N{LATIN SMALL LETTER DOTLESS I}", "i")


def tidied(raw: Node) -> Node:
    """A cell's text in lower case, with single spaces. TRUE is "true" in any language."""
    text = make("IF", call("ISLOGICAL", raw), choice(raw, "true", "false"), raw, kind=ANY)
    return part(lowered(call("TRIM", text)))


def squashed(text: Node) -> Node:
    for gap in " -_":
        text = call("SUBSTITUTE", text, gap, "")
    return part(text)


def pieces(text: Node, sign: str, most: int) -> tuple[list[Node], Node, Node]:
    """The pieces between the signs, how many there are, and whether those are all."""
    count = part(call("LEN", text) - call("LEN", call("SUBSTITUTE", text, sign, "")) + 1)
    spread = call("SUBSTITUTE", text, sign, call("REPT", " ", _WIDTH), inline=True)
    found = [call("TRIM", call("MID", spread, 1 + n * _WIDTH, _WIDTH)) for n in range(most)]
    return list(map(part, found)), count, both(count <= most, call("LEN", text) < _WIDTH)


def readable(texts: Iterable[str], read: Callable[[str], Any]) -> dict[str, Any]:
    """What the engine makes of each text that it can read."""
    found = {}
    for text in texts:
        with suppress(InputError):
            found[" ".join(text.lower().split())] = read(text)
    return found


class Lookup:
    """A table of texts. Its first row is for any that it lacks, so that a look-up never fails."""

    def __init__(self, title: str, meanings: Mapping[str, Any]) -> None:
        self.title, self.meanings = title, meanings
        self._keys = Column(title, "text", ("(other)", *meanings))

    def row(self, text: Node) -> Node:
        """Above 1 if the text is there. MATCH alone would take * and ? for wildcards."""
        place = tried("MATCH", text, self._keys, 0)
        same = tried("EXACT", tried("INDEX", self._keys, place), text)
        return part(otherwise(tried("IF", same, place, 1), 1))

    def value(self, row: Values, heading: str, other: Any, of: Callable[[Any], Any]) -> Node:
        values = other, *map(of, self.meanings.values())
        return entry(Column(self.title, heading, values), row)


def entry(column: Column, row: Values) -> Any:
    if type(row) is not Node:
        return column.values[int(row) - 1]
    kind = common(set(map(kind_of, column.values)))
    return make("INDEX", column, row, kind=kind, sign=min(map(sign_of, column.values)))
