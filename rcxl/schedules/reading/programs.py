"""The tables that analysis programs write. To read another program, add its layouts here.

Titles and headers are compared whole, without their letter case, spaces or units.
"""

from collections.abc import Mapping
from typing import NamedTuple

BEAM_FORCES, COLUMN_FORCES, FRAME_FORCES = "beam forces", "column forces", "frame forces"
"""Internal forces, with tension and the moment that stretches the bottom face positive."""
PART_FORCES = "forces at parts of the length"
"""The same, at points that are named as fractions of the member."""
SECTION_FORCES = "section forces"
"""Internal forces with the opposite signs."""
END_FORCES = "end forces"
"""The forces that act on a member's two ends."""
REACTIONS, STAAD_REACTIONS = "reactions", "reactions, with Y up"
PROPERTIES = "properties"
"""To be joined to the forces, by member, section or material."""
NOT_DESIGNED = PIER, SPANDREL, SHELL, STRIP, LINK = "pier", "spandrel", "shell", "strip", "link"
"""The forces of other kinds of member, which are counted."""
OTHER = "other"
"""Nothing that a design uses, whatever its headers look like."""


class Layout(NamedTuple):
    program: str
    holds: str
    needs: str
    """The headers that it must have, between commas. A bar parts one header's spellings."""
    fields: Mapping[str, str] = {}
    """The headers that give each field, the preferred one first."""
    titles: str = ""
    """Where the headers alone do not tell, those that it may have. A star stands for any text."""
    ignored: str = ""
    """Headers of its own that the forgiving reader would take for something else."""


_CASES = "Output Case|Load Case/Combo|Load Case|Combo|Load"
_ROW = {
    "story": "Story",
    "unique": "Unique Name",
    "case": _CASES,
    "case_type": "Case Type",
    "step": "Step Type",
    "step_number": "Step Number|StepNum",
}
_FORCES = {
    **_ROW,
    "station": "Station|Loc",
    "element": "Element|FrameElem",
    "location": "Location",
    **{"P": "P", "Vu": "V2", "V3": "V3", "Tu": "T", "M2": "M2", "M3": "M3"},
}
_SIX = "P, V2, V3, T, M2, M3"
_Z_UP = {"Pu": "FZ|F3", "Mux": "MY|M2", "Muy": "MX|M1", "Vu": "FX|F1", "V3": "FY|F2"}
_JOINT = {**_ROW, "mark": "Joint|Joint Label|Label|Point", **_Z_UP}
_FRAME = {"story": "Story", "mark": "Label|Frame|Line", "unique": "Unique Name"}
_ASSIGNED = {
    **_FRAME,
    "section": "Design Section|DesignSect|Section Property|Analysis Section|AnalysisSect|AnalSect",
    "shape": "Shape|Section Type",
    "design_type": "Design Type|LineType",
    "overwrite": "Material Overwrite|MatProp",
}
_SECTION = {
    "section": "Name|SectionName",
    "material": "Material",
    "shape": "Shape",
    "h": "Depth|t3",
    "b": "Width|t2",
    "section_type": "Design Type",
    "is_column": "ConcCol",
    "is_beam": "ConcBeam",
}
_CONCRETE = {"material": "Material|Name", "fc": "Fc", "is_light": "LtWtConc|Lightweight?"}
_ENDS = {"joint_i": "UniquePtI|JointI|Elm JtI", "joint_j": "UniquePtJ|JointJ|Elm JtJ"}

_CSI = "ETABS or SAP2000"
_EITHER = (
    Layout(_CSI, OTHER, "Load Pattern|LoadPat"),
    Layout(_CSI, OTHER, "", titles="*hinge*|*section cut*|story *|base reactions|diaphragm *"),
    Layout(_CSI, OTHER, "", titles="concrete * design*|concrete * envelope*|concrete design*"),
    Layout(_CSI, OTHER, "", titles="steel *|composite *|element joint forces*|*- steel *"),
    Layout(
        _CSI, SHELL, "Shell Object|Area|AreaObj, M11", {**_ROW, "mark": "Shell Object|Area|AreaObj"}
    ),
    Layout(
        _CSI, STRIP, "Strip Object|Strip, M3", {**_ROW, "mark": "Strip Object|Strip"}, "*strip*"
    ),
    Layout(_CSI, LINK, f"Link, {_SIX}", {**_ROW, "mark": "Link"}),
    Layout(
        _CSI,
        REACTIONS,
        "Joint|Joint Label|Label|Point, FZ|F3",
        _JOINT,
        "joint reactions|joint design reactions|design reactions|support reactions",
    ),
    Layout(_CSI, PROPERTIES, "Material|Name, Fc", _CONCRETE, "material properties*concrete*"),
    Layout(
        _CSI,
        PROPERTIES,
        "Material|Name, Type",
        {"material": "Material|Name", "material_type": "Type"},
        "material properties*general|material properties - summary",
    ),
)
_ETABS = (
    Layout("ETABS", PIER, "Pier, M3", {**_ROW, "mark": "Pier"}),
    Layout("ETABS", SPANDREL, "Spandrel, M3", {**_ROW, "mark": "Spandrel"}),
    Layout("ETABS", BEAM_FORCES, f"Story, Beam, {_SIX}", {**_FORCES, "mark": "Beam"}),
    Layout("ETABS", COLUMN_FORCES, f"Story, Column, {_SIX}", {**_FORCES, "mark": "Column"}),
    Layout("ETABS", FRAME_FORCES, f"Story, Brace, {_SIX}", {**_FORCES, "mark": "Brace"}),
    Layout(
        "ETABS", BEAM_FORCES, "Beam, M3", {**_FORCES, "mark": "Beam"}, "*forces - beams|beam*forces"
    ),
    Layout(
        "ETABS",
        COLUMN_FORCES,
        "Column, M3",
        {**_FORCES, "mark": "Column"},
        "*forces - columns|column*forces",
    ),
    Layout("ETABS", REACTIONS, "Story, Point, Load, FX, FY, FZ, MX, MY, MZ", _JOINT),
    Layout(
        "ETABS",
        PROPERTIES,
        "Label|Unique Name",
        _ASSIGNED,
        "frame assignments - section*|frame assignments - summary|frame assignments - material*",
    ),
    Layout("ETABS", PROPERTIES, "Story, Line, AnalysisSect", _ASSIGNED),
    Layout(
        "ETABS",
        PROPERTIES,
        "Name, Material",
        _SECTION,
        "frame sections|frame section property*- concrete *|frame section property*- summary",
        "tf|Flange Thickness",
    ),
    Layout(
        "ETABS",
        PROPERTIES,
        "Unique Name|Label",
        {**_FRAME, **_ENDS},
        "beam object connectivity|column object connectivity|brace object connectivity",
    ),
    Layout(
        "ETABS",
        PROPERTIES,
        "Element Label|Element Name",
        {"unique": "Element Label|Element Name", **_ENDS},
        "objects and elements - frames",
    ),
)
_TRIMMED = tuple(
    Layout(_CSI, holds, f"{names}, {needs}, M3", {**_FORCES, "mark": names})
    for holds, names in (
        (BEAM_FORCES, "Beam"),
        (COLUMN_FORCES, "Column"),
        (FRAME_FORCES, "Label|Frame"),
    )
    for needs in ("Output Case|Load Case/Combo, Station", "Story, Load, Loc")
)
"""Those tables with no title, and with some of their columns deleted."""
_SAP2000 = (
    Layout(
        "SAP2000", FRAME_FORCES, f"Frame, Station, OutputCase, {_SIX}", {**_FORCES, "mark": "Frame"}
    ),
    Layout(
        "SAP2000",
        FRAME_FORCES,
        "Frame, M3",
        {**_FORCES, "mark": "Frame"},
        "element forces - frames",
    ),
    Layout("SAP2000", PROPERTIES, "Frame, AnalSect", _ASSIGNED),
    Layout(
        "SAP2000",
        PROPERTIES,
        "SectionName",
        _SECTION,
        "frame section properties 01 - general",
        "tf",
    ),
    Layout(
        "SAP2000",
        PROPERTIES,
        "SectionName, Cover",
        {"section": "SectionName", "cover": "Cover"},
        "frame section properties 02 - concrete column",
    ),
    Layout("SAP2000", PROPERTIES, "Frame", {**_FRAME, **_ENDS}, "connectivity - frame"),
)

_STAAD_FORCES = {
    "mark": "Beam|Member",
    "case": "L/C",
    **{"P": "Fx|Axial Force|Axial", "Vu": "Fy|Shear-Y", "V3": "Fz|Shear-Z"},
    **{"Tu": "Mx|Torsion", "M2": "My|Moment-Y", "M3": "Mz|Moment-Z"},
}
_Y_UP = {"Pu": "FY|Force-Y", "Mux": "MZ|Moment-Z", "Muy": "MX|Moment-X"}
_Y_UP |= {"Vu": "FX|Force-X", "V3": "FZ|Force-Z"}
_STAAD_MEMBER = "Beam|Member, L/C, Fy|Shear-Y, Mz|Moment-Z"
_STAAD = (
    Layout("STAAD", SHELL, "Plate, L/C, Mx, My", {"mark": "Plate", "case": "L/C"}),
    Layout("STAAD", END_FORCES, f"{_STAAD_MEMBER}, Node", {**_STAAD_FORCES, "node": "Node"}),
    Layout(
        "STAAD",
        SECTION_FORCES,
        f"{_STAAD_MEMBER}, Dist|Distance",
        {**_STAAD_FORCES, "station": "Dist|Distance"},
    ),
    Layout(
        "STAAD",
        STAAD_REACTIONS,
        "Node, L/C, FY|Force-Y, FZ|Force-Z",
        {"mark": "Node", "case": "L/C", **_Y_UP},
    ),
)

_MIDAS_FORCES = {
    **{"mark": "Elem|Memb", "case": "Load", "step_number": "Stage", "location": "Part"},
    **{"P": "Axial", "Vu": "Shear-z", "V3": "Shear-y"},
    **{"Tu": "Torsion", "M3": "Moment-y", "M2": "Moment-z"},
}
_MIDAS = (
    Layout("MIDAS", PIER, "Wall ID|Wall Mark, Moment-y", {**_ROW, "mark": "Wall ID|Wall Mark"}),
    Layout("MIDAS", SHELL, "Elem, Load, Mxx, Myy", {**_ROW, "mark": "Elem"}),
    Layout("MIDAS", PART_FORCES, "Elem|Memb, Part, Moment-y", _MIDAS_FORCES),
    Layout(
        "MIDAS",
        REACTIONS,
        "Node, Load, FX, FY, FZ, MX, MY, MZ",
        {"mark": "Node", "case": "Load", **_Z_UP},
    ),
)

LAYOUTS = (*_EITHER, *_ETABS, *_SAP2000, *_TRIMMED, *_STAAD, *_MIDAS)
"""The first that fits a table is taken."""
PLAIN_REACTIONS = Layout(
    "", REACTIONS, "FZ|F3", {"mark": "Node|Joint|Joint Label|Point|Label|Footing|Mark", **_Z_UP}
)
"""For the forgiving reader, once it has ruled out other forces at joints."""
