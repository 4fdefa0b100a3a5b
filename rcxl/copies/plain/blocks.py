"""The calls of a workbook, each held once, with the values that its arguments have today."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from rcxl.copies.plain import members
from rcxl.copies.plain.sources import Source
from rcxl.copies.plain.tracing import Fixed, Live, Signature, Texts
from rcxl.copies.plain.uses import Given, Parts, Use, sheet_prefix
from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import Unwritable
from rcxl.functions.members import AnyMember
from rcxl.inputs.edition import read_code
from rcxl.inputs.kinds import Choice, Count, Flag, Kind, Number, Offset, Steel
from rcxl.inputs.ranges import REQUIRED, Argument, CellError
from rcxl.recalc.calculation import Calculation
from rcxl.recalc.rewriting.pieces import Node, parse
from rcxl.recalc.rewriting.signatures import roles
from rcxl.xlsx.addresses import Cell, Movable, cell_name
from rcxl.xlsx.book import Name, Sheet
from rcxl.xlsx.references import Range, Uncomputable, resolve

MOST_ELEMENTS = 100_000
_LITERAL = re.compile(r'"((?:[^"]|"")*)"|(TRUE|FALSE)|([-+]?[\d.]+(?:E[-+]?\d+)?)', re.IGNORECASE)
_ONE_OPERAND = re.compile(r"""(?:'(?:[^']|'')*'|[\w.]+)!?[\w.$:\\]*(?:\[.*\])?""")

Formula: TypeAlias = "list[str | Reference]"

Watched: TypeAlias = Sequence[tuple[Formula, Any]]
"""Each argument that can change, with its Source or the array of them."""


class Site(NamedTuple):
    """A formula's first cell, and how many rows it fills. A defined name has no cell."""

    sheet: Sheet
    at: Cell | None
    rows: int
    title: str
    home: Sheet | None = None
    """The sheet, if it holds its own workings."""


@dataclass(eq=False)
class Block:
    """The workings of one call with single values. In a `table`, they are one row of it."""

    signature: Signature
    inputs: list[Source]
    args: list[Any]
    """The arguments as the engine takes them."""
    site: Site
    typed: str
    table: object = None
    cell: Cell | None = None
    """The user's cell, where a formula that is filled down asks."""
    strict: bool = False
    """Whether its results are errors when it is refused. If not, whatever reads them makes one."""
    explained: bool = False
    """Whether a formula shows the reason for its refusal."""
    watched: Watched = ()


@dataclass(eq=False)
class Spread:
    """A call with ranges: a block for each element, and which of its inputs may blank it out."""

    shape: tuple[int, ...]
    blocks: list[Block] = field(default_factory=list)
    blanking: list[int] = field(default_factory=list)
    watched: Watched = ()


class Reference(NamedTuple):
    """What stands in the place of a call."""

    target: Block | Spread
    use: Use
    nested: bool


class Collector:
    def __init__(self, calculation: Calculation) -> None:
        self.calculation, self.book = calculation, calculation.book
        self.calls: dict[tuple[Any, ...], Block | Spread] = {}
        self._values: dict[str, Any] = {}
        self._range = cache(self._named_cells)
        self._bars: set[str] = set()
        self._texts: dict[tuple[str, str], set[str]] = {}
        self.texts = Texts(self._bars, self._texts)

    def blocks(self) -> Iterator[Block]:
        for each in self.calls.values():
            yield from each.blocks if isinstance(each, Spread) else [each]

    def formula(self, parts: Parts, site: Site, down: int, nested: bool = False) -> Formula:
        """The formula as it reads that many rows below the site's first."""
        return [
            each.moved(down)
            if isinstance(each, Movable)
            else self._reference(each, site, down, nested)
            for each in parts
        ]

    def _reference(self, use: Use, site: Site, down: int, nested: bool) -> Reference:
        target = self._target(use, site, down)
        if isinstance(target, Block) and isinstance(use.function, AnyMember):
            use = members.for_member(use, target.signature.function)
        return Reference(target, use, nested)

    def _target(self, use: Use, site: Site, down: int) -> Block | Spread:
        texts = [each.source.moved(down) for each in use.args]
        cell = (site.at[0] + down, site.at[1]) if site.at else None
        moves = site.rows > 1 and any(each.source.moves_down for each in use.args)
        in_row = moves and use.takes_one_cell
        same = (text if '"' in text else text.replace("$", "").upper() for text in texts)
        key = (site.home, use.function.name, *same, cell[0] if in_row and cell else None)
        if (found := self.calls.get(key)) is None:
            typed = [each.typed.moved(down) for each in use.args]
            given = zip(use.args, texts, typed, strict=True)
            grids = [self._sources(*each, use, site, down) for each in given]
            found = self._call(use, grids, site, f"{use.function.excel_name}({', '.join(typed)})")
            if isinstance(found, Block) and in_row:
                found.table, found.cell = id(use), cell
            elif isinstance(found, Block) and cell:
                title = site.sheet.label(cell_name(cell))
                found.site = site._replace(at=cell, title=title)
            found.watched = [
                (
                    grid.formula
                    if type(grid) is Source
                    else self.formula(each.parts, site, down, True),
                    grid,
                )
                for each, grid in zip(use.args, grids, strict=False)
                if not site.home and _can_change(grid)
            ]
            self.calls[key] = found
        if isinstance(found, Block) and use.strict and use.takes_one_cell:
            found.strict |= not use.function.spills and use.pick != "reason"
        if isinstance(found, Block):
            found.explained |= use.pick == "reason"
        return found

    def _call(self, use: Use, grids: list[Any], site: Site, typed: str) -> Block | Spread:
        arguments = use.function.arguments
        grids += [None] * (len(arguments) - len(grids))
        if isinstance(use.function, AnyMember):
            function, sources = members.bound(use.function, grids)
            return self._block(use._replace(function=function), sources, site, typed)
        pairs = list(zip(arguments, grids, strict=True))
        ranges = [grid for each, grid in pairs if type(grid) is np.ndarray and not each.whole]
        if not ranges:
            return self._block(use, grids, site, typed)
        if use.function.spills or use.pick == "reason":
            raise Unwritable(f"{use.function.excel_name} is given ranges: call it for each row")
        try:
            spread = Spread(np.broadcast_shapes(*(grid.shape for grid in ranges)))
        except ValueError:
            raise Unwritable("its ranges differ in size") from None
        for at in np.ndindex(spread.shape):
            row = [
                np.broadcast_to(grid, spread.shape)[at]
                if type(grid) is np.ndarray and not each.whole
                else grid
                for each, grid in pairs
            ]
            spread.blocks.append(block := self._block(use, row, site, typed))
            block.table = spread
        ranged = [type(grid) is np.ndarray and not each.whole for each, grid in pairs]
        if any(
            a.default is REQUIRED for a, is_range in zip(arguments, ranged, strict=True) if is_range
        ):
            cells = [each.cells if isinstance(each, Live) else 0 for each in block.signature[-1]]
            spread.blanking = [sum(cells[:at]) for at, is_range in enumerate(ranged) if is_range]
        return spread

    def _block(self, use: Use, given: Sequence[Any], site: Site, typed: str) -> Block:
        function, shapes, inputs, args = use.function, list[Fixed | Live](), [], list[Any]()
        for argument, each in zip(function.arguments, given, strict=True):
            if each is None and argument.default is not REQUIRED:
                args.append(None)
                shapes.append(Fixed(None))
                continue
            listed = each.ravel().tolist() if type(each) is np.ndarray else [each] * bool(each)
            values = [source.value for source in listed]
            args.append([values] if len(values) > 1 else values[0] if values else None)
            if not listed:
                listed = [Source(['""'], None, "", literal=True)]
            if listed[0].literal and _is_fixed(argument, values):
                shapes.append(Fixed(args[-1]))
                continue
            shapes.append(Live(len(listed)))
            inputs += listed
            self._note_texts(function.name, argument, listed)
        spelling = None if function.code_at is None else args[function.code_at]
        try:
            code = read_code(spelling)
        except InputError as error:
            reason = f"code is {spelling.value}" if isinstance(spelling, CellError) else error
            raise Unwritable(f"a plain copy is written for one edition, and {reason}") from None
        return Block(
            Signature(function, code, spelling or "", tuple(shapes)), inputs, args, site, typed
        )

    def _note_texts(self, function: str, argument: Argument, sources: list[Source]) -> None:
        texts = {each.value for each in sources if type(each.value) is str and each.value.strip()}
        kind = argument.kind
        if texts and (isinstance(kind, Steel) or not isinstance(kind, Number | Choice | Flag)):
            self._bars |= texts
        if not isinstance(kind, Number):
            return
        # A short length needs its unit, so a formula that gives empty text today may give one.
        short = isinstance(kind, Offset) or kind.least_bare
        if texts or "&" in sources[0].typed or (short and any(x.value == "" for x in sources)):
            self._texts.setdefault((function, argument.name), set()).update(texts)

    def _named_cells(self, text: str) -> Range | None:
        """The cells that the text names, if it is an address or a name for one."""
        found: Any = Name("", text, None)
        try:
            while isinstance(found, Name) and _ONE_OPERAND.fullmatch(found.formula):
                found = resolve(self.book, found.formula, found.sheet or self.book.first, (1, 1))
        except Uncomputable:
            return None
        return found[0] if type(found) is list and len(found) == 1 else None

    def _sources(self, given: Given, text: str, typed: str, use: Use, site: Site, down: int) -> Any:
        """None if the argument is left out, a Source, or an array of them."""
        if not text:
            return None
        if literal := _LITERAL.fullmatch(text):
            words, truth, digits = literal.groups()
            value = (
                float(digits)
                if digits
                else truth.upper() == "TRUE"
                if truth
                else words.replace('""', '"')
            )
            return Source([text], value, typed, literal=True)
        formula = self.formula(given.parts, site, down, nested=True)
        if cells := self._range(text):
            if cells.area.shape == (1, 1):
                return Source(formula, self.calculation.value(cells.sheet, cells.area[:2]), typed)
            return self._elements(formula, typed, cells, use)
        if not (use.array or down) and self._intersects(parse(text), False):
            raise Unwritable(f"{typed} takes one cell of a range by its own place: name that cell")
        if text not in self._values:
            self._values[text] = self.calculation.evaluate(text, site.sheet)
        if type(value := self._values[text]) is list:
            return self._elements(formula, typed, value, use, self._is_constant(text))
        return Source(
            formula, value, typed, array=use.array and self._intersects(parse(text), False)
        )

    def _is_constant(self, text: str) -> bool:
        """Whether an array is written out, there or in a defined name."""
        name = self.book.name(text, None)
        return re.fullmatch(r"\{[^{}]*\}", name.formula if name else text) is not None

    def _elements(
        self, formula: Formula, typed: str, cells: Any, use: Use, constant: bool = False
    ) -> Any:
        """Each element is an error if the range has changed its size, as by an inserted row."""
        plain = isinstance(cells, Range)
        height, width = cells.area.shape if plain else (len(cells), len(cells[0]))
        if height * width > MOST_ELEMENTS:
            raise Unwritable(f"{typed} has over {MOST_ELEMENTS:,} cells")
        found = np.empty((height, width), dtype=object)
        size = ["IF(ROWS(", *formula, ")*COLUMNS(", *formula, f")={height * width},"]
        listed = any(each.whole for each in use.function.arguments)
        for row, column in np.ndindex(height, width):
            if plain:
                at = cells.area.top + row, cells.area.left + column
                value, name = self.calculation.value(cells.sheet, at), cell_name(at)
                one: Formula = [sheet_prefix(cells.sheet.name) + name]
            else:
                value, name = cells[row][column], f"INDEX({typed}, {row + 1}, {column + 1})"
                one = ["INDEX(", *formula, f",{row + 1},{column + 1})"]
            address = str(one[0]) * plain
            if not plain or (listed and not row + column):
                one = [*size, *one, ",#REF!)"]
            found[row, column] = Source(
                one, value, name, array=not plain, address=address, constant=constant
            )
        return found

    def _intersects(self, node: Node, single: bool) -> bool:
        """Whether a range stands where one value is taken, outside an array formula."""
        kind = node["node_type"]
        if kind == "Reference":
            cells = self._range(node["reference"])
            return single and cells is not None and cells.area.shape != (1, 1)
        if kind != "Function":
            sides = (node[side] for side in ("left", "right", "operand") if side in node)
            one = node.get("operator") not in (":", ",", " ", "#")
            return any(self._intersects(side, one) for side in sides)
        name, args = node["name"].upper(), node["args"]
        return any(
            self._intersects(arg, role in "vt" or name == "SINGLE" or (role == "p" and single))
            for arg, role in zip(args, roles(name, len(args)), strict=True)
            if role != "a"
        )


def _can_change(given: Any) -> bool:
    first = given.flat[0] if type(given) is np.ndarray else given
    return first is not None and not (first.literal or first.constant)


def _is_fixed(argument: Argument, values: list[Any]) -> bool:
    """A word or a count that is typed into the formula shapes the workings, and gets no cell."""
    kind = argument.kind
    if not values or not (type(kind) is Kind or isinstance(kind, Choice | Flag | Count)):
        return False
    try:
        argument.read(values[0], read_code(None))
    except InputError:
        return False
    return True
