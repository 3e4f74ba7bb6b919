"""Tables whose columns have names, in Python and in kernels: `times[time].start`.

A kind of row is a class with only annotations. Its tables are NumPy's structured arrays.
"""

from typing import Annotated, Any, Protocol, TypeVar, cast, get_type_hints, overload

import numpy as np
from numpy.typing import ArrayLike

Row = TypeVar("Row", covariant=True)

Int16 = Annotated[int, np.int16]
Int32 = Annotated[int, np.int32]


class Table(Protocol[Row]):
    """A number gives a row. Outside kernels, a name gives a column."""

    @overload
    def __getitem__(self, index: int, /) -> Row: ...
    @overload
    def __getitem__(self, index: str, /) -> np.ndarray: ...
    def __getitem__(self, index: Any, /) -> Any: ...
    def __len__(self) -> int: ...


def table(row: type[Row], length: int, **columns: ArrayLike) -> Table[Row]:
    """Columns that are not given hold 0."""
    plain = {int: np.int64, float: np.float64}
    fields = [
        (name, plain.get(kind) or kind.__metadata__[0])
        for name, kind in get_type_hints(row, include_extras=True).items()
    ]
    rows = np.zeros(length, np.dtype(fields, align=True))
    for name, column in columns.items():
        rows[name] = column
    return cast(Table[Row], rows)


def record(row: type[Row]) -> Row:
    """One row by itself, which both Python and kernels can write to."""
    return cast(Row, np.asarray(table(row, 1)).view(np.recarray)[0])
