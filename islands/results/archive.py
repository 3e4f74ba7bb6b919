"""JSON with arrays in it, as one zip file. Reading it runs no code, and checks every byte's CRC."""

import io
import json
import math
import zipfile
import zlib
from typing import Any

import numpy as np

_ARRAY = "$array"  # in the JSON, {"$array": [type, shape, offset into arrays.bin]}


class DamagedError(Exception):
    """The bytes are not a whole archive."""


def pack(tree: Any, compress: bool = False) -> bytes:
    arrays: list[np.ndarray] = []
    size = 0

    def refer(value: Any) -> Any:
        nonlocal size
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray) or value.dtype.kind not in "biuf":
            raise TypeError(f"An archive cannot hold {value!r}.")
        reference = {_ARRAY: [value.dtype.str, value.shape, size]}
        arrays.append(value)
        size += value.nbytes
        return reference

    text = json.dumps(tree, default=refer, separators=(",", ":"))
    packed = io.BytesIO()
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(packed, "w", method, compresslevel=1) as archive:
        archive.writestr("tree.json", text)
        with archive.open("arrays.bin", "w", force_zip64=size > 2**30) as file:
            for array in arrays:
                file.write(array.ravel().view(np.uint8).data)
    return packed.getvalue()


def unpack(packed: bytes) -> Any:
    def resolve(table: dict[str, Any]) -> Any:
        if _ARRAY not in table:
            return table
        kind, shape, offset = table[_ARRAY]
        stored = np.frombuffer(arrays, kind, math.prod(shape), offset).reshape(shape)
        return stored.astype(stored.dtype.newbyteorder("="))

    try:
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            arrays = archive.read("arrays.bin")
            return json.loads(archive.read("tree.json"), object_hook=resolve)
    # What zipfile raises depends on which byte is wrong.
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError),
        *(KeyError, OverflowError, RuntimeError, TypeError, ValueError),
    ) as error:
        raise DamagedError from error
