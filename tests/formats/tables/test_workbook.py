import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from islands.errors import InputError
from islands.formats.problem import read_problem


@pytest.fixture
def book(tables):
    """The small problem as a spreadsheet holds what is typed: numbers and times are not text."""

    def typed(text):
        if ":" in text:
            return datetime.time(*map(int, text.split(":")))
        return int(text) if text.isdigit() else text or None

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in tables.items():
        sheet = book.create_sheet(name)
        for cells in csv.reader(io.StringIO(text)):
            sheet.append([typed(cell) for cell in cells])
    book["events"]["A4"].number_format = "000"
    return book


@pytest.fixture
def read(tmp_path):
    def read(book, notify=None, edit=lambda parts: None):
        book.save(saved := io.BytesIO())
        with zipfile.ZipFile(saved) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        edit(parts)
        with zipfile.ZipFile(tmp_path / "faculty.xlsx", "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, text)
        return read_problem(tmp_path / "faculty.xlsx", notify)

    return read


def test_a_workbook_reads_like_its_csv_files(book, read, save):
    book["rooms"].insert_rows(1, 2)
    book["rooms"].insert_cols(1)
    book["rooms"]["A1"] = "Teaching rooms"
    book["rooms"].title = " Rooms "
    book["week"].merge_cells("A2:A4")
    book["week"]["C2"] = datetime.timedelta(hours=9)
    book["events"]["B4"] = CellRichText("L", TextBlock(InlineFont(b=True), "ab"))
    book["enrolments"].row_dimensions[3].hidden = True
    book.create_sheet("Notes")
    notes = []
    problem, clean = read(book, notes.append), read_problem(save())
    assert (problem.fingerprint, problem.week) == (clean.fingerprint, clean.week)
    assert problem.titles == clean.titles
    assert any('"Notes" is not read' in note for note in notes)
    assert any("sheet enrolments, row 3: a hidden row" in note for note in notes)


def test_an_identifier_keeps_the_zeros_that_it_shows(book, read):
    book["rooms"].append([1.1, 5.0])
    book["rooms"]["A4"].number_format = "0.00"
    assert read(book).rooms[2] == "1.10"


def test_text_is_found_in_the_shared_strings_where_excel_keeps_it(book, read):
    def share(parts):
        sheet, links = "xl/worksheets/sheet1.xml", "xl/_rels/workbook.xml.rels"
        parts[sheet] = parts[sheet].replace('"inlineStr"><is><t>Lab</t></is>', '"s"><v>1</v>')
        parts["xl/strings.xml"] = (
            '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            "<si><t/></si><si><t>実験</t><rPh><t>ジッケン</t></rPh></si></sst>"
        )
        link = '<Relationship Id="strings" Type="x/sharedStrings" Target="strings.xml"/>'
        parts[links] = parts[links].replace("</Relationships>", f"{link}</Relationships>")

    assert read(book, edit=share).titles[2] == "実験"


def test_a_formula_gives_its_stored_result(book, read):
    def calculate(parts):
        name = "xl/worksheets/sheet2.xml"
        parts[name] = parts[name].replace("<v>30</v>", "<f>5*7</f><v>35</v>")

    assert read(book, edit=calculate).capacity.tolist() == [1200, 35]


@pytest.mark.parametrize(
    ("value", "message"), [("=1+1", "has never been calculated"), ("#N/A", "failed with #N/A")]
)
def test_a_formula_with_no_result_is_not_taken_for_a_blank(book, read, value, message):
    book["events"]["C3"] = value
    with pytest.raises(InputError, match=f"sheet events, row 3: a formula here {message}"):
        read(book)


def test_a_damaged_workbook_is_refused(book, read, tmp_path):
    def cut(parts):
        parts["xl/worksheets/sheet3.xml"] = parts["xl/worksheets/sheet3.xml"][:-200]

    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read(book, edit=cut)
    (tmp_path / "text.xlsx").write_text("event\nA\n")
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        read_problem(tmp_path / "text.xlsx")
