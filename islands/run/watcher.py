"""How a run tells its caller what is happening. The library itself prints nothing."""

import logging
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # slow to import, and a command first checks its input and starts its engine
    from islands.config.budget import Budget
    from islands.model.problem import Problem
    from islands.results.state import RunState
    from islands.run.result import Result
    from islands.run.worker import Job


class Watcher:
    """Override what is wanted. Calls may come from any thread, and must be quick."""

    def has_read(self, problem: "Problem", held: "Problem") -> None:
        """The problem that is about to be solved, and the same with what is locked held still."""

    def solving(self, job: "Job", cores: int) -> None:
        """A new run begins."""

    def resuming(self, run_id: str, more: "Budget | None") -> None:
        """A stored run goes on."""

    def ended(self, result: "Result") -> None:
        """A run is over, and its files are written."""

    def compiling(self) -> None:
        """The kernels are not in the cache, so the start will be slow."""

    def searching(self, state: "RunState", share: float) -> bool | None:
        """About ten times a second, with the share of the budget spent. Do not keep `state`.

        A true answer ends the run at once, as finished.
        """
        return None

    def stage(self, doing: str) -> None:
        """A step before or after the search begins. Only on a huge problem does any take long."""

    def note(self, message: str) -> None:
        """Something worth knowing that is no fault."""
        logging.getLogger("islands").info(message)

    def warn(self, message: str) -> None:
        logging.getLogger("islands").warning(message)
