"""How a run tells its caller what is happening. The library itself prints nothing."""

import logging

from islands.results.state import RunState


class Watcher:
    """Override what is wanted. Calls may come from any thread, and must be quick."""

    def compiling(self) -> None:
        """The kernels are not in the cache, so the start will be slow."""

    def searching(self, state: RunState, share: float) -> None:
        """About ten times a second, with the share of the budget spent. Do not keep `state`."""

    def stage(self, doing: str) -> None:
        """A step before or after the search begins. Only on a huge problem does any take long."""

    def warn(self, message: str) -> None:
        logging.getLogger("islands").warning(message)
