"""The manual's page for a member, written from its declaration."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill
from typing import Any

from rcxl.calls.single import read_single
from rcxl.core.code import CODES, DEFAULT_CODE, NO_UNIT, REVIEWED, Clause, Unit
from rcxl.inputs.kinds import Choice
from rcxl.inputs.ranges import REQUIRED
from rcxl.members.binding import bound
from rcxl.members.declaration import Member
from rcxl.members.fields import Block, Field, Grid, Group, Result, by_units
from rcxl.members.functions import OUTCOME, example_checks

CODE = CODES[DEFAULT_CODE]
_EDITIONS = [CODES[f"318-{year % 100}"] for year in reversed(REVIEWED)]

_OPENING = """\
# {member.title}

{member.about}

This page is generated from the declaration of `{member.name}`. [Members](../members.md) explains
the functions. Where two units or values are given, the second is for the SI codes.

<img src="../pictures/{member.name}.png" width="720" alt="The sheet of {member.name}">

## Example

```pycon
>>> import rcxl
{inputs}
>>> rcxl.results("{member.name}", inputs, "{code}")["outcome"]
'OK'

```

In a worksheet, with those names in column A and their values in column B:

    =RC_CHECK("{member.name}", A1:B{count}, "{code}")

As a sheet, which opens on an example:

    rcxl new {member.name} --code {code} -o {member.name}.xlsx"""


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A column with nothing in it is left out."""
    columns = [each for each in zip(headings, *rows, strict=True) if any(each[1:])]
    head, *body = ([cell.replace("|", r"\|") for cell in row] for row in zip(*columns, strict=True))
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *body))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _unit(unit: Unit) -> str:
    return "" if unit == NO_UNIT else " or ".join(dict.fromkeys((unit.us, unit.si)))


def _clauses(clause: Clause | None) -> list[str]:
    return [code.clause(clause) if clause else "" for code in _EDITIONS]


def _lines(block: Block) -> Iterator[tuple[list[Any], str]]:
    """The entries that share a line, as a column numbered by its rows does, and their label."""
    if isinstance(block, Group):
        yield from (([entry], entry.label) for entry in block.entries)
        return
    headings, rows = zip(*block.rows, strict=True)
    for column in zip(*rows, strict=True):
        found = [(row, entry) for row, entry in zip(headings, column, strict=True) if entry]
        label = found[0][1].label
        if len({re.sub(r"_\d+$", "", entry.name) for _, entry in found}) == 1 < len(found):
            yield [entry for _, entry in found], label
        else:
            yield from (([entry], f"{row}: {label}") for row, entry in found)


def _span(names: Sequence[str]) -> str:
    return " to ".join(f"`{name}`" for name in dict.fromkeys((names[0], names[-1])))


def _default(field: Field) -> str:
    if field.default is REQUIRED:
        return "required"
    values = field.default if type(field.default) is tuple else [field.default]
    return " or ".join("blank" if each is None else str(each) for each in dict.fromkeys(values))


def _notes(field: Field) -> str:
    choices = f"One of {_listed(field.kind.words)}." if isinstance(field.kind, Choice) else ""
    return f"{choices} {field.hint}".strip()


def _input(fields: Sequence[Field], label: str) -> dict[str, str]:
    first, names = fields[0], _span([each.name for each in fields])
    known = {"name": names, "input": label, "unit": _unit(first.unit)}
    return known | {"default": _default(first), "notes": _notes(first)}


def _part(fields: Sequence[Field], label: str) -> dict[str, str]:
    return _input(fields, label) | {"default": "", "result": _span([f.used_name for f in fields])}


def _result(results: Sequence[Result], label: str) -> dict[str, str]:
    first, names = results[0], _span([each.name for each in results])
    known = {"name": names, "result": label, "unit": _unit(first.unit)}
    return known | {f"{CODE.name} clause": CODE.clause(first.clause) if first.clause else ""}


def _tables(blocks: Iterable[Block], row: Any, titled: bool = True) -> Iterator[str]:
    for block in blocks:
        rows = [row(*line) for line in _lines(block)]
        yield from [f"### {block.title}"] * titled
        yield table(list(rows[0]), [list(each.values()) for each in rows])
        yield from [block.note] if isinstance(block, Grid) and block.note else ()


def example(member: Member) -> dict[str, Any]:
    """The sheet's, without its defaults, and with at most two rows of a numbered table."""
    lines = (line for block in (*member.inputs, *member.design) for line, _ in _lines(block))
    kept = {field.name for line in lines for field in line[:2]}
    found = {name: by_units(field.example, CODE) for name, field in member.fields.items()}
    return {
        name: value
        for name, value in found.items()
        if name in kept and value not in (None, by_units(member.fields[name].default, CODE))
    }


def _opening(member: Member) -> str:
    inputs = example(member)
    pairs = (f"{name}={json.dumps(value, ensure_ascii=False)}" for name, value in inputs.items())
    unbroken = ", ".join(pair.replace(" ", "\0") for pair in pairs)
    call = fill(f">>> inputs = dict({unbroken})", 100, subsequent_indent="...     ")
    typed = call.replace("\0", " ")
    return _OPENING.format(member=member, inputs=typed, count=len(inputs), code=CODE.name)


def _loads(member: Member) -> Iterator[str]:
    if member.loads:
        forces, kinds, usual = member.loads
        yield "## Table of loads"
        yield (
            "The functions take a [table of loads](../members.md#the-table-of-loads) with these "
            f"columns. A row's `kind` is one of {_listed(kinds)}"
            + (f", and is `{usual}` if it is blank." if usual else ".")
        )
        yield from _tables([Group("", forces)], _input, titled=False)


def _results(member: Member) -> Iterator[str]:
    yield "## Results"
    yield "Besides [the verdict's](../members.md#the-verdict), which every member has:"
    unprinted = [each for block in member.results if not block.title for each in block.entries]
    summary = Group("Summary", [each for each in unprinted if each.name in member.summary])
    shown = (each for each in (*member.results, summary) if each.title and each.entries)
    yield from _tables(shown, _result)
    if member.groups:
        yield f"Each of these is Valid or Invalid, for a group of checks: {_listed(member.groups)}."


def _bullets(heading: str, lines: Sequence[str]) -> list[str]:
    return [heading, "\n".join(f"- {line[0].upper()}{line[1:]}" for line in lines)] if lines else []


def page(member: Member) -> str:
    checks = [
        [f"`{key}`", each.title, *_clauses(each.clause)]
        for key, each in example_checks(member).items()
    ]
    function, cells, _ = bound(member, OUTCOME, CODE, example(member))
    conditional = function.body(*read_single(function, cells, CODE)).not_checked
    design = [
        "## Design",
        "A part that is left blank is designed. Its result has the value that was checked.",
        *_tables(member.design, _part, titled=len(member.design) > 1),
    ]
    blocks = [
        _opening(member),
        "## Inputs",
        *_tables(member.inputs, _input),
        *(design if member.design else ()),
        *_loads(member),
        "## Checks",
        table(["key", "check", *(code.name for code in _EDITIONS)], checks),
        *_results(member),
        *_bullets("## Assumptions", [*filter(None, [member.signs]), *member.assumptions]),
        *_bullets("## Not checked", member.not_checked),
        *_bullets(
            "`not_checked` also names these, where the inputs call for them:", [*conditional]
        ),
    ]
    return "\n\n".join(blocks) + "\n"
