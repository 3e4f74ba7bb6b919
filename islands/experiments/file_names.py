"""Files named after instances and configurations."""

import re
from itertools import count


def free_name(name: str, taken: set[str]) -> str:
    """Safe on any file system and in LaTeX, and not yet in `taken`, which it is added to."""
    stem = re.sub(r"\W+", "-", name).strip("-")
    stem = stem if len(stem.encode()) <= 200 else f"{stem[:20]}-{stem[-28:]}"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    free = next(each for each in names if each.casefold() not in taken)
    taken.add(free.casefold())
    return free
