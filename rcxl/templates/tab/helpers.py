"""The cells of a member's tab that are not printed: its inputs as a list, and its one call.

They lie below and to the right of the printed page, so that no inserted row can part them.
"""

import re
from typing import Any

from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from rcxl.inputs.ranges import REQUIRED
from rcxl.members.declaration import Member
from rcxl.members.fields import Field
from rcxl.members.functions import BY_RULE, check_labels
from rcxl.members.printing import COLUMNS
from rcxl.templates.kit.lists import SETTINGS, Lists, fill
from rcxl.templates.kit.sheet import SHEET, check_name
from rcxl.templates.tab.guards import MOVED, STRAY, TYPED_OVER, Guards, address
from rcxl.xlsx.addresses import QUOTED, Area

TOP = 700
DASH = "–"
_WORD = re.compile(rf"{QUOTED}|[\w.$]++(?!\()")
_MEMBER = 'rcxl_layout,rcxl_inputs,edition,"",""'
"""With no gap among them, which LibreOffice is slow to tell from a zero."""
_NO_ADD_IN = "The rcxl add-in did not answer."


def _read(field: Field) -> str:
    """A link whose source has gone blank must not leave a load to its default."""
    name, empty = field.name, '""'
    if field.default not in (None, REQUIRED):
        empty = f'IF(ISBLANK({name}),"","an empty link")'
    return f'=IF({name}="",{empty},{name})'


class Helpers(Lists):
    top, gap = TOP, 1

    def __init__(self, sheet: Any, member: Member) -> None:
        super().__init__(sheet)
        self.member, self.guards = member, Guards()
        settings = self.block(
            "Settings", [[label, formula] for label, formula in SETTINGS.values()]
        )
        for row, name in enumerate(SETTINGS, settings.top):
            self.define(name, Area.sized((row, settings.right)))
        labels = [*member.labels, *check_labels(member)]
        results = self.block("Results", [[each, None] for each in labels])
        self._labels, self._results = (results._replace(left=at, right=at) for at in results[1::2])
        self.cells = dict(zip(labels, map(Area.sized, self._results.cells()), strict=True))

    def define(self, name: str, area: Area | str) -> None:
        names = self.sheet.parent.defined_names
        check_name(name, list(names))
        text = area if isinstance(area, str) else f"{SHEET}!{address(area)}"
        names[name] = DefinedName(name, attr_text=text)

    def named(self, title: str, formulas: dict[str, Any]) -> None:
        area = self.block(title, list(formulas.items()))
        for row, name in enumerate(formulas, area.top):
            self.define(name, Area.sized((row, area.right)))

    def calculation(self, lines: int) -> Area:
        """The cells of that many lines, under their headings."""
        area = self.block("Calculation", [[None] * len(COLUMNS)] * (lines + 1))
        fill(self.sheet, area, f'IFERROR(RC_CALCULATION({_MEMBER},{lines}),"")')
        self.define("rcxl_steps", area)
        return area

    def without_names(self) -> None:
        """A copy of the tab then reads its own cells, whether or not it is given its own names."""
        names = {k: v.attr_text for k, v in self.sheet.parent.defined_names.items()}

        def cells(found: re.Match[str]) -> str:
            text = names.get(found[0], found[0])
            return names.get(text, text).removeprefix(f"{SHEET}!") if found[0] in names else text

        def bare(formula: str) -> str:
            return _WORD.sub(cells, formula)

        for cell in self.sheet._cells.values():
            if isinstance(cell.value, ArrayFormula):
                cell.value.text = bare(cell.value.text)
            elif cell.data_type == "f":
                cell.value = bare(cell.value)
        for rule in (rule for each in self.sheet.conditional_formatting for rule in each.rules):
            rule.formula = [*map(bare, rule.formula)]

    def _holds(self, reason: str) -> str:
        cells = self.block("Guards", [[each] for each in self.guards.formulas(reason)])
        return f"AND({cells.absolute()})"

    def call(self) -> None:
        """Once every input has its name."""
        member = self.member
        rows = [[name, _read(field)] for name, field in member.fields.items()]
        inputs = self.block("Inputs", [*rows, [BY_RULE, "No"]])
        self.define("rcxl_by_rule", Area.sized(inputs[2:]))
        self.define("rcxl_inputs", inputs)
        unmoved = self._holds(MOVED)
        layout = f'=IF(AND({unmoved},{self._holds(STRAY)}),rcxl_member,"changed")'
        self.named("Member", {"rcxl_member": member.name, "rcxl_layout": layout})
        arguments = f"{_MEMBER},TRUE"
        # By label, since a later release may give more results.
        found = f"VLOOKUP({self._labels.absolute()},RC_RESULTS({arguments}),2,FALSE)"
        fill(self.sheet, self._results, f'IFERROR({found},"{DASH}")')
        self.define("rcxl_results", self._results)

        said = f'INDEX(RC_EXPLAIN("RC_RESULTS",{arguments}),1,1)'
        said = f'IFERROR(MID({said},{len("RC_RESULTS refuses: ") + 1},999),"{_NO_ADD_IN}")'
        answered = f'IF(ISNUMBER({address(self.cells["ratio"])}),"",{said})'
        faults = '" "&refusal'
        for words in (" is blank", " must be", " holds"):
            faults = f'SUBSTITUTE({faults},"{words}"," = ")'
        answered = f'IF({self._holds(TYPED_OVER)},{answered},"{TYPED_OVER}")'
        refusal = f'=IF(rcxl_layout=rcxl_member,{answered},IF({unmoved},"{STRAY}","{MOVED}"))'
        self.named("Refusal", {"refusal": refusal, "rcxl_faults": f"={faults}"})
        self.define("why_no_design", "refusal")
        self._unusable()
        if member.search:
            self._suggestions(inputs)

    def _unusable(self) -> None:
        """The inputs that a refusal names, each after a comma."""
        rows: list[list[str]] = []
        for row, name in enumerate(["code", *self.member.fields], TOP):
            before = f"{address(Area.sized((row, self.column)))}&" * bool(rows)
            rows.append([f'={before}IF(ISNUMBER(FIND(" {name} = ",rcxl_faults)),", {name}","")'])
        area = self.block("Not usable", rows)
        self.define("unusable", area._replace(top=area.bottom))

    def _suggestions(self, inputs: Area) -> None:
        """What would be chosen for each part of the design, even where one is typed."""
        parts, places = self.member.parts, enumerate(self.member.fields, inputs.top)
        typed = {name: address(Area.sized((row, inputs.right))) for row, name in places}
        kept = {k: cell for k, cell in typed.items() if k not in parts or parts[k].binding}
        free = self.block(
            "For the suggestion", [[k, f"={kept[k]}" if k in kept else None] for k in typed]
        )
        found = self.block("Suggested", [[name, None] for name in parts])
        labels, values = found._replace(right=found.left), found._replace(left=found.right)
        design = f"RC_DESIGN(rcxl_layout,{free.absolute()},edition)"
        fill(self.sheet, values, f'IFERROR(VLOOKUP({labels.absolute()},{design},2,FALSE),"none")')
        formulas = {}
        for (name, part), cell in zip(parts.items(), values.cells(), strict=True):
            used = address(self.cells[part.used_name])
            own = typed[name] if part.binding else address(Area.sized(cell))
            chosen = f'IF({used}="{DASH}",{address(Area.sized(cell))},{used})'
            formulas[f"suggested_{name}"] = f'=IF({typed[name]}="",{chosen},{own})'
        self.named("Suggestions", formulas)
