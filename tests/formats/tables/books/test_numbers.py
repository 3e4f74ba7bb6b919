import pytest

from islands.formats.tables.books.number_formats import shown_number, shown_text
from islands.formats.tables.books.numbers import iso_text


@pytest.mark.parametrize(
    ("number", "number_format", "shown"),
    [
        (123456, "00-0000", "12-3456"),
        (456, r"00\-0000", "00-0456"),
        (12345678, "00-0000", "1234-5678"),
        (101102, "#,##0", "101,102"),
        (12, "#,##0.00_);(#,##0.00)", "12.00"),
        (-12, "#,##0_);[Red](#,##0)", "(12)"),
        (-1.25, "0.0", "-1.3"),
        (1.5, "0.0#", "1.5"),
        (7, '"Room; "General', "Room; 7"),
        (7, "[$€-407] 0", "€ 7"),
        (0.5, "0%", "50%"),
        (0.5, "# ?/?", "1/2"),
        (12000, '0,"k"', "12k"),
        (0, '0;-0;"none"', "none"),
        (3, ";;;", ""),
        (3, "@", "3"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (2025551234, "[<=9999999]###-####;(###) ###-####", "(202) 555-1234"),
    ],
)
def test_a_number_is_shown_as_a_spreadsheet_shows_it(number, number_format, shown):
    assert shown_number(number, number_format) == shown


@pytest.mark.parametrize(
    ("number_format", "shown"), [('"Dr "@', "Dr Ada"), ("0.00", "Ada"), (";;;", "")]
)
def test_so_is_text(number_format, shown):
    assert shown_text("Ada", number_format) == shown


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("09:59:59.99999999999680", "10:00"),
        ("1899-12-30T09:00:00Z", "09:00"),
        ("PT09H29M59.9S", "09:30"),
        ("2027-01-02", "2027-01-02"),
        ("2027-01-01T23:59:59.999", "2027-01-02"),
        ("2027-01-02T09:30:00", "2027-01-02 09:30:00"),
    ],
)
def test_a_time_that_is_stored_as_text_is_rounded_to_its_minute(stored, text):
    assert iso_text(stored) == text
