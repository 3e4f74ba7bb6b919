"""Cutting a large problem into regions, and sharing those out among islands."""
