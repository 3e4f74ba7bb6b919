"""The Ray engine. A call for an island passes through three processes:

- the user's, with `ray_engine` and `driver_client`;
- the child that hosts Ray, with `main`, `driver`, `placement`, `scaling` and `actor_handle`;
- an actor on some node, with `actor` and `worker_host`.
"""

from cluster.engine.ray_engine import RayEngine

__all__ = ["RayEngine"]
