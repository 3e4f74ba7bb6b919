"""What a cell shows under one of Excel's number formats, such as 00-0000 or "Room "0."""

import operator
import re
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARE = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}
_DIGITS = "0", "#", "?"


class _Section(NamedTuple):
    """A format has up to four: for positive numbers, negative ones, zero and text."""

    tokens: list[str]
    condition: tuple[str, float] | None


def shown_text(text: str, number_format: str) -> str:
    sections = _sections(number_format)
    tokens = sections[-1].tokens
    if len(sections) < 4 and "@" not in tokens:
        return text
    return "".join(text if token == "@" else _literal(token) for token in tokens).strip()


def shown_number(number: float, number_format: str) -> str:
    sections = [section for section in _sections(number_format)[:3] if "@" not in section.tokens]
    if not sections or abs(number) >= 1e15:
        return f"{number:.15g}"
    if any(section.condition for section in sections):
        at = next((at for at, some in enumerate(sections) if _holds(some, number)), 0)
    else:
        at = 1 if number < 0 and sections[1:] else 2 if number == 0 and sections[2:] else 0
    sign = "-" if number < 0 and not at else ""
    return sign + _fill(sections[at].tokens, Decimal(f"{abs(number):.15g}")).strip()


@cache
def _sections(number_format: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255] or "General"):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    conditions = (next(filter(None, map(_CONDITION.fullmatch, part)), None) for part in parts)
    return [
        _Section(part, (match[1], float(match[2])) if match else None)
        for part, match in zip(parts, conditions, strict=True)
    ]


def _holds(section: _Section, number: float) -> bool:
    return not section.condition or _COMPARE[section.condition[0]](number, section.condition[1])


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency and its locale
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":  # a colour or a condition; padding
        return ""
    return token.strip('"') if token[0] == '"' else token[-1]


def _fill(tokens: list[str], number: Decimal) -> str:
    places = [at for at, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        plain = f"{number:f}"
        return "".join(plain if token.lower() == "general" else _literal(token) for token in tokens)
    if "?/" in "".join(tokens):
        whole, part = divmod(Fraction(number).limit_denominator(999), 1)
        return f"{whole or ''} {part}" if part else str(whole)
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = [at for at in places if at < point], [at for at in places if at > point]
    commas = [at for at, token in enumerate(tokens) if token == "," and at > places[0]]
    number *= Decimal(100) ** tokens.count("%") / 1000 ** sum(at > places[-1] for at in commas)
    rounded = number.scaleb(len(after)).to_integral_value(ROUND_HALF_UP).scaleb(-len(after))
    integer, _, fraction = f"{rounded:.{len(after)}f}".partition(".")
    texts = ["" if at in commas else _literal(token) for at, token in enumerate(tokens)]
    digits = integer.lstrip("0").zfill(sum(tokens[at] == "0" for at in before))
    if digits and any(at < places[-1] for at in commas):
        digits, before, rest = f"{int(digits):,}", before[:1], before[1:]
        for at in rest:
            texts[at] = ""
    for at in reversed(before):
        texts[at], digits = (digits, "") if at == before[0] else (digits[-1:], digits[:-1])
    for nth, at in enumerate(after):
        texts[at] = fraction[nth] if tokens[at] == "0" or fraction[nth:].strip("0") else ""
    return "".join(texts)
