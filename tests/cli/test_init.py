import pytest
from typer.testing import CliRunner

from cli.app import app
from islands.checker.diagnose import diagnose
from islands.errors import InputError
from islands.formats.problem import read_problem


def init(path):
    return CliRunner().invoke(app, ["init", str(path)], catch_exceptions=False)


def test_the_example_is_the_same_in_both_forms_and_gives_no_warning(tmp_path):
    notes = []
    for name in "faculty", "faculty.xlsx":
        assert init(tmp_path / name).exit_code == 0
    folder, book = (read_problem(path, notes.append) for path in sorted(tmp_path.iterdir()))
    assert folder.fingerprint == book.fingerprint
    assert [note.split(":")[0] for note in notes] == ["Loaded faculty"] * 2
    assert diagnose(folder) == []


@pytest.mark.parametrize(
    ("existing", "target"), [("Rooms.CSV", "."), ("mine.xlsx", "mine.xlsx"), ("notes", "notes")]
)
def test_nothing_is_overwritten(tmp_path, existing, target):
    (tmp_path / existing).write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        init(tmp_path / target)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(existing, "mine")]
