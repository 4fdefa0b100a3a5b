"""Refusing a workbook whose workings would be too large, before it is calculated."""

import re
from collections import Counter
from contextlib import suppress

from rcxl.copies.plain.planning.plan import Plan
from rcxl.copies.plain.tracing import Fixed, Live, Signature, Texts, Traced
from rcxl.copies.plain.uses import SEARCHES
from rcxl.core.code import CODES, DEFAULT_CODE
from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import Unwritable
from rcxl.functions.members import AnyMember
from rcxl.registry.declared import find
from rcxl.xlsx.book import Book

MOST_CELLS = 2_000_000
_INNERMOST = re.compile(r"\b(RC_\w+)\(([^()]*)\)", re.IGNORECASE)
_MANY = 50
"""Fewer calls of a function are not worth an estimate."""


def _cells(name: str, arguments: str) -> int:
    """Of one call. Text that is written in it is taken for the default, which costs no more."""
    if (function := find(name)) is None or isinstance(function, AnyMember):
        return 0
    if function.excel_name in SEARCHES or any(each.whole for each in function.arguments):
        return 0
    given = [each.strip() for each in re.sub(r'"[^"]*"', '"', arguments).split(",")]
    shapes = tuple(
        Live()
        if at < function.least_arguments or given[at : at + 1] not in ([], [""], ['"'])
        else Fixed(None)
        for at in range(len(function.arguments))
    )
    code = CODES[DEFAULT_CODE]
    with suppress(Unwritable, InputError):
        return len(Plan(Traced(Signature(function, code, code.name, shapes), Texts((), {}))).lines)
    return 0


def refuse_if_too_large(book: Book) -> None:
    """It counts the distinct calls that have no bracket within them, and so errs low."""
    counts, first, total = Counter[str](), dict[str, str](), 0
    for sheet in book.sheets.values():
        for name, arguments in set(_INNERMOST.findall("\n".join(sheet.formulas.values()))):
            counts[name.upper()] += 1
            first[name.upper()] = min(arguments, first.get(name.upper(), arguments), key=len)
    for name, count in counts.most_common():
        total += count * _cells(name, first[name]) if count >= _MANY else 0
        if total > MOST_CELLS:
            raise InputError(
                f"its {count:,} calls of {name} cannot be written out: the workings would pass "
                f"{MOST_CELLS:,} cells. Copy part of it, or use rcxl freeze"
            )
