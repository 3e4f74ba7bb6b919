"""What `reference` provides, in plain Python, for stepping through kernels in a debugger.

Whole numbers are read as Python's, so that a narrow type in an array cannot overflow in a sum.
"""

import ctypes
from typing import Any

import numpy as np

BLOCK_WORDS = 8  # that `common_words` tests at once


def by_reference(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(by_reference, value))
    if isinstance(value, np.ndarray):
        return _Array(value)
    if isinstance(value, np.void):
        return _Row(value)
    return value.item() if isinstance(value, np.generic) else value


class _Array:
    def __init__(self, values: np.ndarray) -> None:
        self.values = values

    def __getitem__(self, index: Any) -> Any:
        return by_reference(self.values[_checked(index)])

    def __setitem__(self, index: Any, value: Any) -> None:
        self.values[_checked(index)] = value

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        return repr(self.values)


def _checked(index: Any) -> Any:
    if (min(index) if isinstance(index, tuple) else index) < 0:
        raise IndexError(f"compiled kernels cannot count from the end, as in index {index}")
    return index


class _Row:
    def __init__(self, row: np.void) -> None:
        self.__dict__["_row"] = row

    def __getattr__(self, name: str) -> Any:
        if name not in self._row.dtype.names:
            raise AttributeError(name)
        return self._row[name].item()

    def __setattr__(self, name: str, value: Any) -> None:
        self._row[name] = value

    def __repr__(self) -> str:
        return repr(dict(zip(self._row.dtype.names, self._row.item(), strict=True)))


def address_of(array: _Array, index: int) -> int:
    return array.values.ctypes.data + array.values.itemsize * index


def write_at(address: int, value: int) -> None:
    ctypes.c_int64.from_address(int(address)).value = value


def common_words(one: _Array, i: int, other: _Array, j: int, mask: _Array, k: int) -> int:
    return sum(1 << n for n in range(BLOCK_WORDS) if (one[i + n] | other[j + n]) & mask[k + n])
