"""One person or room under two names: with a title, with a remark, or in another order."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress

from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.spelling import unaccented

_WOMEN, _MEN = {"mrs", "ms", "miss", "frau", "mme", "sra"}, {"mr", "herr", "sir"}
_HONOURS = (
    "dr dra doctor prof profa professor assoc associate asst assistant lecturer mx rev dame ing "
    "dipl dott doc doz univ hab mgr проф доц phd msc bsc md jr sr"
)
TITLES = {*_WOMEN, *_MEN, *_HONOURS.split()}
_NOT_IN_A_NAME = (TITLES - {"jr", "sr"}) | {"room"}
_REMARK = re.compile(
    r"[(\[<{（].*?[)\]>}）]|@\S+|老师|老師|教授|先生|博士"
    r"|[0-9]+ ?%|\b(?i:weeks?|wks?) ?[0-9][0-9 ,–-]*"
)
_WORD = re.compile(r"[^\W_]+")
_CODE = re.compile(r"(?<![\w./-])[A-Z]+[0-9]+(?![\w./-])")
_DIGIT = re.compile("[0-9]")
_UMLAUT = re.compile("(?<=[aou])e")
# Cyrillic and Greek letters that cannot be told from Latin ones.
_LATIN = str.maketrans("АВЕКМНОРСТХаеорсухΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTXaeopcyxABEZHIKMNOPTYX")
_CANDIDATES = 40  # that share a word; a commoner word says little


def twin_names(
    names: Names, lists: Collection[str], members: Mapping[str, set[str]]
) -> list[list[str]]:
    """Each group that may be one. `lists` are passed over, as is a parent among its `members`."""
    twins = [alike for alike in names.near_spellings.values() if alike[1:]]
    if names.kind in ("teacher", "student", "room"):
        own = [alike[0] for alike in names.near_spellings.values() if alike[0] not in lists]
        pairs = _alike_teachers(own) if names.kind == "teacher" else _alike_others(own, names)
        seen: set[str] = set()
        for name, other in pairs:
            both = members.get(name, {name}) & members.get(other, {other})
            if not (both or {name, other} <= seen or _are_spouses(name, other)):
                seen |= {name, other}
                twins.append([name, other])
    return twins


def repaired(name: str) -> str:
    """As it was before UTF-8 was taken for Windows' code page, if it was: "MÃ¼ller"."""
    with suppress(UnicodeError):
        return name.encode("cp1252").decode()
    return name


def _words(name: str) -> list[str]:
    """Without titles and remarks. Words may come in any order, unless several are numbers."""
    name = name[:200] if name.isascii() else repaired(name[:200]).translate(_LATIN)
    if name.isascii() and name.replace(" ", "").isalnum():  # the same, more quickly
        words = name.lower().replace("ae", "a").replace("oe", "o").replace("ue", "u").split()
    else:
        words = _WORD.findall(_UMLAUT.sub("", unaccented(_REMARK.sub(" ", name).casefold())))
    words = [word for word in words if word not in _NOT_IN_A_NAME]
    ordered = len([word for word in words if len(word) == 1 or not word.isalpha()]) > 1
    return words if ordered else sorted(words)


def _are_spouses(name: str, other: str) -> bool:
    titles = set(_WORD.findall(f"{name} {other}".casefold()))
    return bool(titles & _WOMEN and titles & _MEN)


def _alike_teachers(names: list[str]) -> Iterator[tuple[str, str]]:
    """Where all the words of one name are in the other, in full or as initials."""
    words = {name: _words(name) for name in names}
    first_with: dict[str, str] = {}
    having: dict[str, list[str]] = {}
    for name in names:
        for word in dict.fromkeys(words[name]):
            having.setdefault(word, []).append(name)
    for name, own in words.items():
        full = [having[word] for word in own if len(word) > 1 or not own[1:]]
        candidates = min(full, key=len, default=[])
        for other in candidates[:_CANDIDATES]:
            is_common = len(candidates) > _CANDIDATES or len(own[0]) == len(own) == 1
            if other != name and (
                own == words[other] or (not is_common and _within(own, words[other]))
            ):
                yield name, other
        for remark in _REMARK.findall(name):  # "Ann Lee (Bo Chan)" beside "Bo Chan"
            if remark[1:-1] in words:
                yield remark[1:-1], name
        for code in _CODE.findall(name[:200]):  # a staff number, whatever stands round it
            if first_with.setdefault(code, name) != name:
                yield first_with[code], name


def _within(words: list[str], others: list[str]) -> bool:
    numbers = [[word for word in some if word.isdigit()] for some in (words, others)]
    if numbers[0] != numbers[1][: len(numbers[0])]:
        return False
    left = [other for other in others if other not in words]
    for word in (word for word in words if word not in others):
        fits = (o for o in left if (word + o).isalpha() and (word == o[0] or o == word[0]))
        if (other := next(fits, None)) is None:
            return False
        left.remove(other)
    return True


def _alike_others(own: list[str], names: Names) -> Iterator[tuple[str, str]]:
    """Groups and rooms are often told apart by a remark, so one of the two must be without."""
    first: dict[str, str] = {}
    odd = [name for name in own if not (name.isalnum() and name.isascii())]
    remarked = set(filter(_REMARK.search, odd))
    for name in sorted(odd, key=remarked.__contains__):
        key = " ".join(_words(name))
        other = first.get(key) if name in remarked else first.setdefault(key, name)
        others = [*names.near_spellings.get(key, ())[:1], other] if key else []
        if names.kind == "student" and " " in name:  # "S1 resit" or "ex S1" beside "S1"
            (head, _, last), (_, _, tail) = name.rpartition(" "), name.partition(" ")
            others += [head] if last.islower() or _DIGIT.search(head) else []
            others += [tail] if _DIGIT.search(tail) and not tail.isdigit() else []
        for twin in others:
            if twin != name and twin in names.index:
                yield twin, name
                break
