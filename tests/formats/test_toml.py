import pytest

from islands.errors import InputError
from islands.formats.text.toml import read_toml


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("size =\u00a04", "NO-BREAK SPACE. Delete it, or type the plain one."),
        (
            "name = \u201cring\u201d",
            "LEFT DOUBLE QUOTATION MARK. Delete it, or type the plain one.",
        ),
        ("size = \u22124", "MINUS SIGN. Delete it, or type the plain one."),
        ("size = \ue000", "U+E000. Delete it, or type the plain one."),
        ("size = four", "(at line 2, column 8)."),
        ("size =\n", "(at line 2, column 7)."),
        ("size = [", "(at end of document)."),
    ],
)
def test_a_character_that_only_looks_right_is_named(tmp_path, line, ending):
    path = tmp_path / "mine.toml"
    path.write_text(f"# Café\n{line}", "utf-8")
    with pytest.raises(InputError, match=r"mine\.toml is not valid TOML") as refusal:
        read_toml(path)
    assert str(refusal.value).endswith(ending)
