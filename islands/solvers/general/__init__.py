"""Annealing with ejection chains, for meetings with lists of times and rooms, and any rule."""
