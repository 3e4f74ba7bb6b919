"""Islands as Ray actors, on this machine or on a cluster.

`engine` runs islands, `nodes` starts and stops a cluster's nodes, and both stand on `runtime`.
Ray itself is imported only in a child process, which begins in `child`.
"""

from cluster.engine import RayEngine

__all__ = ["RayEngine"]
