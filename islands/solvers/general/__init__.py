"""Annealing with ejection chains, for classes with lists of times and rooms, and any rule."""
