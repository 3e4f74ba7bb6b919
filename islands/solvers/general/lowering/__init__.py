"""From a problem to the kernels' arrays. `build` puts the parts together."""
