import pytest

from permqp import InputError
from permqp.formats.containers.workbook import workbook_bytes
from permqp.formats.data.blades import guess_columns, read_blade_table, read_blades

SERIALS, MOMENTS = ["007", "012", "A3", "=4"], [21.0, 25.0, 22.5, 20.0]
ROWS = "".join(f"{serial},{moment}\n" for serial, moment in zip(SERIALS, MOMENTS, strict=True))


def read(data):
    table = read_blade_table(data.encode() if isinstance(data, str) else data)
    serials, moments = read_blades(table, guess_columns(table), [])
    return serials, moments.tolist()


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        "Work order,4711\nSerial,Mass\n" + ROWS + "Min,20\nStd dev,2.2\nAverage mass,22.1\n",
        "Serial Mass\n" + ROWS.replace(",", " "),
        "Kennung,Wert\n" + ROWS,
        "Stage 2 fan\nChecked,Monday\n\nS/N,Moment weight\n,g·mm\n" + ROWS + "Total,88.5\n",
        "Arm (mm);Pos;Blade mass;Serial no\n2;1;10,5;007\n2;2;12,5;012\n2;3;11,25;A3\n2;4;10;=4\n",
        "i,serial,mass,arm,moment\n"
        + "".join(f"{i},{s},1,9,{m}\n" for i, (s, m) in enumerate(zip(SERIALS, MOMENTS, strict=True))),
        workbook_bytes("list", [["id", "weight"], *zip(SERIALS, MOMENTS, strict=True)]),
    ],
    ids=[
        "bare",
        "preamble and statistics",
        "spaces",
        "unknown headings",
        "title, units and total",
        "mass and arm",
        "moment first",
        "xlsx",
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
        ("id,mass,arm\na,1,5 mm\nb,2,6 mm\n", "Row 2, column “arm”: “5 mm”"),
        ("101,5\n102,3\n99,8\n100,1\n", "ambiguous"),
        ("Serial,Mass,Serial,Mass\na,1.5,c,2\nb,3,d,4\n", "Several columns are headed “Mass”"),
        ("Serial,A1,A2,A3\nMass,10.1,10.2,10.4\n", "down the side"),
        (",10.1,5\nA2,10.2,6\nA3,10.3,8\n", "Row 1, .* serial is missing"),
        ("a,b\nc,d\n", "No column of numbers"),
    ],
)
def test_a_blade_is_never_dropped_or_invented(data, message):
    with pytest.raises(InputError, match=message):
        read(data)
