"""Where the rooms are, and how long it takes to go between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from islands.model.arrays import NOWHERE, Flags, Index, Integers


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Campus:
    """A site is a building, or where rooms have none, some rooms that are alike for travel."""

    buildings: tuple[str, ...]
    building: Integers  # [room] or NOWHERE
    site: Integers  # [room] or NOWHERE
    travel: Integers  # [site, site] in the units of a time's length; symmetric
    reserved_for: Flags  # [room, feature]

    def site_of(self, rooms: Index) -> np.ndarray:
        """NOWHERE for no room."""
        return self._sites[rooms]

    def travel_time(self, here: Index, there: Index) -> np.ndarray:
        """Between rooms. It takes none to or from a meeting that is at no site."""
        return self._travel[self._sites[here], self._sites[there]]

    @cached_property
    def longest_travel(self) -> int:
        return int(self.travel.max(initial=0))

    @cached_property
    def _sites(self) -> np.ndarray:
        """With two more entries, which the negative rooms index."""
        return np.append(self.site, [NOWHERE] * 2)

    @cached_property
    def _travel(self) -> np.ndarray:
        return np.pad(self.travel, (0, 1))
