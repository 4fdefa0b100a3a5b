"""`rcxl recalc`"""

import json
from pathlib import Path
from typing import Any

import click

from rcxl.cli.shared import (
    FILE,
    Refused,
    link_option,
    output_option,
    refusing,
    set_option,
    typed_inputs,
)
from rcxl.cli.summary import print_notes, print_problems, print_summary
from rcxl.inputs.ranges import CellError


def _for_json(value: Any) -> Any:
    if isinstance(value, CellError):
        return value.value
    return [_for_json(each) for each in value] if isinstance(value, list) else value


@click.command()
@click.argument("books", metavar="BOOK...", nargs=-1, required=True, type=FILE)
@set_option("NAME=VALUE", "Set an input first. NAME is fc, TAB!fc, *!fc or TAB!A1.")
@link_option
@output_option("Write here, and leave BOOK as it is.")
@click.option("--json", "as_json", is_flag=True, help="Print each defined name's value as JSON.")
def recalc(
    books: tuple[Path, ...],
    settings: dict[str, str],
    links: dict[str, str],
    output: Path | None,
    as_json: bool,
) -> None:
    """Recalculate .xlsx or .xlsm workbooks, with no Excel."""
    from rcxl.recalc.recalculated import Recalculated
    from rcxl.xlsx.package import check_writable, read_file, write_file

    if len(books) > 1 and (output or as_json):
        raise Refused(f"{'-o' if output else '--json'} is for one workbook at a time")
    inputs = typed_inputs(settings, links)
    done = []
    for path in books:
        target = output or path
        with refusing(path):
            data = read_file(path)
        with refusing(target):
            check_writable(target)
        with refusing(path):
            book = Recalculated(data, inputs)
            done.append((target, book, book.to_bytes()))
        if target.suffix.lower() != path.suffix.lower():
            raise Refused(f"{target} should end in {path.suffix}, as the workbook does")
    for target, book, data in done:
        with refusing(target):
            write_file(target, data)
        if as_json:
            click.echo(json.dumps({key: _for_json(each) for key, each in book.names().items()}))
        else:
            print_summary(book, target)
        print_notes(book, target)
        print_problems(book, target)
    raise SystemExit(0 if all(book.passes for _, book, _ in done) else 1)
