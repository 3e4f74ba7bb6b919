"""Cutting a large problem into regions of whole courses that have little in common."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from islands.model.arrays import Integers, relation
from islands.solvers.general.lowering.arrays import Array
from islands.solvers.general.ties import Ties
from islands.solvers.teams.partition import bisect, coupling

# In meetings. A problem, or a part that has nothing in common with the rest, is cut only if it is
# larger than the first. Parts smaller than the last are put together.
LARGE, _REGION, _SMALL = 1200, 300, 120
_MOST_COUPLING = 0.3  # beyond this, regions would mostly work with stale costs, or sit out


def split_units(ties: Ties) -> Integers:
    """[unit] Its region. Rooms help to choose a cut, but are easy to share, and forbid none."""
    sizes, (tie, unit) = ties.sizes, ties.every.nonzero()
    nodes = len(sizes) + ties.every.shape[0]
    part = connected_components(relation(unit, len(sizes) + tie, (nodes, nodes)), False)[1]
    part = _without_small(part[: len(sizes)], sizes)
    region, count = np.zeros(len(sizes), np.int32), 0
    for own in range(part.max() + 1):
        units = np.flatnonzero(part == own)
        if sizes[units].sum() > LARGE:
            cut = bisect(ties.every[:, units], sizes[units], _REGION, seed=0)
            if coupling(ties.people_and_rules[:, units], cut) <= _MOST_COUPLING:
                region[units] = cut
        region[units] += count
        count = region[units].max() + 1
    return region


def _without_small(part: Array, sizes: Integers) -> Array:
    """Numbered from 0. A small one joins the part before it, which in a file is often its kin."""
    total = np.bincount(part, sizes)
    is_small, own = total < _SMALL, np.arange(len(total))
    if total[is_small].sum() > LARGE:
        together = len(total) + np.cumsum(total * is_small) // _REGION
    else:
        together = np.maximum.accumulate(np.where(is_small, is_small.argmin(), own))
    return np.unique(np.where(is_small, together, own)[part], return_inverse=True)[1]
