"""`rcxl plain`"""

import gc
from pathlib import Path

import click

from rcxl.cli.shared import FILE, output_option, read_for_copy, refusing
from rcxl.cli.summary import print_problems, print_verdicts
from rcxl.steps.notation import counted


@click.command()
@click.argument("book", type=FILE)
@output_option("The copy to write. It may not be BOOK.", required=True)
def plain(book: Path, output: Path) -> None:
    """Write a live copy that needs no add-in.

    The spreadsheet's own functions work each RC_ call step by step: in hidden rows of a template's
    tab, and otherwise on a Workings sheet. Only the edition is fixed.
    """
    from rcxl.copies.plain.converting import Plain
    from rcxl.copies.plain.estimating import refuse_if_too_large
    from rcxl.recalc.recalculated import Recalculated, no_collection
    from rcxl.xlsx.package import write_file

    data = read_for_copy(book, output)
    with refusing(book), no_collection():
        copy = Plain(Recalculated(data, before=refuse_if_too_large))
        gc.freeze()  # the process is about to end, and a search for garbage takes a tenth of it
    with refusing(output):
        write_file(output, copy.data)
    formulas, cells = counted(copy.count, "formula"), counted(copy.cells, "cell")
    click.echo(f"{output}: {formulas} written out, in {cells} of workings")
    for note in copy.notes:
        click.echo(f"{output}: {note}", err=True)
    print_verdicts(copy.result)
    print_problems(copy.result, output)
    raise SystemExit(0 if copy.result.passes else 1)
