"""What the commands have in common: their options, and how they refuse."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from rcxl.core.code import CODES, DEFAULT_CODE
from rcxl.core.errors import InputError

FILE = click.Path(path_type=Path, readable=False)


class Refused(click.ClickException):
    exit_code = 2


@contextmanager
def refusing(about: object = None) -> Iterator[None]:
    """Turn an InputError into one line on standard error, and status 2."""
    try:
        yield
    except InputError as error:
        raise Refused(f"{about}: {error}" if about else str(error)) from None


def refuse_existing(path: Path) -> None:
    """A file is replaced only where the user named it."""
    if path.exists():
        raise Refused(
            f"{path} exists already: name another file with -o, or this one to replace it"
        )


def read_for_copy(book: Path, output: Path) -> bytes:
    """A workbook's file, once it is known that its copy can be written."""
    from rcxl.xlsx.package import check_writable, read_file

    with refusing(book):
        data = read_file(book)
    if output.resolve().exists() and output.resolve().samefile(book):
        raise Refused(f"{output} is the workbook itself, whose formulas would be lost")
    if output.suffix.lower() != book.suffix.lower():
        raise Refused(f"{output} should end in {book.suffix}, as the workbook does")
    with refusing(output):
        check_writable(output)
    return data


def _pairs(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str]:
    pairs = {}
    for each in given:
        tab = found[0] if (found := re.match(r"\s*'(?:[^']|'')*'!", each)) else ""  # it may hold =
        name, sign, value = each.removeprefix(tab).partition("=")
        if not (sign and name.strip()):
            raise Refused(f"{option.opts[0]} {tab}{name}{sign} should be {option.metavar}")
        pairs[(tab + name).strip()] = value
    return pairs


def typed_inputs(settings: dict[str, str], links: dict[str, str]) -> dict[str, Any]:
    from rcxl.recalc.links import Link
    from rcxl.recalc.recalculated import typed_value

    if both := {*map(str.lower, settings)} & {*map(str.lower, links)}:
        raise Refused(f"{min(both)} has both --set and --link")
    with refusing():
        values = {name: typed_value(text) for name, text in settings.items()}
    return values | {name: Link(text) for name, text in links.items()}


def set_option(metavar: str, help: str) -> Callable[..., Any]:
    return click.option(
        "--set", "settings", multiple=True, metavar=metavar, help=help, callback=_pairs
    )


def output_option(help: str, required: bool = False) -> Callable[..., Any]:
    return click.option("-o", "--output", type=FILE, metavar="OUT", help=help, required=required)


link_option = click.option(
    "--link",
    "links",
    multiple=True,
    metavar="NAME=TAB!NAME",
    help="Make an input a formula that reads other tabs, as in PD=B1!RD_2.",
    callback=_pairs,
)

code_option = click.option(
    "--code", metavar="CODE", help=f"{', '.join(CODES)}. Default: {DEFAULT_CODE}."
)
