"""`rcxl schedule`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from rcxl.cli.shared import (
    FILE,
    Refused,
    code_option,
    output_option,
    refuse_existing,
    refusing,
    set_option,
)

if TYPE_CHECKING:
    from rcxl.schedules.design.calculation import Schedules


def _target(file: Path, output: Path | None, inputs: tuple[Path, ...]) -> Path:
    path = output or file.parent / f"{file.stem}-schedule.xlsx"
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise Refused(f"{path} should end in .csv or .xlsx")
    if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
        raise Refused(f"{path} is the input, and is never written over: name another file")
    if output is None:
        refuse_existing(path)
    return path


def _printable(line: str) -> str:
    return "".join(each if each.isprintable() else " " for each in line).rstrip()


def _print_summary(done: "Schedules", path: Path, log: bool) -> None:
    from rcxl.schedules.writing import terminal

    for line in terminal.summary(done, str(path), whole=log):
        click.echo(_printable(line))
    for line in terminal.errors(done, whole=log):
        click.echo(_printable(line), err=True)


def _pairs(option: str, form: str, given: tuple[str, ...], last: bool) -> list[tuple[str, str]]:
    """Split at the `last` sign, or else the first, so that a user's own name may hold one."""
    pairs = [(each.rpartition if last else each.partition)("=") for each in given]
    for each, (name, _, value) in zip(given, pairs, strict=True):
        if not (name.strip() and value.strip()):
            raise Refused(f"{option} {each} should be {form}")
    return [(name, value) for name, _, value in pairs]


@click.command()
@click.argument("file", type=FILE)
@output_option("A .csv or .xlsx file. Default: FILE-schedule.xlsx, unless that exists.")
@code_option
@set_option("COLUMN=VALUE", "Supply a value for the rows that have none.")
@click.option(
    "--sections", multiple=True, type=FILE, metavar="FILE", help="A table of sections to join."
)
@click.option("--table", metavar="NAME", help="Take only this table of forces.")
@click.option(
    "--case",
    "cases",
    multiple=True,
    metavar="NAME=KIND",
    help="Say that a load case is D, L, Lr, S, R, W or E, is factored already, or is to skip.",
)
@click.option(
    "--column", "columns", multiple=True, metavar="FIELD=HEADER", help="Read a column as a field."
)
@click.option(
    "--units", metavar="FORCE,LENGTH", help="The units of a table that has none, such as tonf,m."
)
@click.option(
    "--leave-out",
    multiple=True,
    metavar="KIND",
    help="Accept that these are not designed: piers, spandrels, shells, strips, footings, or "
    "missing-cases for the cases that only some members have.",
)
@click.option("--building", is_flag=True, help="Lay out even one table as a building's workbook.")
@click.option(
    "--member", metavar="NAME", help="Take each row as this member, under its inputs' names."
)
@click.option("--encoding", metavar="NAME", help="The code page of text that is not Unicode.")
@click.option("--log", is_flag=True, help="Print every note, with the joins and the defaults.")
def schedule(
    file: Path,
    output: Path | None,
    code: str | None,
    settings: dict[str, str],
    sections: tuple[Path, ...],
    table: str | None,
    cases: tuple[str, ...],
    columns: tuple[str, ...],
    units: str | None,
    leave_out: tuple[str, ...],
    building: bool,
    member: str | None,
    encoding: str | None,
    log: bool,
) -> None:
    """Design or check a table of beams or columns, or a whole building from its analysis export.

    \b
    Beams:    mark, b, h, fc, fy, Mu, and optionally Vu, Tu, Pu, bf, hf, cover,
              stirrup, bar. A row that gives bars is checked.
    Columns:  mark, b, h, fc, fy, Pu, Mux, Muy, and optionally bars.
    Footings: a table of reactions, and --set qa=...
    Any member, such as a corbel: its inputs, and --member corbel.
    """
    from rcxl.members import catalog
    from rcxl.schedules import member_tables, progress
    from rcxl.schedules.design.load_cases import stated_kinds
    from rcxl.schedules.reading.files import read_tables, unlabeled_tables
    from rcxl.schedules.reading.labelling import aliases_from, refuse_unused
    from rcxl.schedules.scheduling import Request, calculate
    from rcxl.schedules.writing import layout, verdict
    from rcxl.xlsx.package import check_writable, write_file

    path, notes = _target(file, output, (file, *sections)), list[str]()
    workbook, others = path.suffix.lower() == ".xlsx", []
    if building and not workbook:
        raise Refused(f"--building needs a workbook, and {path} holds one table")
    if member and (sections or cases or building or leave_out):
        raise Refused(
            "--member takes a table of inputs, with no --sections, --case, --leave-out or "
            "--building"
        )
    if member and units:
        raise Refused("--member takes no --units: put each unit in its header, as in Vu (kN)")
    with refusing():
        kinds = stated_kinds(_pairs("--case", "NAME=KIND", cases, last=True))
        named = _pairs("--column", "FIELD=HEADER", columns, last=False)
        headers = member_tables.Headers(catalog.find(member), named) if member else None
        aliases = aliases_from(named) if headers is None else headers
    with refusing(path):
        check_writable(path)
    with refusing(file):
        tables = (unlabeled_tables if member else read_tables)(file, encoding, aliases, notes)
    for each in sections:
        with refusing(each):
            others += read_tables(each, encoding, aliases, notes)
    with refusing(file), progress.shown():
        if headers is None:
            refuse_unused(aliases, [*tables, *others])
            request = Request(code, settings, kinds, table, workbook, building, units, leave_out)
            done = calculate(tables, others, request)
        else:
            done = member_tables.calculate(tables, headers, code, settings, table)
        done = done._replace(notes=notes + done.notes)
        if workbook:
            from rcxl.schedules.writing.live_workbook import workbook_bytes

            data = workbook_bytes(done)
        else:
            data = layout.csv_bytes(done)
    with refusing(path):
        write_file(path, data)
    _print_summary(done, path, log)
    raise SystemExit(0 if verdict.word(done) == verdict.VALID else 1)
