"""Keeps what has been worked out from a problem or a placement for as long as that lives."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

Function = TypeVar("Function", bound=Callable[..., Any])


def once(function: Function) -> Function:
    """Caches by the first argument, and any others. The result must not refer to the first."""
    known: WeakKeyDictionary[Any, dict[Hashable, Any]] = WeakKeyDictionary()

    @wraps(function)
    def cached(subject: Any, *others: Hashable) -> Any:
        results = known.setdefault(subject, {})
        if others not in results:
            results[others] = function(subject, *others)
        return results[others]

    return cast(Function, cached)
