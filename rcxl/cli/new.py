"""`rcxl new`"""

from pathlib import Path
from typing import Any, NoReturn

import click

from rcxl.cli.shared import (
    FILE,
    Refused,
    code_option,
    link_option,
    output_option,
    refuse_existing,
    refusing,
    set_option,
    typed_inputs,
)
from rcxl.cli.summary import print_problems, print_summary, print_untouched
from rcxl.inputs.edition import read_code


def _add(
    template: str,
    path: Path,
    title: str | None,
    code: str | None,
    inputs: dict[str, Any],
    plain: bool,
) -> NoReturn:
    from rcxl import templates
    from rcxl.templates.job.adding import added
    from rcxl.xlsx.package import check_writable, read_file, write_file

    if path.suffix.lower() not in (".xlsx", *[".xlsm"] * path.exists()):
        raise Refused(f"{path} should end in .xlsx, or be an .xlsm that exists")
    with refusing(path):
        check_writable(path)
        job = read_file(path) if path.exists() else None
        tab = added(template, job, title=title, code=code, inputs=inputs, plain=plain)
        write_file(path, tab.data)
    click.echo(f"{path}: added the tab {tab.book.book.first.name}, under ACI {tab.code.name}")
    for note in tab.notes:
        click.echo(f"{path}: {note}", err=True)
    print_summary(tab.book, path)
    if set(tab.given) - {"code"}:
        print_untouched(templates.untouched(template, tab.code, tab.given), path)
    print_problems(tab.book, path)
    raise SystemExit(0 if tab.book.passes else 1)


@click.command()
@click.argument("template", required=False)
@output_option("The file to write. Default: TEMPLATE.xlsx, unless that exists.")
@click.option("--into", type=FILE, metavar="JOB", help="Add it to this workbook, as a tab.")
@click.option("--name", metavar="TAB", help="With --into: the tab's name, and its Member.")
@code_option
@set_option("NAME=VALUE", "Set an input, by its defined name.")
@link_option
@click.option("--plain", is_flag=True, help="Write its plain copy, which needs no add-in.")
def new(
    template: str | None,
    output: Path | None,
    into: Path | None,
    name: str | None,
    code: str | None,
    settings: dict[str, str],
    links: dict[str, str],
    plain: bool,
) -> None:
    """Write a calculated copy of a template. With no name, list them."""
    from rcxl import templates
    from rcxl.recalc.recalculated import Recalculated
    from rcxl.xlsx.package import write_file

    if template is None and into is None:
        for each, about in templates.catalogue().items():
            click.echo(f"{each:<24}{about}")
        return
    if template is None:
        raise Refused("name the template to add: rcxl new lists them")
    if into is None and (links or name is not None):
        raise Refused(f"{'--link' if links else '--name'} is for a tab that is added with --into")
    inputs = typed_inputs(settings, links)
    if into is not None:
        if output:
            raise Refused("--into names the file to write, so leave out -o")
        _add(template, into, name, code, inputs, plain)
    path = output or Path(f"{template}.xlsx")
    if path.suffix.lower() != ".xlsx":
        raise Refused(f"{path} should end in .xlsx")
    if output is None:
        refuse_existing(path)
    with refusing():
        edition = read_code(code or settings.get("code"))
        copy = templates.plain(template, edition, inputs) if plain else None
        book = copy.result if copy else Recalculated(templates.build(template, edition), inputs)
    with refusing(path):
        write_file(path, copy.data if copy else book.to_bytes())
    for note in copy.notes if copy else ():
        click.echo(f"{path}: {note}", err=True)
    print_summary(book, path)
    if set(settings) - {"code"}:
        print_untouched(templates.untouched(template, edition, settings), path)
    print_problems(book, path)
    raise SystemExit(0 if book.passes else 1)
