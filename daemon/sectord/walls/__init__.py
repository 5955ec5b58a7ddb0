"""Sectors between straight walls and level cuts: their cells, annealing and polygons."""
