"""Kempe-chain annealing, for one-period meetings whose rooms are found by matching."""
