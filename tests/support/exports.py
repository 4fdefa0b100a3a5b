"""Small analysis exports, in the layouts of ETABS, in m, kN and MPa."""

import openpyxl

FY = ("--set", "fy=420")
SECTION = ("--set", "b=300", "--set", "h=600", "--set", "fc=30", *FY)


def forces(kind, rows):
    """Each row is: mark, case, its type, step, station, P, V2, V3, T, M2 and M3."""
    lines = "".join(f"L1,{row.strip()}\n" for row in rows.strip().splitlines())
    return (
        f"TABLE:  Element Forces - {kind}s\n"
        f"Story,{kind},Output Case,Case Type,Step Type,Station,P,V2,V3,T,M2,M3\n"
        f",,,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n{lines}\n"
    )


def cases(case_type="LinStatic", **moments):
    """A beam with that moment from each case. An underscore in a name is a space."""
    rows = (f"B1,{n.replace('_', ' ')},{case_type},,0,0,0,0,0,0,{M}" for n, M in moments.items())
    return forces("Beam", "\n".join(rows))


def reactions(rows, force="kN"):
    """Each row is: joint, case, its type, FX, FY, FZ, MX, MY and MZ."""
    lines = "".join(f"Base,{row.strip()}\n" for row in rows.strip().splitlines())
    return (
        "TABLE:  Joint Reactions\nStory,Label,Output Case,Case Type,FX,FY,FZ,MX,MY,MZ\n"
        f",,,,{force},{force},{force},{force}-m,{force}-m,{force}-m\n{lines}\n"
    )


DEFINITIONS = """TABLE:  Material Properties - Concrete Data
Material,Fc,LtWtConc
,kN/m²,
C30,30000,No

TABLE:  Frame Section Property Definitions - Concrete Rectangular
Name,Material,Depth,Width,Design Type
,,m,m,
V,C30,0.6,0.3,Beam
P,C30,0.5,0.4,Column

TABLE:  Frame Assignments - Section Properties
Story,Label,Shape,Section Property
L1,B1,Concrete Rectangular,V
L1,B2,Concrete Rectangular,V
L1,B3,Concrete Rectangular,V
L1,B4,Steel I/Wide Flange,W12X26
L1,C1,Concrete Rectangular,P
L1,C2,Concrete Rectangular,P

"""
PIERS = """TABLE:  Pier Forces
Story,Pier,Output Case,Case Type,Location,P,V2,V3,T,M2,M3
,,,,,kN,kN,kN,kN-m,kN-m,kN-m
L1,W1,U1,Combination,Top,-400,30,5,1,4,60
L1,W1,U1,Combination,Bottom,-450,30,5,1,9,150
L1,W2,U1,Combination,Top,-300,30,5,1,4,60

"""


def span(mark, left, right, w, P=0, T=0):
    """Five stations of 6 m under a uniform load, with those end moments."""
    return "".join(
        f"{mark},U1,Combination,,{x},{P},{w * (x - 3) - (right - left) / 6},0,{T},0,"
        f"{left + (right - left) * x / 6 + w * x * (6 - x) / 2}\n"
        for x in (0, 1.5, 3, 4.5, 6)
    )


BEAMS = forces(
    "Beam",
    span("B1", -300, -120, 80)
    + span("B2", -300, -120, 80)
    + span("B3", -90, -90, 40, P=150, T=25)
    + span("B4", 0, 0, 10),
)
COLUMNS = forces(
    "Column",
    """
    C1,U1,Combination,,0,-2500,40,20,0,30,70
    C1,U1,Combination,,3,-2480,40,20,0,-30,-50
    C2,U1,Combination,Max,0,-50,90,0,0,0,60
    C2,U1,Combination,Min,0,-1200,-150,0,0,0,-290
    C2,U1,Combination,Max,3,-40,90,0,0,0,100
    C2,U1,Combination,Min,3,-1190,-150,0,0,0,-40
    """,
)
REACTIONS = reactions("1,Dead,LinStatic,0,0,1100,0,0,0\n1,Live,LinStatic,0,0,700,0,0,0")
BUILDING = DEFINITIONS + PIERS + COLUMNS + BEAMS + REACTIONS


def as_workbook(export):
    """A sheet to a table, with names that are cut short, and empty strings for blanks."""

    def cell(text):
        return float(text) if text.lstrip("-").replace(".", "", 1).isdigit() else text

    book = openpyxl.Workbook()
    for table in export.strip().split("\n\n"):
        sheet = book.create_sheet(table.split("\n")[0][8:39])
        for line in table.splitlines():
            sheet.append(list(map(cell, line.split(","))))
    return book
