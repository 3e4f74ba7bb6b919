"""A file name for any identifier, the same on every system and never a path."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from urllib.parse import quote

LONGEST_BYTES = 200

# What Windows forbids, what does not print, and what would hide a file or pass for an option.
_UNSAFE = re.compile(r'[<>:"/\\|?*%\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|^[. -]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)")


def file_stems(names: Sequence[str]) -> list[str]:
    """Names with unsafe characters spelled as in a URL, so that `../x` is `%2E.%2Fx`.

    One that is too long, or that a file system would confuse with another, ends in a hash.
    """
    stems = [_spelled(name) for name in names]
    uses = Counter(map(_as_compared, stems))
    return [
        stem
        if stem and uses[_as_compared(stem)] == 1 and len(stem.encode()) <= LONGEST_BYTES
        else f"{_shortened(stem)}%~{hashlib.sha256(name.encode()).hexdigest()[:12]}"
        for name, stem in zip(names, stems, strict=True)
    ]


def _spelled(name: str) -> str:
    stem = _UNSAFE.sub(lambda match: _percent(match[0]), name)
    return _percent(stem[0]) + stem[1:] if _DEVICE.match(stem) else stem


def _percent(character: str) -> str:
    return f"%{ord(character):02X}" if character.isascii() else quote(character)


def _as_compared(stem: str) -> str:
    return unicodedata.normalize("NFD", stem).casefold()


def _shortened(stem: str) -> str:
    return stem.encode()[:LONGEST_BYTES].decode(errors="ignore")
