"""What the solvers share: compiling, vectors, bits and random numbers."""
