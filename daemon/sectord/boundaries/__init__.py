"""Walls: first cuts, polygons from a partition, and polishing."""
