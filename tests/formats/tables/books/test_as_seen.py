"""A cell is what a person sees in it, in workbooks that LibreOffice itself has saved."""

import datetime
import shutil
import subprocess

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from islands.formats.problem import read_problem

FORMS = "xlsx", "xls", "ods"
TABLES = {
    "events": [["event", "teachers", "features"], ["ALG", "Ada"], ["BIO", "Bo"], ["CHE", "Cy"]],
    "rooms": [["room", "capacity", "features"], ["Hall", 1200, "hood"], ["Lab", 30]],
    "enrolments": [["student", "event"], ["12-3456", "ALG"], ["S2", "BIO"], ["S3", "CHE"]],
    "week": [["day", "period", "start"], ["Mon", 1, datetime.time(9)], ["Mon", 2, "10:00"]],
}
EDITS = {}


def edit(function):
    EDITS[function.__name__] = function


def formatted(cell, value, number_format):
    cell.value, cell.number_format = value, number_format


def refill(sheet, *rows):
    sheet.delete_rows(1, 9)
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            sheet.cell(number, column, value)


@edit
def plain(book):
    pass


@edit
def harmless(book):
    events = book["events"]
    events["B2"].hyperlink = "mailto:ada@example.org"
    events["B3"] = '=HYPERLINK("https://example.org", "Bo")'
    events["B4"] = CellRichText("C", TextBlock(InlineFont(b=True), "y"))
    events["C2"] = '=IF(TRUE, "", "hood")'
    formatted(book["rooms"]["B2"], 1200, "#,##0")
    formatted(book["rooms"]["B3"], 30, '0 "seats"')
    formatted(book["week"]["B2"], 1, "0.00")
    book["week"].merge_cells("A2:A3")
    book["enrolments"].insert_rows(1)
    book["enrolments"]["A1"] = "Spring term"
    book["enrolments"].merge_cells("A1:D1")


@edit
def partly_struck(book):
    book["events"]["B3"] = CellRichText(TextBlock(InlineFont(strike=True), "Ada"), " Bo")


@edit
def struck_column(book):
    book["events"].column_dimensions["B"].font = Font(strike=True)
    for cell in book["events"]["B"]:
        cell.font = Font(strike=True)


@edit
def formats(book):
    book["enrolments"].append([None, "BIO"])
    formatted(book["enrolments"]["A5"], 123456, "00-0000")
    formatted(book["enrolments"]["A3"], 101102, "#,##0")
    formatted(book["rooms"]["A3"], 7, '"Lab "0')
    book["events"]["D1"] = "meetings"
    formatted(book["events"]["D2"], 2, '0 "h"')


@edit
def ticks(book):
    rows = ["student", "ALG", "BIO", "CHE"], ["S1", "x"], ["S2", None, "x"], ["S3"], ["S4", "x"]
    refill(book["enrolments"], *rows)
    book["enrolments"].merge_cells("B2:C2")
    book["enrolments"].merge_cells("C3:D4")


@edit
def headings(book):
    rows = ["event", "Teachers"], [None, "Main", "Second"], ["ALG", "Ada", "Bo"], ["BIO"], ["CHE"]
    refill(book["events"], *rows)
    book["events"].merge_cells("A1:A2")
    book["events"].merge_cells("B1:C1")


@edit
def across(book):
    book["events"].merge_cells("B3:C3")


@edit
def east_asian_date(book):
    formatted(book["rooms"]["A3"], datetime.date(2027, 1, 2), 'm"月"d"日"')


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not on the path")
    folder = tmp_path_factory.mktemp("books")
    for name, change in EDITS.items():
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in TABLES.items():
            refill(book.create_sheet(title), *rows)
        change(book)
        book.save(folder / f"{name}.xlsx")
    start = [office, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    for form in FORMS:
        command = [*start, "--convert-to", form, "--outdir", folder / "saved"]
        subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    return folder / "saved"


@pytest.fixture(params=FORMS)
def read(saved, told, request):
    return lambda name: told(saved / f"{name}.{request.param}")


pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("libreoffice")]


def test_links_formulas_and_formats_that_change_nothing_draw_no_warning(read, saved):
    problem, said = read("harmless")
    assert problem.fingerprint == read_problem(saved / "plain.xlsx").fingerprint
    assert (problem.teachers, problem.week.periods[0].start) == (("Ada", "Bo", "Cy"), 540)
    assert not problem.warnings
    assert "format" not in said and "merged" not in said


@pytest.mark.parametrize("name", ["partly_struck", "struck_column"])
def test_struck_text_is_doubted(read, name):
    assert any("struck through" in doubt and "3" in doubt for doubt in read(name)[0].warnings)


def test_a_number_is_the_name_that_it_shows_or_else_is_doubted(read):
    problem, _ = read("formats")
    assert set(problem.students) == {"12-3456", "101102", "S3"}
    said = "\n".join(problem.warnings)
    assert 'A3 shows "101,102", but holds "101102"' in said
    assert 'A3 shows "Lab 7", but holds "7"' in said
    assert 'D2 shows "2 h", but holds "2"' in said


def test_a_merged_tick_counts_in_every_cell_that_it_covers(read):
    problem, _ = read("ticks")
    assert problem.enrolment.toarray().tolist() == [[1, 1, 0], [0, 1, 1], [0, 1, 1], [1, 0, 0]]


def test_a_merged_heading_stands_over_all_its_columns_and_rows(read):
    problem, said = read("headings")
    assert (problem.events, problem.teachers) == (("ALG", "BIO", "CHE"), ("Ada", "Bo"))
    assert "read as one list" in said


def test_a_cell_that_is_merged_into_another_column_is_doubted(read):
    [doubt] = read("across")[0].warnings
    assert "row 3: a cell is merged across columns B to C" in doubt


def test_a_date_in_a_local_format_is_doubted(read):
    assert '"2027-01-02" is a date' in read("east_asian_date")[0].warnings[0]
