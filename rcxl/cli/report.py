"""`rcxl report`"""

from functools import partial
from pathlib import Path

import click

from rcxl.cli.shared import FILE, Refused, output_option, refusing
from rcxl.cli.summary import print_notes, print_problems, print_verdicts
from rcxl.steps.notation import counted


@click.command()
@click.argument("books", metavar="BOOK...", nargs=-1, required=True, type=FILE)
@output_option("A .pdf or an .html file. Default, for one BOOK: its name, as .pdf.")
@click.option("--cells", is_flag=True, help="Audit every cell and call, by its address.")
@click.option(
    "--member",
    "marks",
    metavar="MARK",
    multiple=True,
    help='Only this member, in full: its mark, or its story and mark, as in "Roof B1". Repeatable.',
)
def report(
    books: tuple[Path, ...], output: Path | None, cells: bool, marks: tuple[str, ...]
) -> None:
    """Write the calculations of one workbook, or a package of several. No BOOK is changed."""
    from rcxl.recalc.recalculated import Recalculated
    from rcxl.report.document import document, members
    from rcxl.report.pages.html import to_html
    from rcxl.report.pages.pdf import to_pdf
    from rcxl.xlsx.package import check_writable, read_file, write_file

    if len(books) > 1 and output is None:
        raise Refused("name the package of several workbooks with -o")
    if marks and (cells or len(books) > 1):
        raise Refused("--member takes one BOOK, and does not go with --cells")
    done = []
    for path in books:
        with refusing(path):
            done.append((path, Recalculated(read_file(path), record=True)))
    output = output or books[0].with_suffix(".pdf")
    kind = output.suffix.lower()
    if kind not in (".pdf", ".html", ".htm") or output.resolve() in map(Path.resolve, books):
        raise Refused(f"{output} should be a new file that ends in .pdf or .html")
    with refusing(output):
        check_writable(output)
    parts = []
    for path, book in done:
        with refusing(path):
            parts += members(book, path, cells, marks)
    with refusing(output):
        made, warn = document(parts, cells), partial(click.echo, err=True)
        write_file(output, to_pdf(made, warn) if kind == ".pdf" else to_html(made))
    click.echo(f"{output}: {counted(len(parts), 'audit' if cells else 'calculation')}")
    for path, book in done:
        print_verdicts(book)
        print_notes(book, path)
        print_problems(book, path)
    sound = all(book.passes for _, book in done)
    failing = [each for each in parts if each.passes is False]
    for each in failing * sound:
        where = ": ".join(filter(None, map(each.block.get, ("workbook", "member"))))
        click.echo(f"{where}: a check fails: {each.governs}", err=True)
    raise SystemExit(0 if sound and not failing else 1)
