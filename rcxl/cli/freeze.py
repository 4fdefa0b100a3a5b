"""`rcxl freeze`"""

from pathlib import Path

import click

from rcxl.cli.shared import FILE, output_option, read_for_copy, refusing
from rcxl.cli.summary import print_problems, print_verdicts
from rcxl.steps.notation import counted


@click.command()
@click.argument("book", type=FILE)
@output_option("The copy to write. It may not be BOOK.", required=True)
def freeze(book: Path, output: Path) -> None:
    """Write a copy for a reader who has no add-in.

    The workbook is recalculated. Each RC_ result becomes a value, with its formula kept as a note,
    and every sheet is marked as frozen.
    """
    from rcxl.copies.frozen.freezing import Frozen
    from rcxl.xlsx.package import write_file

    data = read_for_copy(book, output)
    with refusing(book):
        frozen = Frozen(data)
        copy = frozen.to_bytes()
    with refusing(output):
        write_file(output, copy)
    click.echo(f"{output}: {counted(frozen.count, 'formula')} frozen")
    for loss in frozen.losses:
        click.echo(f"{output}: {loss}", err=True)
    print_verdicts(frozen.source)
    print_problems(frozen.source, output)
    raise SystemExit(0 if frozen.source.passes else 1)
