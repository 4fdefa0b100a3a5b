"""A workbook's file, made into its plain copy."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rcxl.copies import editing
from rcxl.copies.formulas import Formulas
from rcxl.copies.plain import homes, members
from rcxl.copies.plain.blocks import Block, Collector, Formula, Reference, Site
from rcxl.copies.plain.estimating import MOST_CELLS
from rcxl.copies.plain.planning.plan import Plan
from rcxl.copies.plain.suggestions import withdrawn
from rcxl.copies.plain.tracing import Signature, Traced
from rcxl.copies.plain.uses import UseFinder, sheet_prefix, unqualified
from rcxl.copies.plain.writing.answers import Answers
from rcxl.copies.plain.writing.filling import Filling, checked
from rcxl.copies.plain.writing.forms import COLUMNS, GRIDS, LISTS, MAIN, ROWS, Form
from rcxl.copies.plain.writing.pages import Page, add_styles
from rcxl.copies.plain.writing.placing import Placing
from rcxl.copies.plain.writing.watching import Watching
from rcxl.core import VERSION
from rcxl.core.errors import InputError
from rcxl.core.nodes.graph import Unwritable
from rcxl.members.functions import function_of
from rcxl.recalc import stored
from rcxl.recalc.calculation import SPARE
from rcxl.recalc.recalculated import Recalculated, no_collection
from rcxl.xlsx.addresses import Area, Cell, Movable, cell_name
from rcxl.xlsx.arrays import wakeful
from rcxl.xlsx.book import Name, Sheet
from rcxl.xlsx.calls import calls_in
from rcxl.xlsx.draft import Draft
from rcxl.xlsx.elements import BOOK_ORDER, add, child
from rcxl.xlsx.sheet_xml import escaped

_WIDTHS = {MAIN: (40, 12, 58, 12, 9, 11, 9), ROWS: (7, 22, 16), GRIDS: (28, 13), LISTS: (16,)}
_NOTES = (
    "This is a plain copy, written by rcxl {version}: it needs no add-in, and every input is live.",
    "Only the edition is fixed, at {editions}. Changing it gives errors: it needs a new copy.",
    "Each block works one call. Its status is OK, or the reason for an error. A dash is a step "
    "that these inputs do not need.",
    "Grey rows are checks, conditions (q) and parts (t). [B12] is that cell of {aside}.",
    "TODAY() in an array formula changes no value: LibreOffice needs it to follow the first edit.",
    "Limits forgive a rounding error of 1e-9. Folded rows only switch steps off. Do not edit.",
)
_ASIDE = "Tables, searches and the reading of text, for the Workings sheet. They are not printed."


@contextmanager
def _naming(title: str) -> Iterator[None]:
    try:
        yield
    except Unwritable as reason:
        raise InputError(f"{title} cannot be written out: {reason}") from None


class Plain:
    """`result` is the workbook as calculated, for its errors and its verdict."""

    @no_collection()
    def __init__(self, source: Recalculated) -> None:
        editing.require_ordinary(source.book)
        source, typed = withdrawn(source)
        self.result, self._book, self._calculation = source, source.book, source.calculation
        self._homes = homes.last_rows(self._book)
        self._tabs = {s: t for s in self._homes if (t := homes.TabBlocks.of(self._book, s))}
        self._formulas, self._collector = Formulas(self._calculation), Collector(self._calculation)
        self._cells = {sheet: dict(self._collected(sheet)) for sheet in self._book.sheets.values()}
        self._names = dict(self._collected_names())
        if not self._collector.calls:
            raise InputError("it uses no RC_ function, so it can be sent as it is")
        self.count = sum(map(len, self._cells.values())) + len(self._names)
        """How many formulas had a call in them."""
        self._on_tabs = {sheet: self._tab_call(sheet) for sheet in self._tabs}
        self.forms = self._planned()
        self._answers = Answers(self._collector.blocks(), self.forms)
        self.notes: list[str] = []
        if typed:
            listed = ", ".join(typed)
            self.notes.append(
                f"it cannot search for a design, so today's is typed in for you: {listed}"
            )
        ruled = [
            each.site.title
            for each in self._collector.blocks()
            if each not in self._on_tabs.values()
            and members.designs_otherwise(each.signature.function, each.args)
        ]
        if ruled:
            self.notes.append(
                "a design that is left blank follows a direct rule in this copy, and may differ "
                f"from the add-in's: {', '.join(ruled[:10])}"
            )
        self.data = self._written(source)
        # An unused cell of the printed steps may be stored otherwise than a spreadsheet gives it,
        # which recalc would report in a file whose stored values it compares.
        compared = self._tabs and stored.is_witness(self._book)
        if ruled or compared or not self._answers.same:
            self.result = Recalculated(self.data)
            self.result.warnings = source.warnings  # its stored values were never Excel's
            self.data = self.result.to_bytes()

    def _calls(self, formula: str, sheet: Sheet | None) -> bool:
        return any(not self._book.name(call.name, sheet) for call in calls_in(formula))

    def _runs(self, sheet: Sheet) -> Iterator[Site]:
        """The formulas with calls, where one that is filled down counts once."""
        runs: dict[int, list[tuple[int, int, Movable]]] = {}
        for (row, column), formula in sheet.formulas.items():
            printed = sheet in self._tabs and (row, column) == self._tabs[sheet].steps[:2]
            if printed or not self._calls(formula, sheet):
                continue
            if reason := self._calculation.uncomputed.get((sheet, (row, column))):
                place = sheet.label(cell_name((row, column)))
                raise InputError(f"{place} cannot be written out: it has no value, as {reason}")
            found = runs.setdefault(column, [])
            if found and found[-1][0] + found[-1][1] == row:
                top, rows, first = found[-1]
                kinds = {self._extent(sheet, at) for at in ((top, column), (row, column))}
                if first.moved(rows) == formula and kinds in ({None}, {(1, 1)}):
                    found[-1] = top, rows + 1, first
                    continue
            found.append((row, 1, Movable(formula)))
        for at, rows in sorted(((top, c), rows) for c in runs for top, rows, _ in runs[c]):
            home = sheet if sheet in self._homes else None
            yield Site(sheet, at, rows, sheet.label(Area.sized(at, rows)), home)

    def _extent(self, sheet: Sheet, at: Cell) -> tuple[int, int] | None:
        """The shape that an array formula fills."""
        block = sheet.blocks.get(at)
        return block and self._calculation.spills[sheet].get(at, block.area).shape

    def _collected(self, sheet: Sheet) -> Iterator[tuple[Cell, Formula]]:
        for site in self._runs(sheet):
            assert site.at
            with _naming(site.title):
                finder = UseFinder(self._book, sheet, site.at)
                parts = finder.parts(sheet.formulas[site.at], array=site.at in sheet.blocks)
                for down in range(site.rows):
                    yield (
                        (site.at[0] + down, site.at[1]),
                        self._collector.formula(parts, site, down),
                    )

    def _collected_names(self) -> Iterator[tuple[Name, Formula]]:
        for name in self._book.names.values():
            if self._calls(name.formula, name.sheet):
                site = Site(name.sheet or self._book.first, None, 1, f"The name {name.name}")
                with _naming(site.title):
                    if not Movable(name.formula).fixed:
                        raise Unwritable("it depends on the cell that uses it")
                    parts = UseFinder(self._book, site.sheet, None).parts(name.formula, array=True)
                    yield name, self._collector.formula(parts, site, 0)

    def _tab_call(self, sheet: Sheet) -> Block:
        """The call for a tab's results, which then gives its printed calculation too."""
        results, steps = self._tabs[sheet]
        (call,) = (each for each in self._cells[sheet].pop(results[:2]) if type(each) is not str)
        block: Any = call.target  # type: ignore[union-attr]
        old = block.signature.function
        function = function_of(old.member, old.view, old.cases, old.code, lines=steps.shape[0] - 1)
        block.signature = block.signature._replace(function=function)
        return block

    def _planned(self) -> dict[Signature, Form]:
        forms, self.cells = dict[Signature, Form](), 0
        for block in self._collector.blocks():
            with _naming(block.site.title):
                if block.signature not in forms:
                    traced = Traced(block.signature, self._collector.texts)
                    forms[block.signature] = Form(Plan(traced))
                self.cells += len(forms[block.signature].plan.lines)
                if self.cells > MOST_CELLS:
                    raise Unwritable(f"the workings would pass {MOST_CELLS:,} cells")
        return forms

    def _placed(self, home: Sheet | None, pages: dict[str, Page]) -> Placing:
        calls = [call for key, call in self._collector.calls.items() if key[0] is home]
        placing = Watching(calls, self.forms, pages)
        if home and home in self._tabs:
            tab = self._tabs[home]
            placing.put_on_tab(self._on_tabs[home], tab.labels(home), tab.steps)
        return placing

    def _placing(self, sheet: Sheet) -> Placing:
        return self._placings.get(sheet) or self._placings[None]

    def _written(self, source: Recalculated) -> bytes:
        book, styles = self._book, dict[str, int]()
        pages = {key: Page(editing.free_title(book, key), _WIDTHS[key], styles) for key in _WIDTHS}
        header = pages[MAIN].reserve(len(_NOTES) + 3) + len(_NOTES) + 1
        pages[GRIDS].reserve(2)
        own = {s: Page(s.name, (), styles, last) for s, last in self._homes.items()}
        self._placings: dict[Sheet | None, Placing] = {None: self._placed(None, pages)}
        self._placings |= {s: self._placed(s, dict.fromkeys(pages, p)) for s, p in own.items()}
        fixed = {sheet: dict(self._fixed_spills(sheet)) for sheet in self._cells}
        for tab, block in self._on_tabs.items():  # its steps differ a little from the add-in's
            lines = (at for row in self.forms[block.signature].plan.printed for at in row)
            values = map(self._answers.cells[block].__getitem__, lines)
            steps = dict(zip(self._tabs[tab].steps.cells(), values, strict=True))
            self._calculation.results[tab].update(homes.printed(tab, steps))
        draft = Draft(source.to_bytes())
        styles |= add_styles(draft, book.part)
        with _naming("It"):
            for home, placing in self._placings.items():
                Filling(placing, self._answers, home)
        self._introduce(pages, header)
        for each in self._cells:
            self._edit_sheet(draft, each, fixed[each])
        for entry, sheet in editing.defined_names(draft, book):
            formula = self._names.get(book.names.get((sheet, entry.get("name").lower())))  # type: ignore[arg-type]
            text = entry.text if formula is None else self._placings[None].text(formula)
            entry.text = text and self._formulas.without_spills(text, sheet)
        self.notes += editing.unlink(draft, book)
        for sheet, page in own.items():
            draft.changed[sheet.part] = homes.with_workings(draft.edit(sheet.part), sheet, page)
        if pages[MAIN].used > header + 1 or pages[ROWS].used:
            self._add_pages(draft, pages, header)
        return draft.to_bytes()

    def _introduce(self, pages: dict[str, Page], header: int) -> None:
        page, aside = pages[MAIN], pages[GRIDS]
        editions = sorted(
            {each.code.name for each in self.forms if each.function.code_at is not None}
        )
        page.put((1, 1), "Workings", "title")
        for row, note in enumerate(_NOTES, 2):
            listed = " and ".join(f"ACI {each}" for each in editions) or "the one in use"
            page.put(
                (row, 1), note.format(version=VERSION, editions=listed, aside=aside.title), "note"
            )
        aside.put((1, 1), _ASIDE, "note")
        page.line(header, COLUMNS, "column")

    def _add_pages(self, draft: Draft, pages: dict[str, Page], header: int) -> None:
        root = draft.edit(self._book.part)
        names = child(root, "definedNames", BOOK_ORDER)
        printed = {
            MAIN: {"Area": f"$A$1:$F${pages[MAIN].used}", "Titles": f"${header}:${header}"},
            GRIDS: {"Area": "$A$1:$F$1"},
        }
        for key, page in pages.items():
            if page.used > 2 * (key == GRIDS):
                place, prefix = str(len(root.find("{*}sheets"))), sheet_prefix(page.title)
                for name, cells in printed.get(key, {}).items():
                    title = f"_xlnm.Print_{name}"
                    add(names, "definedName", prefix + cells, name=title, localSheetId=place)
                if key == GRIDS:
                    add(names, "definedName", "TRUE", name=SPARE, localSheetId=place, hidden="1")
                state = {"state": "hidden"} if key == LISTS else {}
                editing.add_sheet(draft, self._book, page.title, page.pieces(key == MAIN), **state)

    def _fixed_spills(self, sheet: Sheet) -> Iterator[tuple[Cell, str]]:
        """A call that spills becomes an array formula over all the cells that it could fill."""
        results, spills = self._calculation.results[sheet], self._calculation.spills[sheet]
        placing = self._placing(sheet)
        for at, formula in self._cells[sheet].items():
            block, call = sheet.blocks.get(at), formula[0]
            if not (block and block.kind == "spill" and len(formula) == 1):
                continue
            assert isinstance(call, Reference)
            if isinstance(call.target, Block) and call.use.takes_one_cell:
                yield at, placing.reference(call)
            elif call.use.pick is None:
                area = Area.sized(at, *placing.extent(call.target)[1].shape)
                for cell in area.cells():
                    if not spills[at].holds(cell):
                        if self._calculation.value(sheet, cell) is not None:
                            raise InputError(
                                f"{sheet.label(cell_name(at))} cannot be written out: its table "
                                f"may fill {area}, and {cell_name(cell)} is in the way"
                            )
                        results[cell] = "" if spills[at].shape != (1, 1) else results[at]
                spills[at] = area
                whole = placing.watched(call.target, placing.whole(call.target))
                self._formulas.spilled[sheet, at] = whole
                yield at, placing.watched(call.target, placing.whole(call.target, padded=True))

    def _stays_an_array(self, sheet: Sheet, at: Cell, fixed: bool) -> bool:
        if at not in sheet.blocks or (sheet, at) in self._calculation.kept:
            return False
        return sheet.blocks[at].kind != "dataTable" and not (
            fixed and self._extent(sheet, at) == (1, 1)
        )

    def _edit_sheet(self, draft: Draft, sheet: Sheet, fixed: dict[Cell, str]) -> None:
        texts = {}
        for at, formula in sheet.formulas.items():
            new = self._cells[sheet].get(at)
            text = formula if new is None else fixed.get(at) or self._placing(sheet).text(new)
            if (text := self._formulas.without_spills(text, sheet)) != formula:
                text = unqualified(text, sheet)
            if self._stays_an_array(sheet, at, at in fixed):
                text = wakeful(text)
            if text != formula:
                with _naming(sheet.label(cell_name(at))):
                    texts[at] = checked(text)

        def edit(at: Cell, cell: Any) -> None:
            element = cell.find("{*}f")
            element.text = escaped(texts[at])
            if at in fixed:
                del cell.attrib["cm"]
                if ":" not in element.get("ref", ""):
                    element.attrib.clear()

        editing.edit_cells(draft, sheet, texts, edit)
        for rule, formula in editing.rules(draft, sheet, self._formulas):
            if self._calls(formula, sheet):
                raise InputError(
                    f"The {editing.rule_title(sheet, rule)} cannot be written out: put its call in "
                    "a cell, and have it read that cell"
                )
        editing.drop_column_formulas(draft, sheet, self._formulas)
