import pytest

from islands.errors import InputError
from islands.formats.text.toml import read_toml

PATH = "Write a path with /, or in single quotes."


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("size =\u00a04", "column 7 is NO-BREAK SPACE. Delete it"),
        ("name = \u201cring\u201d", "LEFT DOUBLE QUOTATION MARK"),
        ("size = \u22124", "MINUS SIGN"),
        ("size = \ue000", "U+E000"),
        ("topology = random  # or ring", 'Put it in quotes: "random".'),
        ("name = été", 'Put it in quotes: "été".'),
        ("names = [1, two]", 'Put it in quotes: "two".'),
        ("time = 15m", 'Put it in quotes: "15m".'),
        ("time = 15 min", 'Put it in quotes: "15 min".'),
        ("seeds = 1-10", 'Put it in quotes: "1-10".'),
        ("seeds = [1-10]", 'Put it in quotes: "1-10".'),
        ("out = C:\\runs", "Put it in quotes: 'C:\\runs'."),
        ("teams = False", "Write false, in lower case."),
        ("teams = yes", "Write true, in lower case."),
        ("rate = 0,3", "Write a decimal as 0.3"),
        ("rate = .3", "Write the number as 0.3."),
        ("rate = 30%", "as a fraction"),
        ("steps = 1,000,000", "Write 1000000"),
        ("steps = 1 000 000", "no spaces"),
        ("seeds = 1, 2, 3", "Put a list in brackets: [1, 2, 3]."),
        ('names = "a", "b"', 'Put a list in brackets: ["a", "b"].'),
        ("size = 4 ; members", 'Start a comment with "#"'),
        ("size: 4", "Write key = value"),
        ("size =", "A value is missing"),
        ("seeds = [1, 2", "end it with ]"),
        ('name = "ring', "Close the quotes."),
        ("name = 'ring", "Close the quotes."),
        ("[migration", "Close the heading"),
        ("first = 2", "set earlier too"),
        ('paths = ["C:\\Users\\me"]', PATH),
        ('paths = ["C:\\data"]', PATH),
        ('paths = ["terms\\new"]', PATH),
        ('out = "a\\\\b\\table"', PATH),
    ],
)
@pytest.mark.parametrize("ending", ["", "\r\n"])
def test_a_slip_is_shown_with_its_line_and_its_cause(tmp_path, line, cause, ending):
    path = tmp_path / "mine.toml"
    path.write_bytes(f"first = 1  # Café\n{line}{ending}".encode())
    with pytest.raises(InputError, match=r"mine\.toml is not valid TOML, at line 2:") as refusal:
        read_toml(path)
    _, shown, said = str(refusal.value).split("\n")
    assert shown.strip()[:4] == line[:4]
    assert cause in said


def test_a_path_that_is_written_rightly_is_read(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('paths = [\'terms\\new\', "terms\\\\new"]  # not "terms\\new"')
    assert read_toml(path) == {"paths": ["terms\\new"] * 2}
