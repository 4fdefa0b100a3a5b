"""Each program's tables are known by their titles and headers, and nothing is guessed to an OK."""

import io

import pandas
import pytest
from pytest import approx
from support.exports import DEFINITIONS, FY, PIERS, SECTION, as_workbook, forces, reactions, span
from support.schedules import run

import rcxl
from rcxl.inputs.edition import read_code
from rcxl.schedules.reading.files import read_tables
from rcxl.schedules.reading.headers import meaning
from rcxl.schedules.reading.joining import join
from rcxl.schedules.reading.materials import named_strength

TONF = 9.80665
SOIL = (*FY, "--set", "qa=200")
PAD = (*SOIL, "--set", "fc=28", "--set", "c1=450", "--set", "c2=450")
DEAD = reactions("1,Dead,LinStatic,0,0,700,0,0,0")
POST = forces(
    "Column", "C1,U1,Combination,,0,-900,10,5,0,8,20\nC1,U1,Combination,,3,-890,10,5,0,-7,-10"
)


def moments(done):
    """What each face was designed for, in kN·m, where there is no axial load or torsion."""
    return [float(row["ratio"]) * float(row["phi_Mn (kN·m)"]) for row in done.rows]


def tables(tmp_path, content):
    (path := tmp_path / "export.txt").write_text(content, encoding="utf-8")
    return read_tables(path, None, {}, [])


ETABS_9 = """Story,Beam,Load,Loc,P,V2,V3,T,M2,M3
3F,B7,COMB1,0,0,-9,0,0,0,-11
3F,B7,COMB1,2.5,0,0,0,0,0,7
3F,B7,COMB1,5,0,9,0,0,0,-11
"""


def test_an_export_with_no_units_is_incomplete_until_they_are_given(tmp_path):
    done = run(tmp_path, ETABS_9, *SECTION)
    assert (done.status, "Give --units" in done.said) == (1, True)
    done = run(tmp_path, ETABS_9, *SECTION, "--units", "tonf,m")
    assert (done.status, moments(done)) == (0, approx([11 * TONF, 7 * TONF]))
    frame = pandas.read_csv(io.StringIO(ETABS_9))
    with pytest.warns(UserWarning):
        result = rcxl.schedule(frame, "318M-19", b=300, h=600, fc=30, fy=420, units="tonf,m")
    assert list(result["ratio"]) == approx(done.numbers("ratio"))


@pytest.mark.parametrize("head", ["Story,Beam,Load,Loc,M3", "Story,Label,Output Case,Station,M3"])
def test_an_export_is_one_still_with_columns_deleted(head, tmp_path):
    done = run(tmp_path, f"{head}\n3F,B7,COMB1,0,-11\n", *SECTION)
    assert (done.status, "Give --units" in done.said) == (1, True)


def test_a_hand_made_table_keeps_its_default_units_and_its_sizes(tmp_path):
    table = "mark,b,h,fc,fy,Mu,Vu (kN)\nB1,300,600,30,420,12,50\n"
    done = run(tmp_path, table)
    assert (done.status, moments(done)) == (0, approx([12]))
    done = run(tmp_path, table, "--units", "tonf,m")
    assert (moments(done), done.column("Vu (kN)")) == (approx([12 * TONF]), ["50"])


def test_a_programs_sections_are_in_the_units_that_are_given(tmp_path):
    table = """TABLE:  Frame Sections\nName,Material,Shape,t3,t2\nV,A,Concrete Rectangular,60,25
        \nTABLE:  Material Properties - Concrete\nName,Fc\nA,280
        \nStory,Line,LineType,AnalysisSect\n3F,B7,Beam,V\n\n"""
    options = (*FY, "--units", "kgf,cm", "--building")
    row = run(tmp_path, table + ETABS_9, *options, to=".xlsx").named("beam_checks")[0]
    assert [row["b (mm)"], row["h (mm)"], row["fc (MPa)"]] == approx([250, 600, 28 * 0.980665])


@pytest.mark.parametrize("units", ["tonf", "m,tonf", "ton,m", "kN,m,C", ",m"])
def test_units_that_are_not_a_force_and_a_length_are_refused(units, tmp_path):
    done = run(tmp_path, ETABS_9, *SECTION, "--units", units)
    assert (done.status, "FORCE,LENGTH" in done.said) == (2, True)


MIDAS = (
    "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN·m),Moment-y (kN·m),"
    "Moment-z (kN·m)\n"
)


def test_midas_bends_about_y_and_shears_along_z(tmp_path):
    rows = "31,cLCB4,I[8],-6,0.4,-170,0,-190,0.9\n31,cLCB4,2/4,-6,0.4,0,0,85,0\n"
    rows += "31,cLCB4,J[9],-6,0.4,120,0,-60,-0.9\n"
    done = run(tmp_path, MIDAS + rows, *SECTION, "--building", to=".xlsx")
    left, _, _, middle, right, _ = done.named("beam_checks")
    assert [zone["Mu (kN·m)"] for zone in (left, middle, right)] == [-190, 85, -60]
    assert (abs(left["Vu (kN)"]), left["Pu (kN)"], done.status) == (170, 6, 0)


def test_the_max_and_min_rows_of_midas_do_not_act_together(tmp_path):
    """The least compression goes with the greatest moment, which is in the other row."""
    rows = "5,ULS(max),I[1],-100,0,0,0,10,0\n5,ULS(min),I[1],-1500,0,0,0,-330,0\n"
    options = (*SECTION, "--set", "bars=8Ø20")
    done = run(tmp_path, MIDAS + rows, *options)
    alone = run(tmp_path, "Column,Pu,Mux\n5,100,330\n", *options)
    assert done.numbers("ratio") == approx(alone.numbers("ratio"))
    done = run(tmp_path, MIDAS + rows.replace("max", "all").replace("min", "all"), *SECTION)
    assert (done.status, "(max) and (min)" in done.said) == (1, True)


def test_staads_section_forces_are_positive_in_compression_and_with_tension_on_top(tmp_path):
    table = "Beam,L/C,Dist m,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n4,5 ULS,0,12,90,0,0,0,110\n"
    table += ",,3,12,0,0,0,0,-45\n,,6,12,-90,0,0,0,70\n"
    top, bottom = run(tmp_path, table, *SECTION).rows
    assert (top["Mz kNm"], bottom["Mz kNm"], top["Pu (kN)"]) == ("-110", "45", "12")


@pytest.mark.parametrize(
    "headers",
    [
        "Mu (kN·m),Shear-y (kN),Shear-z (kN)",
        "Mu (kN·m),Shear y,Shear z",
        "Vu (kN),Moment-y (kN·m),Moment-z (kN·m)",
        "Vu (kN),Moment major,Moment minor",
    ],
)
def test_advice_never_picks_between_two_axes(headers, tmp_path):
    done = run(tmp_path, f"mark,{headers}\nB1,100,0.5,140\n", *SECTION)
    _, one, two = headers.split(",")
    assert (done.status, f"{one!r} or {two!r}" in done.said) == (2, True)
    assert ("=HEADER" in done.said, f"={one}" in done.said) == (True, False)


def test_headers_that_are_not_known_are_listed_with_the_option(tmp_path):
    done = run(tmp_path, "Viga;Momento;Cortante\nV1;80;60\n", *SECTION)
    assert (done.status, "Viga, Momento, Cortante" in done.said) == (2, True)
    assert "--column FIELD=HEADER" in done.said


def test_a_scripts_headers_that_spell_out_their_axes_are_read(tmp_path):
    table = "Frame_Name,Load_Case_Combo,Distance_Station,Axial_Force_P,Shear_V2,Shear_V3,Moment_M2,"
    table += "Moment_M3\nG1,ULS,0,0,-80,1,0,-66\nG1,ULS,2,0,0,1,0,41\n"
    done = run(tmp_path, table, *SECTION)
    assert (done.status, moments(done)) == (0, approx([66, 41]))


@pytest.mark.parametrize("header", ["S33 (m³)", "Z22 (m3)", "m³", "Volume m3", "AS2 [m2]"])
def test_a_unit_is_no_moment(header):
    assert (meaning(header).field, meaning(header).resembles) == ("", "")


ETABS_17 = """TABLE:  Material Properties - Concrete
Name,E,Unit Weight,Fc,Lightweight?
,kN/m²,kN/m³,kN/m²,
Mix A,25000000,24,32000,No

TABLE:  Frame Sections
Name,Material,Shape,t3,t2,Area,S33
,,,m,m,m²,m³
P1,Mix A,Concrete Rectangular,0.55,0.35,0.1925,0.0176

TABLE:  Frame Assignments - Sections
Story,Label,Unique Name,Design Type,Analysis Section,Design Section
L1,C1,40,Column,P1,N/A

TABLE:  Shell Assignments - Sections
Story,Label,Unique Name,Section
L1,F1,40,Slab

TABLE:  Objects and Elements - Frames
Story,Element Label,Object Type,Object Label,Joint I,Joint J
L1,40,Frame,C1,71,72

TABLE:  Column Forces
Story,Column,Unique Name,Load Case/Combo,Station,P,V2,V3,T,M2,M3
,,,,m,kN,kN,kN,kN-m,kN-m,kN-m
L1,C1,40,1.2D+1.6L,0,-1500,10,5,0,20,60
"""


def test_etabs_17_joins_the_analysis_section_and_its_material(tmp_path):
    done = run(tmp_path, ETABS_17, *FY)
    sizes = [done.numbers(name) for name in ("t2 (m)", "t3 (m)", "Fc (kN/m²)")]
    assert (sizes, done.status) == ([[0.35], [0.55], [32000]], 0)
    slabs = run(tmp_path, ETABS_17.replace("F1,40", "F1,41"), *FY)
    assert "1 member in the file" in slabs.said


SAP_TABLES = """TABLE:  Frame Section Properties 01 - General
SectionName,Material,Shape,t3,t2,Area,S33,ConcCol,ConcBeam
Text,Text,Text,m,m,m2,m3,Yes/No,Yes/No
V 1,Mix,Rectangular,0.5,0.25,0.125,0.0104,No,Yes

TABLE:  Frame Section Assignments
Frame,AnalSect,DesignSect,MatProp
9,V 1,N.A.,Default

TABLE:  Material Properties 03b - Concrete Data
Material,Fc
Text,KN/m2
Mix,28000

TABLE:  Connectivity - Frame
Frame,JointI,JointJ
9,71,72

TABLE:  Element Forces - Frames
Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3
Text,m,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m
9,0,ULS 1,Combination,0,-70,0,0,0,-64.125
9,2,ULS 1,Combination,0,0,0,0,0,33.5

"""
KEYED = """File beam.s2k was saved on 1/1/20

TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=22.0.0   CurrUnits="KN, m, C"

TABLE:  "FRAME SECTION PROPERTIES 01 - GENERAL"
   SectionName="V 1"   Material=Mix   Shape=Rectangular   t3=0.5 _
        t2=0.25   S33=1.04E-02   ConcCol=No   ConcBeam=Yes

TABLE:  "FRAME SECTION ASSIGNMENTS"
   Frame=9   AnalSect="V 1"   MatProp=Default

TABLE:  "MATERIAL PROPERTIES 03B - CONCRETE DATA"
   Material=Mix   Fc=28000

TABLE:  "CONNECTIVITY - FRAME"
   Frame=9   JointI=71   JointJ=72

TABLE:  "ELEMENT FORCES - FRAMES"
   Frame=9   Station=0   OutputCase="ULS 1"   CaseType=Combination   P=0   V2=-70   V3=0 _
        T=0   M2=0   M3=-64.125
   Frame=9   Station=2   OutputCase="ULS 1"   CaseType=Combination   StepType=Max   P=0 _
        V2=0   V3=0   T=0   M2=0   M3=33.5

END TABLE DATA
"""
PRINTED = """SAP2000 v20.2.0    1/1/20 8:00:00

Table:  Element Forces - Frames, Part 1 of 2

       Frame     Station  OutputCase    CaseType    StepType           P          V2
                       m                                              KN          KN

           9     0.00000       ULS 1 Combination                   0.000     -70.000
\fSAP2000 v20.2.0    1/1/20 8:00:00

Table:  Element Forces - Frames, Part 1 of 2

       Frame     Station  OutputCase    CaseType    StepType           P          V2
                       m                                              KN          KN

           9     2.00000       ULS 1 Combination         Max       0.000       0.000

Table:  Element Forces - Frames, Part 2 of 2

       Frame     Station  OutputCase          V3           T          M2          M3
                       m                      KN        KN-m        KN-m        KN-m

           9     0.00000       ULS 1  -1.760E-15      0.0000      0.0000    -64.1250
           9     2.00000       ULS 1       0.000      0.0000      0.0000     33.5000
"""
SET = ("--set", "b=250", "--set", "h=500", "--set", "fc=28")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (as_workbook(SAP_TABLES), ()),
        (KEYED, ()),
        (KEYED.replace("\n", "\r\n"), ()),
        (PRINTED, SET),
        (PRINTED.replace("\n", "\r\n"), SET),
    ],
    ids=["workbook", "s2k", "s2k from Windows", "printed", "printed from Windows"],
)
def test_each_of_sap2000s_files_gives_the_same_beam(content, options, tmp_path):
    done = run(tmp_path, content, *FY, *options)
    plain = run(tmp_path, "mark,Mu,Vu\n9,-64.125,70\n9,33.5,70\n", *FY, *SET)
    assert (done.status, moments(done)) == (0, approx([64.125, 33.5]))
    assert done.numbers("phi_Mn (kN·m)") == approx(plain.numbers("phi_Mn (kN·m)"))


def test_a_fault_in_sap2000s_text_names_its_own_line(tmp_path):
    assert "row 22: M3" in run(tmp_path, KEYED.replace("33.5", "x"), *FY).said
    done = run(tmp_path, PRINTED.replace("    -64.1250", "-64.12500000000"), *FY, *SET)
    assert (done.status, "line 23 does not line up" in done.said) == (2, True)


CONNECTED = """TABLE:  Column Object Connectivity
Unique Name,Story,ColumnBay,UniquePtI,UniquePtJ
40,L1,C1,71,72

"""


@pytest.mark.parametrize(
    "content", [SAP_TABLES, KEYED, ETABS_17, CONNECTED + ETABS_17.split("\n\n")[-1]]
)
def test_a_frames_end_joints_are_joined_and_hidden(content, tmp_path):
    *others, table = tables(tmp_path, content)
    join(table, others)
    ends = [(table[name].cells[0], table[name].shown) for name in ("joint_i", "joint_j")]
    assert ends == [("71", False), ("72", False)]


@pytest.mark.parametrize(
    "head",
    [
        "TABLE:  Element Joint Forces - Shells\nStory,Shell Object,Joint",
        "Story,Shell Element,Joint",
        "TABLE:  Assembled Joint Forces\nStory,Tower,Joint",
        "TABLE:  Joint Design Reactions\nStory,Tower,Label",
    ],
)
def test_each_support_gets_one_footing_and_no_other_joint_gets_any(head, tmp_path):
    other = (
        f"{head},Output Case,Case Type,F1,F2,F3,M1,M2,M3\nL1,F1,8,Dead,LinStatic,0,0,55,1,1,0\n\n"
    )
    done = run(tmp_path, other + DEAD, *PAD)
    assert (done.column("mark"), done.numbers("PD (kN)")) == (["1"], [700])


def test_a_file_with_no_forces_of_members_says_what_to_export(tmp_path):
    for content in (DEFINITIONS, DEAD):
        done = run(tmp_path, content, *SECTION)
        assert (done.status, "Element Forces" in done.said) == (2, True)


@pytest.mark.parametrize(("lost", "cause"), [(0, "material 'Mix A'"), (1, "section 'P1'")])
def test_a_refusal_names_what_no_table_defines(lost, cause, tmp_path):
    done = run(tmp_path, ETABS_17.replace(ETABS_17.split("\n\n")[lost], ""), *FY)
    assert (done.status, f"no table defines the {cause}" in done.said) == (2, True)


def test_a_beam_with_a_columns_section_is_a_beam(tmp_path):
    table = (
        DEFINITIONS.replace("0.3,Beam", "0.3,Column")
        + POST
        + forces("Beam", span("B1", -90, -90, 40))
    )
    done = run(tmp_path, table, *FY, to=".xlsx")
    assert [row["mark"] for row in done.named("beam_schedule")] == ["B1"]
    assert "design type Column: 1 beam (L1 B1)" in done.said


def test_footings_name_the_fault_of_the_members_above_them(tmp_path):
    twice = DEFINITIONS.replace("C30,30000,No", "C30,30000,No\nC30,45000,No")
    done = run(tmp_path, twice + POST + DEAD, *SOIL, to=".xlsx")
    assert (done.status, "give it different values" in done.said) == (2, True)


def test_a_lightweight_column_gives_its_footing_its_size(tmp_path):
    table = DEFINITIONS.replace("30000,No", "30000,Yes") + POST + DEAD
    done = run(tmp_path, table, *SOIL, "--set", "fc=28", to=".xlsx")
    assert done.named("footing_checks")[0]["c1 (mm)"] == 400


def test_piers_and_spandrels_are_counted_with_the_cause(tmp_path):
    spandrels = PIERS.replace("Pier", "Spandrel").replace("W2", "W1")
    sizes = "TABLE:  Pier Section Properties\nStory,Pier,Width Bottom,Material\nL1,W1,3,C30\n\n"
    done = run(tmp_path, sizes + PIERS + spandrels, *FY)
    assert (done.status, "2 piers, 1 spandrel, and only beams" in done.said) == (2, True)


@pytest.mark.parametrize(
    ("shape", "status"), [("rectangle", "FAIL"), ("Rectangular", "FAIL"), ("angle", "ERROR")]
)
def test_a_member_with_a_concrete_strength_is_not_dropped_as_steel(shape, status, tmp_path):
    table = f"mark,shape,Pu,Mux,fc\nC1,circle,500,20,30\nC2,{shape},19000,20,30\n"
    done = run(tmp_path, table, "--set", "b=400", "--set", "h=400", *FY)
    assert (done.column("status"), done.status) == (["OK", status], 1)


def test_a_rectangle_of_steel_is_not_designed(tmp_path):
    kinds = "TABLE:  Material Properties 01 - General\nMaterial,Type\nMix,Steel\n\n"
    done = run(tmp_path, kinds + SAP_TABLES, *FY)
    assert (done.status, "1 steel member" in done.said) == (2, True)


@pytest.mark.parametrize(
    ("name", "fc"),
    [
        *(("4000Psi", 27.58), ("Conc 5 ksi", 34.47), ("C30", 30), ("C35/45", 35)),
        *(("28 MPa", 28), ("fc_280kg/cm2", 27.46), ("420 MPa", None), ("A992Fy50", None)),
        *(("C350", None), ("M25", None), ("C30 or C40", None), ("Timber C24", None)),
        ("LW 4000Psi", None),
    ],
)
def test_the_strength_in_a_materials_name(name, fc):
    assert named_strength(name, read_code("318M-19")) == fc


def test_a_materials_name_gives_the_strength_only_where_nothing_else_does(tmp_path):
    named = DEFINITIONS.partition("\n\n")[2] + POST
    done = run(tmp_path, named, *FY)
    assert (done.numbers("fc (MPa)"), "C30 as 30 MPa" in done.said) == ([30], True)
    assert run(tmp_path, named, *FY, "--set", "fc=25").numbers("fc (MPa)") == [25]
    stated = run(tmp_path, DEFINITIONS.replace("30000", "24000") + POST, *FY)
    assert stated.numbers("Fc (kN/m²)") == [24000]


def test_the_walls_of_midas_are_piers(tmp_path):
    table = MIDAS + "31,cLCB4,2/4,0,0,10,0,85,0\n\nStory,Wall ID,Load,Part,Axial (kN),"
    table += "Moment-y (kN·m)\n2F,3,cLCB4,top,-800,450\n"
    done = run(tmp_path, table, *SECTION)
    assert (done.status, "--leave-out piers" in done.said) == (1, True)
    assert run(tmp_path, table, *SECTION, "--leave-out", "piers").status == 0


def test_forces_with_no_marks_are_not_dropped_unasked(tmp_path):
    done = run(tmp_path, "mark,Mu,Vu\nB1,80,40\n\nWalls\nMuro,Pu,Mux\nW1,900,400\n", *SECTION)
    assert (done.status, "Incomplete: The forces in 'Walls'" in done.said) == (1, True)


END_FORCES = "Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "rows",
    [
        ["1,U1,9,0,50,0,0,0,120\n", "1,U1,4,0,-30,0,0,0,0\n"],
        ["1,U1,9,0,-30,0,0,0,0\n", "1,U1,4,0,50,0,0,0,-120\n"],
    ],
    ids=["from the root", "from the tip"],
)
def test_a_cantilevers_end_forces_give_top_bars_in_any_order(rows, order, tmp_path):
    """30 kN at the tip of 3 m, and 20 kN spread along it: 90 + 30 = 120 kN·m."""
    done = run(tmp_path, END_FORCES + "".join(rows[::order]), *SECTION)
    assert (done.status, done.column("face")[0], moments(done)[0]) == (0, "top", approx(120))


@pytest.mark.parametrize("order", [1, -1])
def test_a_columns_end_forces_give_compression_in_any_order(order, tmp_path):
    """A push of 10 kN along -z, 3 m above the start, needs Fz = 10 and My = -30 there."""
    rows = ["1,U1,9,700,0,10,0,-30,0\n", "1,U1,4,-700,0,-10,0,0,0\n"]
    done = run(tmp_path, END_FORCES + "".join(rows[::order]), *SECTION)
    assert (done.status, done.numbers("Pu (kN)")) == (0, [700])


def test_end_forces_that_do_not_show_the_start_need_rows_that_were_not_sorted(tmp_path):
    strut = END_FORCES + "1,U1,4,700,0,0,0,0,0\n1,U1,9,-700,0,0,0,0,0\n"
    done = run(tmp_path, strut, *SECTION)
    assert (done.status, "Export the section forces" in done.said) == (1, True)
    post = "2,U1,8,700,10,0,0,0,30\n2,U1,3,-700,-10,0,0,0,0\n"
    assert run(tmp_path, strut + post, *SECTION).status == 0


def test_staads_metric_tons_are_read_and_no_axis_is_guessed(tmp_path):
    table = "Beam,L/C,Dist m,Fx {0},Fy {0},Mx {0}-m,Mz {0}-m\n4,5 ULS,0,0,6,0,9\n"
    done = run(tmp_path, table.format("MTon"), *SECTION)
    assert (done.status, moments(done)[0]) == (0, approx(9 * TONF))
    for unit, cause in (("ton", "has the unit 'ton'"), ("zz", "does not choose an axis")):
        done = run(tmp_path, table.format(unit), *SECTION)
        assert (done.status, cause in done.said, "Mux=Mx" in done.said) == (2, True, False)


def test_mx_beside_mz_may_be_the_torque(tmp_path):
    table = "Column,Pu,Mx,My,Mz\nC1,900,2,15,140\n"
    done = run(tmp_path, table, *SECTION)
    assert (done.status, "Incomplete: 'Mx' and 'My'" in done.said) == (1, True)
    named = ("--column", "Mux=Mz", "--column", "Muy=My", "--column", "Tu=Mx")
    assert run(tmp_path, table, *SECTION, *named).status == 0
