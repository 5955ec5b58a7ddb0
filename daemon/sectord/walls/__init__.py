"""Sectors that are drawn freely, between straight walls and level cuts: their cells, annealing and polygons."""
