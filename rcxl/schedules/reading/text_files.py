"""A delimited text file as blocks of rows, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pandas

from rcxl.core.errors import InputError
from rcxl.schedules.reading.cells import Array, Cells
from rcxl.schedules.reading.finding import Block, Grid, stripped
from rcxl.schedules.reading.headers import Aliases, known_names
from rcxl.schedules.reading.numbers import shown_mark
from rcxl.schedules.reading.sap_text import SapText, is_sap_text, read_sap_text
from rcxl.schedules.reading.tables import check_size

_FEW, _MANY = 2**16, 2**22
"""Bytes in a block: few while the rows may be titles or headers, and many once they are not."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]
_WORD = re.compile(r"[^\d\s.+-]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def _marked_encoding(data: bytes) -> str | None:
    start = data[:400]
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    if start.count(0) > len(start) / 4:  # UTF-16 with no mark
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _guessed(data: bytes) -> tuple[str, str]:
    """Text that is not UTF-8 throughout, and what it was taken to be."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    runs = re.search("[\udc80-\udcff]{3}|[\udc80-\udcff]{2}.?[\udc80-\udcff]{2}", text)
    if not runs and len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        mended = _STRAY_BYTE.sub(
            lambda found: bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace"), text
        )
        return mended, "UTF-8 with some cp1252"
    page = "cp1252"  # accents and Ø come singly, and too few of them mislead a detector
    if runs:
        from charset_normalizer import from_bytes

        sample = b"\n".join(islice((x for x in data.splitlines() if not x.isascii()), 2000))
        best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        page = best.encoding if best else page
    return data.decode(page, "replace"), page


def _decoded(data: bytes, encoding: str | None, notes: list[str]) -> str:
    stated = _marked_encoding(data) or encoding
    try:
        return data.decode(stated or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not an encoding, such as cp1252 or gbk") from None
    except UnicodeError as error:
        if stated and stated != "utf-8-sig":
            raise InputError(f"it is not {stated} text: {error}") from None
    text, guess = _guessed(data.removeprefix(codecs.BOM_UTF8))
    notes.append(
        f"The text is not UTF-8, and was read as {guess}. If names look wrong, give --encoding."
    )
    return text


def _as_utf8(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    if encoding or _marked_encoding(data) or not data.isascii():
        data = _decoded(data, encoding, notes).encode("utf-8", "replace")
    return data.replace(b"\0", b"").rstrip(b"\x1a")


def _separator(start: str, aliases: Aliases) -> str:
    """The one that splits some line near the top into the most column names."""
    lines = [line.replace('"', "") for line in start.splitlines()[:100]]

    def names(separator: str) -> int:
        rows = (line.split(separator) for line in lines if separator in line)
        return max((known_names(filter(_WORD.search, row), aliases) for row in rows), default=0)

    return max("\t;,|", key=lambda each: (names(each), lines[0].count(each) if lines else 0))


def _count(data: bytes, character: str) -> int:
    """Several times as fast as `bytes.count`, for a character that is common."""
    codes, step = np.frombuffer(data, dtype=np.uint8), 2**18
    parts = (codes[start : start + step] for start in range(0, len(codes), step))
    return sum(int(np.count_nonzero(part == ord(character))) for part in parts)


def _cells(column: Any) -> Cells:
    if column.dtype.kind == "f":
        return Cells(column.to_numpy())
    return Cells(column.array.codes, [*map(stripped, column.array.categories.tolist()), None])


class _Reader:
    def __init__(self, data: bytes, separator: str) -> None:
        self.data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
        self.separator, self.line, self.size = separator, 1, _FEW
        self.stream = io.BytesIO(self.data)
        if len(data) > _MANY:
            # Once glibc has freed a buffer this large, it reuses smaller ones. Otherwise each
            # block's come afresh from the system, which is a third of the time to parse it.
            np.empty(7 * _MANY, dtype=np.uint8)

    def _rows(self, lines: Iterator[str]) -> Any:
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True)

    def _quoted(self, lines: list[str]) -> tuple[Array, Array]:
        """Each row's line and length. A cell may run on, and its lines are added to `lines`."""

        def all_lines() -> Iterator[str]:
            yield from lines[:]
            for line in self.stream:
                lines.append(line.decode())
                yield lines[-1]

        reader, starts, lengths, done = self._rows(all_lines()), [], [], 0
        try:
            while done < len(lines):
                row = next(reader)
                if reader.line_num > done + 1 or (row and "\n" in row[-1]):
                    # A line break within a cell is allowed, unless whole rows have gone into it.
                    inside = (each for cell in row for each in cell.split("\n")[1:])
                    if any(each.count(self.separator) >= max(4, len(row) - 1) for each in inside):
                        raise self._open_quote(done)
                starts.append(done)
                lengths.append(len(row))
                done = reader.line_num
        except csv.Error:
            raise self._open_quote(done) from None
        return np.array(starts), np.array(lengths)

    def _open_quote(self, place: int) -> InputError:
        return InputError(f'line {self.line + place} opens a quote (") and does not close it')

    def _lengths(self, text: bytes) -> Array:
        """Each line's number of cells, where none is in quotes."""
        codes = np.frombuffer(text, dtype=np.uint8)
        starts = np.append(0, np.flatnonzero(codes[:-1] == ord("\n")) + 1)
        short = np.diff(starts, append=len(text)).max() < 256  # then a byte holds the sum: quicker
        separators = (codes == ord(self.separator)).view(np.uint8)
        return np.add.reduceat(separators, starts, dtype=np.uint8 if short else int).astype(int) + 1

    def _parsed(self, text: bytes, width: int, numeric: Sequence[int], mark: str) -> list[Cells]:
        """A first row of words keeps pandas from taking marks such as 007 for numbers."""
        first = self.separator.join("0" if place in numeric else "x" for place in range(width))
        frame = pandas.read_csv(
            io.BytesIO(f"{first}\n".encode() + text),
            sep=self.separator,
            header=None,
            names=range(width),
            index_col=False,
            dtype=dict.fromkeys(range(width), "category") | dict.fromkeys(numeric, float),
            decimal=mark or ".",
            keep_default_na=False,
            na_values=[""],
            skipinitialspace=True,
            skip_blank_lines=False,
            low_memory=False,
        )
        return [_cells(column)[1:] for _, column in frame.items()]

    def read(self, numeric: Sequence[int]) -> Block | None:
        """pandas reads a column as numbers only where its cells show their decimal mark."""
        start = self.stream.tell()
        if not (text := self.stream.read(self.size) + self.stream.readline()):
            return None
        if b'"' in text:
            starts, lengths = self._quoted(lines := list(map(bytes.decode, io.BytesIO(text))))
            text, count = self.data[start : self.stream.tell()], len(lines)
        else:
            lengths = self._lengths(text)
            starts = np.arange(count := len(lengths))
        width = max(int(lengths.max()), 1)
        check_size(0, width * len(lengths))
        numeric = [place for place in numeric if place < width]
        sample = islice(self._rows(map(bytes.decode, io.BytesIO(text))), 64 if numeric else 0)
        cells = (row[place] for row in sample for place in numeric if place < len(row))
        mark = shown_mark(cells, self.separator)
        try:
            columns = self._parsed(text, width, numeric if mark else (), mark)
        except pandas.errors.ParserError:
            raise self._open_quote(starts[-1]) from None
        except ValueError:  # there is text among the numbers
            if self.size > _FEW:
                self.stream.seek(start)
                self.size = _FEW
                return self.read(numeric)
            columns, mark = self._parsed(text, width, (), ""), ""
        block = Block(self.line + starts, columns, lengths, mark)
        self.line += count
        self.size = min(8 * self.size, _MANY) if mark else _FEW
        return block


def _sap_grid(name: str, sap: SapText) -> Grid:
    """Its rows are read as any others are, and keep the numbers of their own lines."""
    csv.writer(stream := io.StringIO(), delimiter="\t").writerows(row for _, row in sap.rows)
    reader, lines = _Reader(stream.getvalue().encode(), "\t"), np.array([n for n, _ in sap.rows])

    def read(numeric: Sequence[int]) -> Block | None:
        block = reader.read(numeric)
        return block and block._replace(lines=lines[block.lines - 1])

    return Grid(name, read, "\t", sap.units)


def read_text(
    data: bytes, name: str, encoding: str | None, aliases: Aliases, notes: list[str]
) -> Grid:
    data = _as_utf8(data, encoding, notes)
    separator = _separator(start := data[:50_000].decode("utf-8", "ignore"), aliases)
    check_size(_count(data, "\n") or _count(data, "\r"), _count(data, separator))
    if is_sap_text(start):
        return _sap_grid(name, read_sap_text(data.decode()))
    return Grid(name, _Reader(data, separator).read, separator)
