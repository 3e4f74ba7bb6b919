"""A name that may be several, such as "T1 / T2" or "BSc2, MSc1"."""

import re
from collections import Counter
from typing import Literal, NamedTuple

from islands.formats.tables.cells.findings import listed, quoted
from islands.formats.tables.cells.names import Names
from islands.formats.tables.cells.spelling import nearly
from islands.formats.tables.cells.twins import TITLES

_CHOICE = r"\s(?:or|oder|ou|o|или|of|eller)\s"
_EVIDENT = r"[,/\\;|、，；،]|\s(?:or|oder|ou|или)\s"
_LIKELY = rf"{_EVIDENT}|[&+]|\s(?:and|und|with|и)\s"
_JOINERS = re.compile(rf"{_LIKELY}|{_CHOICE}|\s(?:et|y|e|en|og|och|to|[-–])\s", re.IGNORECASE)
_REMARK = re.compile(r"[(\[<].*?[)\]>]")
_CODE = r"(?:[A-Za-z]+[0-9]|[0-9]+[A-Za-z])[A-Za-z0-9]*"
_RUN_OF_CODES = re.compile(rf"{_CODE}(?:[\s.:–-]+{_CODE})+")
_HINT = re.compile(r"[^\w ]| \w{1,5} |[0-9]\w* ")  # far quicker than looking for the parts
_SPACED = re.compile(rf"{_CODE}|[0-9]{{3,}}|[\u4e00-\u9fff]{{2,4}}")
_SHORTENED = re.compile(
    r"(?:\b|[0-9])[A-Z](?: ?[,/&+] ?[A-Z])+$| [0-9](?: ?[,/&+] ?[0-9])+$"
)  # 1A/B
_MANY = 30  # names; among more in one style, a part that recurs is only a common name

_REMEDIES = {
    "room": "They can be booked at the same time; if they share a floor, keep one.",
    "course": "An event can be a section of only one.",
}


class Joined(NamedTuple):
    name: str
    message: str
    evidence: Literal["shared part", "form", "common name"]


def joined_names(names: Names) -> list[Joined]:
    """Those that have no part in common with another name share one message."""
    kind = names.kind
    if kind not in ("teacher", "student", "room", "feature", "tag", "course"):
        return []
    odd = names.names if kind == "teacher" else list(filter(_HINT.search, names.names))
    parts = {name: some for name in odd if not name.isalnum() and (some := _parts(name, names))[1:]}
    keys = {name: [nearly(part) for part in some] for name, some in parts.items()}
    uses = Counter(key for some in set(map(frozenset, keys.values())) for key in some if key[1:])
    firsts, lasts = ({some[at] for some in keys.values()} for at in (0, -1))
    in_style = [name for name in parts if _is_one_in_style(name, parts[name])]
    # Where that is how names are written, a common surname is no sign of a list.
    usual = set(in_style) if in_style[1:] and len(in_style) > len(names) / 2 else set()
    found, lone, kindred = list[Joined](), list[str](), list[str]()
    for name, some in parts.items():
        listlike = _is_listlike(name, some, kind)
        telling = kind == "teacher" or listlike or (kind == "student" and "," in name)
        telling |= kind == "student" and any(
            k in firsts and k in lasts and not k.isdigit() for k in keys[name]
        )
        telling &= name not in usual or len(usual) <= _MANY
        shared = {
            key: part
            for part, key in zip(some, keys[name], strict=True)
            if key in names.near_spellings or (telling and uses[key] > 1)
        }
        moves = any(k in names.near_spellings or (k in firsts and k in lasts) for k in shared)
        if shared and kind == "student" and name in usual and not moves:
            kindred.append(name)
        elif shared:
            one = f"{quoted(name)} counts as one {kind}, other than {listed(shared.values(), 2)}."
            found.append(Joined(name, f"{one} {_remedy(kind, name)}", "shared part"))
        elif listlike and name not in usual:
            lone.append(name)
        elif kind == "student" and "," in name and name not in usual:
            kindred.append(name)
    for some in filter(None, (lone, kindred)):
        one = f"{listed(some, 3)} {'each count' if some[1:] else 'counts'} as one {kind}."
        message = f"{one} {_remedy(kind, some[0])}"
        found.append(Joined(some[0], message, "form" if some is lone else "common name"))
    return found + _chained([name for name in odd if name not in parts], kind)


def _chained(names: list[str], kind: str) -> list[Joined]:
    """Codes with only spaces between them, where one's last is another's first."""
    runs = {n: n.split() for n in names if " " in n and all(map(_SPACED.fullmatch, n.split()))}
    firsts = {codes[0] for codes in runs.values()}
    found = []
    for name, codes in runs.items():
        if codes[-1] in firsts and len(set(codes)) > 1:
            one = f"{quoted(name)} counts as one {kind}, other than {quoted(codes[-1])}."
            found.append(Joined(name, f"{one} {_remedy(kind, name)}", "shared part"))
    return found


def _remedy(kind: str, name: str) -> str:
    if kind in ("teacher", "student") and re.search(_CHOICE, name, re.IGNORECASE):
        return 'The solver does not choose between them: name one, or keep all free with "|".'
    return _REMEDIES.get(kind, 'Separate several with ";" or "|".')


def _parts(name: str, names: Names) -> list[str]:
    bare = _REMARK.sub("", name[:300]).strip()
    if _JOINERS.search(bare):
        parts = [part.strip() for part in _JOINERS.split(bare)]
        return [part for part in parts if part and nearly(part) not in TITLES]
    if _RUN_OF_CODES.fullmatch(bare[:60]):  # "G1 G2" is a list, but "Y1 G2" is not
        codes = re.split(r"[\s.:–-]+", bare)
        stems = {re.sub(r"^[0-9]+\w*|[0-9]\w*", "", code) for code in codes}
        return codes if len(stems) == 1 or all(code in names.index for code in codes) else []
    words = bare.split() if names.kind == "teacher" else []
    return words if all(word in names.index for word in words) else []


def _is_one_in_style(name: str, parts: list[str]) -> bool:
    has_digits = any(map(str.isdigit, name))
    surname_first = len(parts) == 2 and "," in name and not has_digits
    # "Ann Lee, Bo Chan" is two people.
    two_people = all(len(re.findall(r"\w{2,}", part)) > 1 for part in parts)
    return (surname_first and not (two_people or _SHORTENED.search(name))) or name.replace(
        "/", ""
    ).isdigit()


def _is_listlike(name: str, parts: list[str], kind: str) -> bool:
    """Whether it looks like several by itself."""
    forms = {re.sub(r"[^\W\d_][^\d]*", "a", re.sub("[0-9]+", "0", part)) for part in parts}
    if all(len(form) > 1 for form in forms) and (len(forms) == 1 or kind == "teacher"):
        return True  # codes, with both letters and digits
    if kind == "teacher":
        initials = "," in name and len(parts) == 2 and not re.search(r"\w{2,}", parts[1])
        return bool(re.search(_LIKELY, name, re.IGNORECASE)) and not initials
    if kind in ("room", "course"):
        return kind == "course" and bool(re.search("[;|]", name))
    if kind in ("feature", "tag"):
        return "," in name
    if _SHORTENED.search(name[-100:]):
        return True
    if forms == {"0"}:  # as 1042/1043 is, and 2026/17 is not
        alike = len(set(map(len, parts))) == 1
    else:
        alike = forms == {"a"} or (", " in name and len(parts) > 2)
    return alike and bool(re.search(_EVIDENT, name, re.IGNORECASE))
