import pytest

from permqp import InputError
from permqp.formats.writing import workbook_bytes
from tests.formats.asking import blades_in, question_of

SERIALS, MOMENTS = ["007", "012", "A3", "=4"], [21.0, 25.0, 22.5, 20.0]
ROWS = "".join(f"{serial},{moment}\n" for serial, moment in zip(SERIALS, MOMENTS, strict=True))


def read(data, **answers):
    blades = blades_in(data, **answers)
    return blades.serials, blades.moments.tolist()


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        "Work order,4711\nSerial,Mass\n" + ROWS + "Min,20\nStd dev,2.2\nAverage mass,22.1\n",
        "Part No.,Blade No.,Mass (g)\n" + "".join(f"PX-40,{row}\n" for row in ROWS.split()),
        "Serial Mass\n" + ROWS.replace(",", " "),
        "Kennung,Wert\n" + ROWS,
        "Stage 2 fan\nChecked,Monday\n\nS/N,Moment weight\n,g·mm\n" + ROWS + "Total,88.5\n",
        "Arm (mm);Pos;Blade mass;Serial no\n2;1;10,5;007\n2;2;12,5;012\n2;3;11,25;A3\n2;4;10;=4\n",
        "i,serial,mass,arm,moment\n"
        + "".join(f"{i},{s},{m * 500},2,{m}\n" for i, (s, m) in enumerate(zip(SERIALS, MOMENTS, strict=True))),
        workbook_bytes("list", [["id", "weight"], *zip(SERIALS, MOMENTS, strict=True)]),
        "Fan 3\nSerial,007,012,A3,=4\nMass,21,25,22.5,20\n",
        "Serial;007;012;A3;=4\nMoment;21;25;22,5;20\n",
        "id,mass,arm\n007,10.5 g,2mm\n012,12.5 g,2mm\nA3,11.25 g,2mm\n=4,10 g,2mm\n",
        ",serial,mass\n" + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS.split())),
        "id,mass,unit\n" + ROWS.replace("\n", ",g\n"),
        "slot,id,mass\n2,012,25\n4,=4,20\n1,007,21\n3,A3,22.5\n",
        "id,mass,,slot,mass\n" + ROWS.replace("\n", ",,,\n"),
    ],
    ids=[
        "bare",
        "preamble and statistics",
        "one part number for all",
        "spaces",
        "unknown headings",
        "title, units and total",
        "mass and arm",
        "moment first",
        "xlsx",
        "along rows",
        "along rows, decimal commas",
        "units in cells",
        "pandas' index",
        "units beside cells",
        "slots out of order",
        "beside an empty result",
    ],
)
def test_lists_as_workshops_keep_them(data):
    assert read(data) == (SERIALS, MOMENTS)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("id,mass\n" + ROWS.replace("21.0", "n/a"), "Row 2, column “mass”: “n/a” is not a number"),
        ("id,mass\n" + ROWS.replace("21.0", "heavy"), "Row 2, column “mass”: “heavy”"),
        (ROWS.replace("22.5", ""), "Row 3, .* empty"),
        (ROWS.replace("A3", "007"), "Row 3, .* also in row 1"),
        ("id,mass\n" + ROWS.replace("21.0", "#DIV/0!"), "Row 2, column “mass”: “#DIV/0!” is not a number"),
        ("about 5.2;4.9;5.1\n", "“about 5.2” is not a number"),
        ("id,mass\na,5\n", "Only one blade"),
        *((f"A0,{slip}\nA1,10.5\nA2,11.2\n", "Row 1") for slip in ("1O.4", "tbd", "10..4", "n/a", "10.4*", "")),
        ("1O.4\n10.5\n11.2\n", "Row 1, column 1: “1O.4”"),
        ("Hub unbalance: 2.5 at 30 deg\nid,mass\n" + ROWS, "would go unused"),
        ("name,mass\nTom,80\nAnn,70\nMax,80\n", "“Max” may be a name"),
        ("id,mass,moment of inertia\na,10,500\nb,11,520\n", "“moment of inertia” .* would go unused"),
        ("id,mass\n" + ROWS.replace("22.5", "22,5"), "Row 4, column 3: “5” has no heading"),
        ("Blade number\n1\n2\n3\n", "No column holds moments"),
        ("id,mass,arm\na,1,5 mm\nb,2,6 cm\n", "Row 3, column “arm”: the units are mixed: “cm” here, but “mm” in row 2"),
        ("id,mass\na,5 g\nb,6\n", "mixed: no unit here"),
        ("id,mass,unit\na,5,g\nb,6,kg\n", "units are mixed"),
        ("run,hub,masses\n1,0.5,3;4;5\n2,0.5,5;4;3\n", "Row 2, column “masses”: the cell holds a list"),
        ("slot,mass\n1,4\n2,\n3,4\n", "Row 3, .* empty. Write 0 there to mark an empty slot"),
        ("run,blades,residual\n1,3;4;5,0.5\n2,5;4;3,0.25\n", "Row 2, column “blades”: the cell holds a list"),
        ("Serial,A1,A2,A3\nMass,10.1,x,10.4\n", "Column 3, row “Mass”: “x”"),
        (",10.1\nA2,10.2\nA3,10.3\n", "Row 1, .* serial is missing"),
        ("a,b\nc,d\n", "No column holds moments|may be headings"),
    ],
)
def test_a_blade_is_never_dropped_or_invented(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize(
    "text",
    [
        "21;25;22,5;20",
        "21 25 22.5 20\n",
        "[21, 25, 22.5, 20]",
        "masses,21,25,22.5,20",
        "21 g, 25 g, 22.5 g, 20 g",
        "21 g 25 g 22.5 g 20 g",
        "21 g\n25 g\n22.5 g\n20 g",
    ],
)
def test_bare_masses_in_a_row_or_with_units(text):
    assert read(text) == (["1", "2", "3", "4"], MOMENTS)


@pytest.mark.parametrize(
    "text",
    [
        "id,mass,angle\nc,3,-90\na,1,0\nb,2,45\n",
        "id,mass,angle\n,g,gon\na,1,0\nb,2,50\nc,3,300\n",
        "id,mass,position (deg)\na,1,0\nb,2,45\nc,3,270\n",
        "id,mass,at\na,1,0°\nb,2,45°\nc,3,270°\n",
        "id,mass,phase\na,1,0°\nb,2,45°\nc,3,270°\n",
        "id,mass,angle (rad)\na,1,0\nb,2,0.7853981633974483\nc,3,4.71238898038469\n",
    ],
)
def test_a_column_of_angles_places_the_slots(text):
    blades = blades_in(text)
    assert (blades.serials, blades.moments.tolist()) == (["a", "b", "c"], [1, 2, 3])
    assert blades.angles == pytest.approx([0, 45, 270])


@pytest.mark.parametrize(
    ("text", "cause", "answer", "moments"),
    [
        ("id,mass,length\na,1,7\nb,2,9\n", "“length” (column 3) would go unused", {"arm": "length"}, [7, 18]),
        ("id,mass,length\na,1,7\nb,2,9\n", "“length” (column 3)", {"ignore": ["length"]}, [1, 2]),
        ("id,mass,state\na,1,good\nb,2,scrap\n", "“state” (column 3)", {"ignore": ["state"]}, [1, 2]),
        ("id,mass,arm,moment\na,1,7,7\nb,2,9,19\n", "“mass”", {"ignore": ["mass", "arm"]}, [7, 19]),
        ("id,mass\n" + ROWS + "Hub,3\n", "“Hub” does not sum up", {"ignore": ["row 6"]}, MOMENTS),
        ("id,mass\n" + ROWS + "Total,99\n", "“Total” does not sum up", {"ignore": ["row 6"]}, MOMENTS),
        ("id,mass\n" + ROWS + "X1,88.5\n", "is the sum of the rows above", {"keep": ["row 6"]}, [*MOMENTS, 88.5]),
        ("Hub unbalance,3\nid,mass\n" + ROWS, "“Hub unbalance” (row 1)", {"ignore": ["row 1"]}, MOMENTS),
        ("Work order,4711\n" + ROWS, "may describe the file", {"ignore": ["row 1"]}, MOMENTS),
        ("Date;411\nFig;412\nPlum;409", "may describe the file", {"keep": ["row 1"]}, [411, 412, 409]),
        ("id,mass\nA1,5\nA2,6\nA3,4\n\nTolerance,0.05\n", "“Tolerance” (row 6)", {"ignore": ["row 6"]}, [5, 6, 4]),
        ("Fan 2\nA 22\nB 26\nC 20\nD 38", "“Fan” (row 1)", {"ignore": ["row 1"]}, [22, 26, 20, 38]),
        ("id,mass\nA1,5\nA2,6\nA3,4\nLimit,1\nRPM,3000", "“RPM” (row 6)", {"ignore": ["row 5", "row 6"]}, [5, 6, 4]),
        ("A1,n/a\nA2,11\nA3,12\nA4,13\n", "Row 1 has no number", {"ignore": ["row 1"]}, [11, 12, 13]),
        ("id,mass\na,5\nb,-6\n", "Row 3, column “mass”: −6 is negative", {"negative": "keep"}, [5, -6]),
        ("id,mass,phase\na,1,7\nb,2,7\nc,3,100\n", "gives 7° twice", {"angle": "none"}, [1, 2, 3]),
        ("slot,mass\n1,4\n2,5\n4,6\n", "skip 3", {"gaps": "empty"}, [4, 5, 0, 6]),
        ("slot,mass\n1,4\n2,5\n4,6\n", "skip 3", {"gaps": "closed"}, [4, 5, 6]),
        ("slot,mass\n1,4\n1,5\n4,6\n", "a whole number of its own", {"ignore": ["slot"]}, [4, 5, 6]),
        ("101,5\n102,3\n99,8\n", "is ambiguous", {"separator": "none"}, [101.5, 102.3, 99.8]),
        ("A7 98,5\nA8 99,25", "is ambiguous", {"separator": "space"}, [98.5, 99.25]),
        ("blade moment\n1 457\n1 421", "is ambiguous", {"separator": "none"}, [1457, 1421]),
        ("id;mass\na;987\nb;1.023\nc;995", "Row 3, column “mass”", {"decimal": "comma"}, [987, 1023, 995]),
        ("3\n673\n665\n666", "the table's size", {"first_row": "size"}, [673, 665, 666]),
        ("Fan stage 2\n3\n2\n5\n4", "the table's size", {"first_row": "data"}, [3, 2, 5, 4]),
        ("0\n54.5\n52.25\n", "may be headings", {"first_row": "headings"}, [54.5, 52.25]),
        ("0\n54.5\n52.25\n", "may be headings", {"first_row": "data"}, [0, 54.5, 52.25]),
    ],
)
def test_what_the_form_does_not_settle_is_asked(text, cause, answer, moments):
    question = question_of(blades_in, text)
    assert cause in str(question)
    assert answer in question.choices
    assert blades_in(text, **answer).moments.tolist() == moments


@pytest.mark.parametrize(
    ("text", "role", "columns"),
    [
        ("17\t5\n12\t3\n19\t8\n", "moment", ["column 1", "column 2"]),
        ("Serial,Mass,Serial,Mass\na,1.5,c,2\nb,3,d,4\n", "moment", ["column 2", "column 4"]),
        ("Part No.,Blade No.,Mass\nP7,B1,5\nP9,B2,6\n", "serial", ["Part No.", "Blade No."]),
    ],
)
def test_two_columns_that_could_play_one_role(text, role, columns):
    assert question_of(blades_in, text).choices == tuple({role: column} for column in columns)


def test_small_angles_may_be_radians():
    text = "id,mass,angle\na,1,0\nb,2,1.5\nc,3,3\n"
    radians, degrees = (blades_in(text, **choice).angles for choice in question_of(blades_in, text).choices)
    assert (radians.tolist(), degrees.tolist()) == (pytest.approx([0, 85.943669, 171.887339]), [0, 1.5, 3])


def test_rounded_angles_may_be_even():
    text = "mass,angle\n" + "".join(f"{k + 0.5},{k * 360 / 7:.1f}\n" for k in range(7))
    even, written = (blades_in(text, **choice).angles for choice in question_of(blades_in, text).choices)
    assert (even, written[1]) == (None, 51.4)


def test_the_first_note_names_the_columns():
    assert blades_in("S/N,weight,radius\na,1,2\nb,3,4").notes[0] == "Serial: “S/N”. Moment: “weight” × “radius”."


def test_a_column_that_is_given_a_role_is_not_left_out_too():
    notes = blades_in("id,p,q\na,1,7\nb,3,4", moment="q", ignore=["p", "q"]).notes
    assert notes == ["Serial: “id”. Moment: “q”.", "Left out: “p”."]
