"""Weekdays and months in many languages, from the Unicode CLDR's names as Babel has them."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise, product

from islands.model.week import DAY_NAMES

# With all of the CLDR's languages, almost any short word would be a weekday somewhere.
_LANGUAGES = (
    "af am ar az be bg bn bs ca cs cy da de el en es et eu fa fi fil fr ga gl gu he hi hr hu hy id "
    "is it ja ka kk km kn ko lt lv mk ml mn mr ms my nb ne nl nn pa pl pt pt_PT ro ru si sk sl sq "
    "sr sr_Latn sv sw ta te th tr uk ur uz vi zh zh_Hant"
)
# Initials say still less: A, B and C are more likely the days of a rotation.
_LANGUAGES_OF_INITIALS = "de en es fr it nl pt"
_FEWEST_SHORTENED = 3
_REGISTRARS_INITIALS = {"r": 3, "u": 6}  # as in MTWRFSU
_PLAIN_LETTERS = str.maketrans("ıłøđ", "ilod")


def weekdays(names: Sequence[str]) -> list[int] | None:
    """[name] Counted from Monday. None unless all the languages that know every name agree."""
    if set(names) <= set(DAY_NAMES):
        return [DAY_NAMES.index(name) for name in names]
    words = [_folded(name) for name in names]
    if not all(words):
        return None
    initials = any(len(word) == 1 and word.isascii() for word in words)
    readings = set() if initials else set(_readings(words, _LANGUAGES, _days_called))
    if not readings and (len(words) >= _FEWEST_SHORTENED or min(map(len, words)) > 4):
        languages = _LANGUAGES_OF_INITIALS if initials else _LANGUAGES
        readings = set(filter(in_week_order, _readings(words, languages, _days_shortened_to)))
    return list(readings.pop()) if len(readings) == 1 else None


def is_month(word: str, languages: str = _LANGUAGES) -> bool:
    """Whether it is a month's name, or is cut from one as spreadsheets cut them."""
    word = _folded(word)
    return any(word in _months(language) for language in ("en", *languages.split()))


def in_week_order(days: Sequence[int]) -> bool:
    """Whether weekdays follow one another within seven days of the first."""
    return all(a < b for a, b in pairwise((day - days[0]) % 7 for day in days))


def _readings(
    words: list[str], languages: str, meanings: Callable[[str, str], Iterable[int]]
) -> Iterator[tuple[int, ...]]:
    for language in languages.split():
        choices = product(*(meanings(word, language) for word in words))
        distinct = [days for days in choices if len(set(days)) == len(days)]
        # The order tells apart names that differ only in an accent, such as Slovak st and št.
        yield from [*filter(in_week_order, distinct)] or distinct


def _days_called(word: str, language: str) -> set[int]:
    return {day for name, day in _names(language, "wide", "abbreviated", "short") if name == word}


def _days_shortened_to(word: str, language: str) -> set[int]:
    if language == "en" and word in _REGISTRARS_INITIALS:
        return {_REGISTRARS_INITIALS[word]}
    begun = {day for name, day in _names(language, "wide") if name.startswith(word)}
    narrow = {day for name, day in _names(language, "narrow") if name == word}
    return _days_called(word, language) or narrow or begun


@cache
def _names(language: str, *widths: str) -> frozenset[tuple[str, int]]:
    from babel.dates import get_day_names  # slow to import, and English needs none of it

    return frozenset(
        (_folded(name), day)
        for width, context in product(widths, ("format", "stand-alone"))
        for day, name in get_day_names(width, context, language).items()  # type: ignore[arg-type]
    )


@cache
def _months(language: str) -> frozenset[str]:
    from babel.dates import get_month_names

    names = {
        _folded(name)
        for width, context in product(("wide", "abbreviated"), ("format", "stand-alone"))
        for name in get_month_names(width, context, language).values()  # type: ignore[arg-type]
    }
    return frozenset({*names, *(name[:3] for name in names), "mrz"})  # Excel's own, for März


def _folded(name: str) -> str:
    """Only the letters and digits, without case or accents."""
    letters = unicodedata.normalize("NFKD", name).casefold().translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", "".join(filter(str.isalnum, letters)))
