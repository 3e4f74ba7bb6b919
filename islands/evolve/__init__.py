"""Populations, islands and migration."""
