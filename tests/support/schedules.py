"""Running `rcxl schedule` on a file's content."""

import csv
from pathlib import Path
from typing import NamedTuple

import openpyxl
from click.testing import CliRunner

from rcxl.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"


def named(source, name):
    book = openpyxl.load_workbook(source, data_only=True)
    ((sheet, area),) = book.defined_names[name].destinations
    header = [cell.value for cell in book[sheet][1]]
    rows = (row for row in book[sheet][area] if row[0].row > 1)
    return [dict(zip(header, (cell.value for cell in row), strict=False)) for row in rows]


class Run(NamedTuple):
    status: int
    said: str
    output: Path

    @property
    def rows(self):
        with self.output.open(encoding="utf-8-sig", newline="") as stream:
            return list(csv.DictReader(stream))

    def column(self, header):
        return [row[header] for row in self.rows]

    def numbers(self, header):
        return list(map(float, self.column(header)))

    def named(self, name):
        """The rows of a workbook's table, by their headers."""
        return named(self.output, name)

    @property
    def results(self):
        """Each row from its first result on."""
        start = next(p for p, name in enumerate(self.rows[0]) if name.startswith("d ("))
        return [dict(list(row.items())[start:]) for row in self.rows]


def run(folder, content, *options, code="318M-19", to=".csv", log=True):
    """`content` is text, bytes, an openpyxl workbook or a path."""
    count = len(list(folder.iterdir()))
    source, output = folder / f"in{count}.csv", folder / f"out{count}{to}"
    if isinstance(content, Path):
        source = content
    elif hasattr(content, "save"):
        content.save(source := source.with_suffix(".xlsx"))
    else:
        source.write_bytes(content.encode() if isinstance(content, str) else content)
    arguments = ["schedule", source, "-o", output, *(["--code", code] if code else []), *options]
    arguments += ["--log"] * log
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert output.exists() == (done.exit_code != 2), done.output
    return Run(done.exit_code, done.output, output)
