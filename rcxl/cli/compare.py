"""`rcxl compare`"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from rcxl.cli.shared import FILE, Refused, refusing, set_option, typed_inputs
from rcxl.cli.summary import print_problems, print_verdicts
from rcxl.inputs.ranges import CellError
from rcxl.steps.notation import counted, number

if TYPE_CHECKING:
    from rcxl.report.comparison import Difference


def _values(difference: "Difference") -> tuple[str, str]:
    """With figures enough to tell them apart."""

    def shown(value: Any, figures: int) -> str:
        if isinstance(value, CellError):
            return value.value
        return "blank" if value in (None, "") else " ".join(number(value, figures).split())

    pairs = [(shown(difference.old, n), shown(difference.new, n)) for n in range(4, 11)]
    return next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])


def _cause(step: "Difference") -> str:
    from rcxl.report.pages import lines

    label, (old, new) = step.label, _values(step)
    clause = lines.clause(label)
    clause += f", was {step.old_clause}" * (step.old_clause not in ("", clause))
    words = (
        f"{label.title}, {label.symbol}" if label.symbol not in ("", label.title) else label.title
    )
    return f"{words}: {old} → {new} {label.unit.us}".rstrip() + f" [{clause}]" * bool(clause)


@click.command()
@click.argument("path", metavar="BOOK", type=FILE)
@set_option("NAME=VALUE", "The change to try. NAME is fc, TAB!fc, *!fc or TAB!A1.")
def compare(path: Path, settings: dict[str, str]) -> None:
    """List what a change of inputs does to the results and the checks. Nothing is written."""
    from rcxl.recalc.rewriting.pieces import room_to_recurse
    from rcxl.report import comparison
    from rcxl.xlsx.package import read_file

    if not settings:
        raise Refused("say what to change, as in --set code=318-19")
    inputs = typed_inputs(settings, {})
    with refusing(path), room_to_recurse():
        book, changes, more = comparison.compare(read_file(path), inputs)
    tried = ", ".join(f"{name}={text}" for name, text in settings.items())
    count = len(changes) + more
    click.echo(f"{path} with {tried}: {counted(count, 'change') if count else 'nothing changes'}")
    rows = [(name, *_values(result), result.label.unit.us) for name, result, _ in changes]
    widths = [min(max(map(len, column)), 24) for column in zip(*rows, strict=True)]
    for (name, old, new, unit), (_, result, cause) in zip(rows, changes, strict=True):
        values = f"{old:>{widths[1]}} → {new:<{widths[2]}}  {unit:<{widths[3]}}"
        click.echo(f"  {name:<{widths[0]}}  {values}  {result.label.title}".rstrip())
        if cause:
            click.echo(f"      first differs at {_cause(cause)}")
    if more:
        click.echo(f"  and {more:,} more")
    print_verdicts(book)
    print_problems(book, path)
    raise SystemExit(0 if book.passes else 1)
