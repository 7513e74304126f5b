import io

import openpyxl


def test_balancing_an_uploaded_rotor(arrive):
    page = arrive("rotor")
    assert "Balanced well enough" in page.verdict
    page.upload("S/N;Weight;Spare\n007;10;1\n012;14;1\n020;10,5;1\n031;14;1\n")
    page.press("Leave it out")
    assert "Unbalance 0.5 at" in page.verdict
    page.fill("Locked blades, as slot = serial", "2 = 012\n1 = 031")
    assert "Unbalance 5.315 at" in page.verdict  # the hypotenuse of 3.5 and 4
    sheet = openpyxl.load_workbook(io.BytesIO(page.downloaded("Slot table (xlsx)"))).active
    assert [row[2] for row in sheet.values][1:3] == ["031", "012"]
    page.choose("Mass", "Spare")
    assert "Unbalance 0 at" in page.verdict


def test_seriating_an_uploaded_table(arrive):
    page = arrive("seriation")
    assert "Proved optimal" in page.verdict
    page.upload(",a,b,c\na,0,3,1\nb,3,0,1\nc,1,1,0\n")
    page.press("Distances: a large number means unlike")
    assert "Read as a dissimilarity matrix" in page.text
    assert page.downloaded("Reordered table (CSV)").decode("utf-8-sig").startswith('"","a","c","b"')
    page.choose("The table holds", "Similarities")
    assert "2-SUM 8" in page.verdict
    page.upload("1 3\n3 2\n4 2\n")
    page.press("Edges of a graph: linked")
    assert "2-SUM 3 " in page.verdict
    assert "Edges of a graph" in page.value("The table holds")
