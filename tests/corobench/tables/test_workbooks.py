"""Workbooks follow the rules of text files."""

import datetime
import io
import zipfile

import pytest
from openpyxl.worksheet.formula import ArrayFormula

from corobench.tables import limits

ROWS = [["v", "P"], [0, 0], [1.234, 2.5]]
CURVE = [(0, 0), (1.234, 2.5)]


def edited(content, old, new):
    """A workbook with a change to its XML, for what openpyxl cannot write."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(old in part for part in parts.values())
        for name, part in parts.items():
            target.writestr(name, part.replace(old, new))
    return result.getvalue()


def test_a_sheet_may_have_provenance_a_title_units_and_a_margin(table, workbook):
    top = [["# kind: peer"], ["Lee frame"], [], [None, "v", "P"], [None, "cm", "kN"]]
    read = table(workbook(Data=[*top, [None, 0, 0], [], [None, 1.234, 2.5]]))
    assert read.provenance == {"kind": "peer"}
    assert read.pair(("v", "P")).x.tolist() == [0, 1.234]
    assert read.pair().lines.tolist() == [6, 8]


def test_a_decimal_comma_applies_to_text_cells_only(points, workbook):
    assert points(workbook(Data=[[0, "0"], [1.234, "2,5"]])) == CURVE
    assert points(workbook(Data=ROWS), thousands=".") == CURVE


def test_the_only_sheet_with_numbers_needs_no_name(points, workbook):
    assert points(workbook(Notes=[["read me"]], Data=ROWS, Empty=[])) == CURVE


def test_several_sheets_need_the_key(points, refusal, workbook):
    content = workbook(First=[[9, 9]], Second=ROWS)
    assert 'sheet = "..." to one of "First", "Second"' in refusal(content)
    assert '"Third"' in refusal(content, sheet="Third")
    assert points(content, sheet="second") == CURVE


@pytest.mark.parametrize("cell", [datetime.date(2024, 5, 1), True, "#DIV/0!", None])
def test_a_date_a_truth_value_or_an_error_is_not_a_number(refusal, workbook, cell):
    assert "line 4, column 1" in refusal(workbook(Data=[*ROWS, [cell, 3]]))


def test_a_formula_gives_its_stored_value_and_is_refused_without_one(points, refusal, workbook):
    assert "no stored value" in refusal(workbook(Data=[*ROWS, ["=1+2", "=1+2"]]))
    content = edited(workbook(Data=[*ROWS, ["=1+2", 4]]), b"</f><v />", b"</f><v>3</v>")
    assert points(content) == [*CURVE, (3, 4)]


def with_zeros(content):
    """As XlsxWriter saves formulas: with the value 0, and a request to calculate on opening."""
    assert edited(content, b'fullCalcOnLoad="1"', b"")
    return edited(content, b"</f><v />", b"</f><v>0</v>")


@pytest.mark.parametrize("row", [[2, "=A2*2"], ["=-A3", "=(B3)"]])
def test_the_zero_of_an_uncalculated_formula_is_refused(refusal, workbook, row):
    message = refusal(with_zeros(workbook(Data=[ROWS[0], row, ROWS[2]])))
    assert "line 2" in message
    assert "never calculated" in message


def test_every_cell_of_an_uncalculated_array_formula_is_refused(refusal, workbook):
    rows = [["v", "a", "P"], [1, ArrayFormula("B2:C3", "=A2:A3*{1,2}"), 0], [2, 0, 0]]
    assert "line 3, column 3" in refusal(with_zeros(workbook(Data=rows)), columns=("v", "P"))


def test_a_formula_may_truly_be_zero(points, workbook):
    content = with_zeros(workbook(Data=[[0, "=A1*2"], [1, "=A2*2"]]))
    assert points(edited(content, b'fullCalcOnLoad="1"', b"")) == [(0, 0), (1, 0)]
    assert points(edited(content, b"A2*2</f><v>0", b"A2*2</f><v>2")) == [(0, 0), (1, 2)]


def test_text_that_may_group_thousands_is_refused_but_a_number_is_not(points, refusal, workbook):
    assert "1.250 or 1250" in refusal(workbook(Data=[[5, 850], [10, "1.250"]]))
    assert points(workbook(Data=[[5, 850], [10, 1.253]]))[1] == (10, 1.253)


def test_a_sheet_may_hold_series_in_rows_or_one_below_another(points, workbook):
    assert points(workbook(Data=[["v", 0, 1.234], ["P", 0, 2.5]]), columns=("v", "P")) == CURVE
    assert points(workbook(Data=[["A"], *ROWS[:2], [], ["B"], *ROWS]), series="B") == CURVE


def test_a_wrongly_stated_size_cuts_off_no_rows(points, workbook):
    assert points(edited(workbook(Data=ROWS), b'ref="A1:B3"', b'ref="A1:B2"')) == CURVE


def test_a_damaged_or_old_workbook_is_refused(refusal, workbook):
    content = workbook(Data=ROWS)
    for broken in (content[:300], edited(content, b"</row>", b"<"), b"\xd0\xcf\x11\xe0\0\0"):
        assert "save it as .xlsx" in refusal(broken)


def test_a_workbook_that_unpacks_too_far_is_refused_unopened(refusal):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (limits.MAX_LOADED_BYTES + 1))
    assert "the limit" in refusal(content.getvalue())


def test_a_workbook_with_too_many_values_is_refused_unopened(refusal):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"1</v>" * (limits.MAX_CELLS + 1))
        archive.writestr("xl/worksheets/sheet2.xml", b"<v></v>")
    assert "2,500,000 cells" in refusal(content.getvalue())


def test_a_large_sheet_does_not_bar_a_small_one(points, workbook, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 10)
    assert points(workbook(Raw=[[1, 2]] * 9, Data=ROWS), sheet="Data") == CURVE


def test_a_filter_on_a_column_is_passed_over(points, workbook):
    rule = b'<customFilters><customFilter operator="notEqual" val=" "/></customFilters>'
    added = b'<autoFilter ref="A1:B3"><filterColumn colId="0">%b</filterColumn></autoFilter>' % rule
    assert points(edited(workbook(Data=ROWS), b"</sheetData>", b"</sheetData>" + added)) == CURVE


def test_strict_open_xml_is_named(refusal, workbook):
    usual = b"schemas.openxmlformats.org/officeDocument/2006/relationships"
    strict = edited(workbook(Data=ROWS), usual, b"purl.oclc.org/ooxml/officeDocument/relationships")
    assert "not Strict Open XML" in refusal(strict)


def test_lines_that_a_spreadsheet_took_whole_are_read_or_named(points, refusal, workbook):
    assert points("# source: A; B\nv,P;\n0,0;\n1.234,2.5;\n", columns=("v", "P")) == CURVE
    for content in (workbook(Data=[["v;P"], ["0;0"], ["1,5;2"]]), '"v,P"\n"0.0,0.0"\n"1.5,2.5"'):
        assert "line 2" in refusal(content)
        assert "Text to Columns" in refusal(content)
