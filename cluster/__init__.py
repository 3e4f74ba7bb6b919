"""Islands as Ray actors, on this machine or on a cluster."""

from cluster.engine import RayEngine

__all__ = ["RayEngine"]
