import os
import subprocess

from tests.support.runs import COMMAND


def test_redirected_output_is_utf_8_whatever_the_locale(tmp_path):
    """cp1252 is what Windows gives a file or a pipe in western Europe and the Americas."""
    command = [*COMMAND, "check", tmp_path / "Łódź.tim"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, capture_output=True, env=environment)
    assert done.returncode == 2
    assert "Łódź.tim" in done.stderr.decode("utf-8")
