"""The general solver's compiled search. Start at `state`, which describes its arrays.

Each folder uses only those before it: `native`, `rules`, `costs`, `moves`, `search`. Under
NUMBA_DISABLE_JIT=1 all of it runs as plain Python, for a debugger, and takes the same course.
"""
