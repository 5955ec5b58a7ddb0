"""The planner beside METIS, KaHIP and Voronoi cells, and beside itself with a phase left out."""
