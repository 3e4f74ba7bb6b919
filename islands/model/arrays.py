"""Array types shared across the library."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

Integers: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
Relation: TypeAlias = csr_array  # int32 ones, sorted indices, no duplicates
Index: TypeAlias = np.ndarray | int  # one or many; several broadcast against each other

NOWHERE = -1  # in place of a slot or room: unplaced, or not pinned
NO_ROOM = -2  # in place of the room of a placed meeting that needs none


def relation(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> Relation:
    """The sparse 0/1 matrix with a one at each (row, column), however often it is listed."""
    pairs = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    matrix = csr_array((np.ones(len(pairs[0]), np.int32), pairs), shape=shape)
    matrix.sum_duplicates()
    matrix.data[:] = 1
    return matrix


def row(matrix: Relation, index: int) -> Integers:
    """The columns that hold a one in a row."""
    return matrix.indices[matrix.indptr[index] : matrix.indptr[index + 1]]


def bits(numbers: Iterable[int]) -> int:
    """A set of days or weeks as a mask."""
    return sum(1 << int(number) for number in set(numbers))


def ones(mask: int) -> list[int]:
    """The numbers of the bits that are set."""
    return [number for number in range(int(mask).bit_length()) if mask >> number & 1]
