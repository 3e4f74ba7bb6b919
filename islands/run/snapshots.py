"""Keeping an island's snapshots small on their way to the coordinator, and in checkpoints.

Only a worker ever looks inside one, so the coordinator stores the compressed form as it comes.
"""

import json

import numpy as np
import pyarrow as pa

from islands.results.state import Snapshot

LEAST_COMPRESSED = 32_768  # bytes; a smaller array is not worth the time
_SUFFIX = ".zstd"  # on the key of a compressed array


class SnapshotSender:
    """Remembers what the coordinator already has from this worker."""

    def __init__(self) -> None:
        self._sent: Snapshot = {}  # the large arrays only

    def changes(self, snapshot: Snapshot) -> tuple[Snapshot, tuple[str, ...]]:
        """The arrays that differ from the last snapshot's, and the keys of the others."""
        changed, unchanged = {}, []
        earlier, self._sent = self._sent, {}
        for key, array in snapshot.items():
            if array.nbytes < LEAST_COMPRESSED:
                changed[key] = array
                continue
            if key in earlier and _are_identical(array, earlier[key]):
                unchanged.append(key + _SUFFIX)
            else:
                changed[key + _SUFFIX] = _compress(array)
            self._sent[key] = array
        return changed, tuple(unchanged)


def expand(snapshot: Snapshot) -> Snapshot:
    """As the island made it. The arrays are copies: those that were sent may be read-only."""
    return {
        key.removesuffix(_SUFFIX): _decompress(array) if key.endswith(_SUFFIX) else np.array(array)
        for key, array in snapshot.items()
    }


def _are_identical(first: np.ndarray, second: np.ndarray) -> bool:
    return first.dtype == second.dtype and np.array_equal(first, second)


def _compress(array: np.ndarray) -> np.ndarray:
    """A line of JSON, then the bytes by column: like bytes side by side compress far better."""
    is_table = array.ndim == 2 and array.shape[1] <= 4
    width = array.itemsize * (array.shape[1] if is_table else 1)
    columns = np.ascontiguousarray(array).reshape(-1).view(np.uint8).reshape(-1, width).T
    header = json.dumps([array.dtype.str, array.shape, columns.shape]).encode()
    return np.frombuffer(header + b"\n" + pa.compress(columns.copy(), "zstd", True), np.uint8)


def _decompress(packed: np.ndarray) -> np.ndarray:
    header, _, body = packed.tobytes().partition(b"\n")
    kind, shape, (width, rows) = json.loads(header)
    columns = np.frombuffer(pa.decompress(body, width * rows, "zstd"), np.uint8)
    array = columns.reshape(width, rows).T.copy().view(kind).reshape(shape)
    return array.astype(array.dtype.newbyteorder("="), copy=False)
