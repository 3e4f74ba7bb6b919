"""The solvers, a folder each. `registry` chooses among them."""
