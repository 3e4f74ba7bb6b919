import csv
import datetime
import io
import zipfile

import odfdo
import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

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


def test_what_is_hidden_or_struck_through_is_read_with_a_warning(book, read, save):
    book["pins"].sheet_state = "hidden"
    book["events"].column_dimensions["D"].hidden = True
    book["order"]["A2"].font = Font(strike=True)
    problem = read(book)
    assert problem.fingerprint == read_problem(save()).fingerprint
    assert [warning.split(" is read")[0] for warning in problem.warnings] == [
        "faculty.xlsx, sheet pins: this hidden sheet",
        "faculty.xlsx, sheet order, row 2: text that is struck through",
        'faculty.xlsx, sheet events: the hidden column "teachers"',
    ]


def test_an_identifier_that_became_a_date_or_a_power_of_ten_is_doubted(book, read):
    book["rooms"].append([datetime.date(2026, 1, 2), 5])
    book["rooms"].append([300, 5])
    book["rooms"]["A5"].number_format = "0.00E+00"
    date, power = read(book).warnings
    assert 'row 4: the room "2026-01-02" is a date' in date
    assert 'row 5: a cell formatted as scientific is read as "300"' in power


def test_student_numbers_that_were_rounded_are_refused(book, read):
    book["enrolments"].append([2.026000012345679e18, "MATH101"])
    with pytest.raises(InputError, match=r"row 6: .* a long number that a spreadsheet has rounded"):
        read(book)


def test_an_xls_workbook_reads_like_its_csv_files(book, save, tmp_path):
    old = xlwt.Workbook()
    for sheet in book:
        copy = old.add_sheet(sheet.title, cell_overwrite_ok=True)
        for cell in (cell for row in sheet.rows for cell in row if cell.value is not None):
            style = xlwt.easyxf(num_format_str=cell.number_format)
            copy.write(cell.row - 1, cell.column - 1, cell.value, style)
    old.get_sheet("week").write_merge(1, 3, 0, 0, "Mon")
    old.get_sheet("pins").visibility = 1
    old.get_sheet("order").row(1).hidden = True
    old.save(tmp_path / "faculty.xls")
    problem, clean = read_problem(tmp_path / "faculty.xls"), read_problem(save())
    assert (problem.fingerprint, problem.week) == (clean.fingerprint, clean.week)
    assert problem.titles == clean.titles
    assert ["hidden sheet" in warning for warning in problem.warnings] == [True, False]


def test_an_ods_workbook_reads_like_its_csv_files(book, save, tmp_path):
    def cell_of(cell):
        if isinstance(time := cell.value, datetime.time):
            return odfdo.Cell(datetime.timedelta(hours=time.hour, minutes=time.minute))
        return odfdo.Cell(cell.value, text="007" if cell.number_format == "000" else None)

    document = odfdo.Document("spreadsheet")
    document.body.clear()
    for sheet in book:
        table = odfdo.Table(sheet.title)
        for cells in sheet.rows:
            row = odfdo.Row()
            row.extend_cells([*map(cell_of, cells), odfdo.Cell(repeated=1_000)])
            table.append_row(row)
        if sheet.title == "week":
            table.set_span("A2:A4")
        table.append_row(odfdo.Row(repeated=1_000_000))
        document.body.append(table)
    document.set_table_displayed("pins", False)
    document.save(tmp_path / "faculty.ods")
    problem, clean = read_problem(tmp_path / "faculty.ods"), read_problem(save())
    assert (problem.fingerprint, problem.week) == (clean.fingerprint, clean.week)
    assert problem.titles == clean.titles
    [warning] = problem.warnings
    assert "sheet pins: this hidden sheet" in warning


@pytest.mark.parametrize("number_format", [27, 31, 36, 50, 56, 58, 71, 81])
def test_each_regions_built_in_date_formats_are_dates(book, read, number_format):
    def renumber(parts):
        styles = parts["xl/styles.xml"]
        parts["xl/styles.xml"] = styles.replace('numFmtId="14"', f'numFmtId="{number_format}"')

    book["rooms"].append([46024, 5])
    book["rooms"]["A4"].number_format = "mm-dd-yy"
    assert '"2026-01-02" is a date' in read(book, edit=renumber).warnings[0]


def test_a_sheet_that_links_to_nothing_is_passed_over(book, read, save):
    def add(parts):
        entry = '<sheet xmlns:r="r" name="Module1" sheetId="99" state="veryHidden" r:id=""/>'
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(
            "</sheets>", f"{entry}</sheets>"
        )

    assert read(book, edit=add).fingerprint == read_problem(save()).fingerprint


def test_the_result_that_a_library_stores_for_a_formula_is_doubted(book, read, tmp_path):
    def store_zero(parts):
        name = "xl/worksheets/sheet2.xml"
        parts[name] = parts[name].replace("<v>30</v>", "<f>5*7</f><v>0</v>")

    old = xlwt.Workbook()
    for sheet in book:
        copy = old.add_sheet(sheet.title, cell_overwrite_ok=True)
        for cell in (cell for row in sheet.rows for cell in row if cell.value is not None):
            copy.write(cell.row - 1, cell.column - 1, str(cell.value))
    old.get_sheet("rooms").write(2, 2, xlwt.Formula("C2"))
    old.save(tmp_path / "faculty.xls")
    for problem in read(book, edit=store_zero), read_problem(tmp_path / "faculty.xls"):
        assert "sheet rooms, row 3: the formula in column" in problem.warnings[0]
