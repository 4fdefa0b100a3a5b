"""RC_SEL and RC_TAB as formulas. All their tables lie in one column, so that any can be chosen."""

from collections.abc import Callable
from functools import cache
from math import nan
from typing import Any

from rcxl.copies.plain.reading import lookups
from rcxl.copies.plain.reading.bars import SPELLINGS
from rcxl.copies.plain.reading.lookups import Column, Lookup, call, entry, part, tried
from rcxl.core.errors import NA, VALUE
from rcxl.core.flow import aside, kept, tabulated
from rcxl.core.nodes.arithmetic import joined
from rcxl.core.nodes.graph import ANY, Check, Node, current, known, make
from rcxl.core.nodes.logic import both, choice, either, lazily, negation
from rcxl.core.ops import Values
from rcxl.functions import tables
from rcxl.functions.catalogues import SIGNS, catalogues, matching
from rcxl.inputs.kinds import squash

_HEIGHT = max(len(table.rows) for table in catalogues().values())
_COLUMNS = {
    f"{name.lower()}|{squash(column)}": (table, place)
    for name, table in catalogues().items()
    for place, column in enumerate(table.columns)
}
_HEADINGS = Lookup("Columns of RC_TAB", _COLUMNS)


def _stacked(heading: str, value: Callable[[Any, int], Any]) -> Column:
    """A value for each cell of each column, after a stretch for a column that is not there."""
    cells = (
        value(table.rows[at][place], at + 1) if at < len(table.rows) else 0.0
        for table, place in _COLUMNS.values()
        for at in range(_HEIGHT)
    )
    return Column("Tables of RC_TAB", heading, (*[0.0] * _HEIGHT, *cells))


_VALUES = _stacked("value", lambda value, _: value)
_KEYS = _stacked("order", lambda value, at: float(at) if isinstance(value, str) else value)


@cache
def _names() -> Lookup:
    """The row that each spelling of a bar, a grade or a class means in each table."""
    found: dict[str, float] = {}
    for name, table in catalogues().items():
        texts = [row[0] for row in table.rows] + SPELLINGS * (table.columns[0] == "Bar")
        read = lookups.readable(texts, lambda text: matching(table, 0, text))  # noqa: B023
        rows = {text: table.rows.index(each[0]) + 1.0 for text, each in read.items() if each}
        found |= {f"{name.lower()}|{text}": row for text, row in rows.items()}
    return Lookup("Rows of RC_TAB", found)


def _require(ok: Values, message: str, error: str = VALUE) -> None:
    current().checks.append(Check(ok, message, {}, error))


def _node(value: Any) -> Node:
    return value if type(value) is Node else make("part", "" if value is None else value, kind=ANY)


def _column(table: Node, name: Any, argument: str, needed: Values = True) -> Node:
    row = _HEADINGS.row(part(joined(table, "|", lookups.squashed(lookups.tidied(_node(name))))))
    _require(either(negation(needed), row > 1), f"{argument} is not a column of that table")
    return row


def _tests(table: Node, by: Any, criterion: Any) -> list[Values]:
    """Whether each row meets the criterion, if there is one."""
    if by is None and criterion is None:
        return [True] * _HEIGHT
    text, tested = lookups.tidied(_node(criterion)), call("<>", _node(by), "")
    _require(call("=", tested, text != ""), "by and criterion go together: give both or neither")
    column, sign = _column(table, by, "by", tested), ""
    for each in reversed(SIGNS):
        sign = choice(call("LEFT", text, len(each)) == each, each, sign)
    rest = part(call("TRIM", call("MID", text, call("LEN", sign := part(sign)) + 1, 99)))
    typed = part(lookups.otherwise(tried("VALUE", rest), ""))
    numeric = call("ISNUMBER", _node(criterion))
    sure = either(numeric, both(call("ISNUMBER", typed), call("EXACT", call("&", typed, ""), rest)))
    is_text = _HEADINGS.value(column, "holds text", 0.0, lambda each: float(each[1] == 0)) > 0
    row = _names().row(part(joined(table, "|", rest)))
    message = "a plain copy reads a criterion such as 0.4, >=0.4 or No.6, with no wildcard"
    _require(either(negation(tested), is_text, sure), message)
    _require(either(negation(is_text), row > 1), "no row has that name. Also, " + message, NA)
    ordered = _HEADINGS.value(
        column, "has an order", 0.0, lambda each: float(each[0].columns[0] == "Bar")
    )
    _require(
        either(negation(is_text), ordered > 0, *(sign == each for each in ("", "=", "<>"))), message
    )
    number = make("IF", numeric, _node(criterion), typed)
    wanted = part(make("IF", is_text, _names().value(row, "row", 0.0, float), number))
    tests = []
    for at in tabulated("Rows of the table", range(_HEIGHT)):
        key = part(entry(_KEYS, (column - 1) * _HEIGHT + at + 1))
        meets = key == wanted
        for each, compare in SIGNS.items():
            meets = choice(sign == each, compare(key, wanted), meets)
        tests.append(part(choice(tested, meets, True)))
    return tests


def _rows(table: Values, column: Any, by: Any, criterion: Any) -> tuple[Values, list[Values]]:
    """Where the column starts among all the values, and whether each of its rows is wanted."""
    with aside("Reading the table's name and columns"):
        name = lookups.lowered(table)
        row = _column(name, column, "column")
        count = _HEADINGS.value(row, "rows", 0.0, lambda each: float(len(each[0].rows)))
        tests = [
            lazily(part(count) > at, test) for at, test in enumerate(_tests(name, by, criterion))
        ]
        _require(either(*tests), "no row of the table meets the criterion", NA)
    return (row - 1) * _HEIGHT, tests


def _sel(*args: Any) -> Any:
    if Node not in map(type, args):
        return tables.select(*args)
    start, tests = _rows(*args)
    places = (at for (at,) in kept([[at + 1.0] for at in range(_HEIGHT)], tests))
    return [choice(known(at), entry(_VALUES, start + at), nan) for at in places]


def _tab(*args: Any) -> Any:
    if Node not in map(type, args):
        return tables.select(*args)[0]
    start, tests = _rows(*args)
    first: Values = 0.0
    with aside("The first row that meets the criterion"):
        for at, test in reversed(list(enumerate(tests, 1))):
            first = choice(test, float(at), first)
        place = part(start + first)
    return entry(_VALUES, place)


BODIES: dict[str, Callable[..., Any]] = {"sel": _sel, "tab": _tab}
