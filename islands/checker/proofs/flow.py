"""Hall's theorem by maximum flow: the demands that together exceed all they can draw on."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from islands.model.arrays import Flags


def starved(
    demand: np.ndarray, supply: np.ndarray, takers: np.ndarray, givers: np.ndarray
) -> tuple[Flags, Flags]:
    """The smallest set of takers with the greatest shortfall, and the givers open to them.

    Taker `takers[i]` may draw on giver `givers[i]`; no pair is listed twice. Both sets are empty
    if all demand can be met.
    """
    first_giver = len(demand)
    source = first_giver + len(supply)
    sink = source + 1
    tails = [np.full(len(demand), source), takers, np.arange(first_giver, source)]
    heads = [np.arange(first_giver), first_giver + givers, np.full(len(supply), sink)]
    # A taker's edges never fill, so whatever it may draw on is reachable from it.
    capacity = np.concatenate([demand, demand[takers] + 1, supply]).astype(np.int32)
    ends = np.concatenate(tails).astype(np.int32), np.concatenate(heads).astype(np.int32)
    network = csr_array((capacity, ends), shape=(sink + 1, sink + 1))
    result = maximum_flow(network, source, sink)
    reached = np.zeros(sink + 1, bool)
    if result.flow_value < demand.sum():
        residual = network - result.flow > 0
        reached[breadth_first_order(residual, source, return_predecessors=False)] = True
    return reached[:first_giver], reached[first_giver:source]


def alike(table: Flags) -> tuple[np.ndarray, np.ndarray]:
    """One index for each distinct row, and for each row which of those it equals."""
    packed = np.ascontiguousarray(np.packbits(table, axis=1))
    rows = packed.view(f"V{packed.shape[1]}").ravel()
    _, examples, kind = np.unique(rows, return_index=True, return_inverse=True)
    return examples, kind
