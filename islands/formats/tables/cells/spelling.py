"""When two spellings are the same name, or nearly."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher

from islands.errors import did_you_mean

_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0)?")
_DIGITS = re.compile(r"([0-9]+)")
# Accents, and the optional vowel marks of Hebrew and Arabic. Other scripts' marks are letters.
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u0640\u064b-\u065f]")
_STROKED = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe"})
_PUNCTUATION = re.compile(
    r"""[\s!-"$-*,-/:-@\[-`{-~\u00a1-\u00bf\u02b9-\u02bf\u2000-\u206f−、。]+"""
)
_SIGN = re.compile(r"""[^\w\s.,;|:/&+'’–—-]|^[;:/&+–—-]|[:/&+–—-]$""")


def loosely(name: str) -> str:
    """Without case and spacing, and what a spreadsheet does to a number: 007, 7 and 7.0 agree."""
    name = unicodedata.normalize("NFKC", name).casefold()
    name = " ".join(name.lstrip("'").rstrip(".").split())
    number = _NUMBER.fullmatch(name)
    return number[1] if number else name


def nearly(name: str) -> str:
    """Like `loosely`, and without spaces, punctuation and accents.

    Numbers stay apart, so 1-11 is not 11-1; "+" and "#" count, so C is not C++.
    """
    if (
        name.isascii()
        and name[:1].isalpha()
        and (name.isalnum() or name.replace(" ", "").isalpha())
    ):
        return name.replace(" ", "").lower()  # the same, more quickly
    loose = loosely(name)
    bare = unaccented(loose)
    if bare.isalnum():
        return bare

    def between_numbers(gap: re.Match[str]) -> str:
        before, after = bare[gap.start() - 1 : gap.start()], bare[gap.end() : gap.end() + 1]
        return "." if before.isdigit() and after.isdigit() else ""

    return _PUNCTUATION.sub(between_numbers, bare) or loose


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return _ACCENTS.sub("", unicodedata.normalize("NFD", text)).translate(_STROKED)


def has_unread_sign(written: str, names: Iterable[str] = ()) -> bool:
    """Whether it has a sign that `nearly` passes over, though it may mean "not" or "perhaps".

    One that is part of some of the `names` does not count.
    """
    signs = set(_SIGN.findall(written.replace("(s)", "")))
    return written != "*" and any(all(sign not in name for name in names) for sign in signs)


def slip_for(word: str, known: Iterable[str]) -> str:
    """Like `did_you_mean`, but only for a slip of the hand: no word is added, lost or reversed."""

    def words(text: str) -> list[str]:
        return re.findall(r"[^\W_]+", text[:100].casefold())

    def is_close(own: str, other: str) -> bool:
        ratio = SequenceMatcher(None, own, other).ratio()
        return sorted(own) == sorted(other) or (ratio >= 0.75 and abs(len(own) - len(other)) < 2)

    own = words(word)
    alike = [k for k in known if len(words(k)) == len(own) and all(map(is_close, own, words(k)))]
    return did_you_mean(word[:100], alike)


def numbers_in(name: str) -> list[str]:
    return _DIGITS.findall(name)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """S2 before S10. Names defined by use are sorted, so that the order of rows does not matter."""

    def key(name: str) -> tuple[str, str]:
        parts = _DIGITS.split(name.casefold())
        parts[1::2] = [digits.zfill(20) for digits in parts[1::2]]
        return "".join(parts), name

    return sorted(set(names), key=key)
