"""The small ITC-2019 and curriculum files in tests/formats/samples, with changes made to them."""

from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "formats" / "samples"


def edited(folder: Path, name: str, *changes: str, encoding: str = "utf-8") -> Path:
    """A copy of a sample. `changes` alternate between some text and what replaces its first use."""
    text = (SAMPLES / name).read_text("utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name
