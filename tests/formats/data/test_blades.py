import pytest

from permqp import InputError
from permqp.formats.account import Account
from permqp.formats.containers.workbook import workbook_bytes
from permqp.formats.data.rotor.blades import read_blades
from permqp.formats.data.rotor.columns import guess_columns, read_blade_table

SERIALS, MOMENTS = ["007", "012", "A3", "=4"], [21.0, 25.0, 22.5, 20.0]
ROWS = "".join(f"{serial},{moment}\n" for serial, moment in zip(SERIALS, MOMENTS, strict=True))


def blades_in(data):
    table = read_blade_table(data.encode() if isinstance(data, str) else data, account := Account())
    return read_blades(table, guess_columns(table), account), account.warnings


def read(data):
    blades, warnings = blades_in(data)
    assert not warnings
    return blades.serials, blades.moments.tolist()


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        "Work order,4711\nSerial,Mass\n" + ROWS + "Min,20\nStd dev,2.2\nAverage mass,22.1\n",
        "Work order,4711\n" + ROWS,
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
        "preamble, no headings",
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
        (ROWS + "all,88.5\n", "sum of the rows above"),
        ("id,mass\n" + ROWS.replace("22.5", "22,5"), "Row 4, column 3: “5” has no heading"),
        ("Blade number\n1\n2\n3\n", "No column looks like"),
        ("id,mass,arm\na,1,5 mm\nb,2,6 cm\n", "Row 3, column “arm”: the units are mixed: “cm” here, but “mm” in row 2"),
        ("id,mass\na,5 g\nb,6\n", "mixed: no unit here"),
        ("id,mass,unit\na,5,g\nb,6,kg\n", "units are mixed"),
        ("run,hub,masses\n1,0.5,3;4;5\n2,0.5,5;4;3\n", "Row 2, column “masses”: the cell holds a list"),
        ("slot,mass\n1,4\n2,\n3,4\n", "Row 3, .* empty. Write 0 there to mark an empty slot"),
        ("101,5\n102,3\n99,8\n100,1\n", "ambiguous"),
        ("Serial,Mass,Serial,Mass\na,1.5,c,2\nb,3,d,4\n", "Several columns are headed “Mass”"),
        ("Serial,A1,A2,A3\nMass,10.1,x,10.4\n", "Column 3, row “Mass”: “x”"),
        (",10.1,5\nA2,10.2,6\nA3,10.3,8\n", "Row 1, .* serial is missing"),
        ("a,b\nc,d\n", "No column of numbers"),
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
        "id,mass,at\na,1,0°\nb,2,45°\nc,3,270°\n",
        "id,mass,phase\na,1,0°\nb,2,45°\nc,3,270°\n",
        "id,mass,angle (rad)\na,1,0\nb,2,0.7853981633974483\nc,3,4.71238898038469\n",
    ],
)
def test_a_column_of_angles_places_the_slots(text):
    blades, warnings = blades_in(text)
    assert (blades.serials, blades.moments.tolist(), warnings) == (["a", "b", "c"], [1, 2, 3], [])
    assert blades.angles == pytest.approx([0, 45, 270])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("id,mass,length\na,1,7\nb,2,9\n", "Not used: “length” (column 3"),
        ("id,mass,arm,moment\na,1,7,7\nb,2,9,19\n", "Not used: “mass”"),
        ("id,mass\n" + ROWS + "Hub,3\n", "Not used: “Hub” (row 6)"),
        ("id,mass\n" + ROWS + "Total,99\n", "“Total” (row 6). It does not sum up"),
        ("Hub unbalance,3\nid,mass\n" + ROWS, "“Hub unbalance” (row 1)"),
        ("id,mass,phase\na,1,7\nb,2,7\nc,3,100\n", "In row 3 it gives 7° a second time"),
        ("id,mass,angle\na,1,0\nb,2,2.09\nc,3,4.19\n", "If they are radians"),
        ("mass,angle\n" + "".join(f"{k + 0.5},{k * 360 / 7:.1f}\n" for k in range(7)), "rounded off"),
        ("id,mass\nA1,5\nA2,5.1\nA3,4.9\n\nTolerance,0.05\n", "“Tolerance”, in row 6, was mounted as a blade"),
        ("0,50,130,180,300\n5.1,4.9,5.2,5,4.8\n", "could be angles"),
        ("about 5.2;4.9;5.1\n", "“about 5.2” was taken for the moments' heading"),
        ("id,mass\na,5\n", "Only one blade"),
        ("17\t5\n12\t3\n19\t8\n", "either could be the moments"),
    ],
)
def test_what_is_left_out_or_doubtful_is_warned_of(text, warning):
    assert [warning in given for given in blades_in(text)[1]] == [True]
