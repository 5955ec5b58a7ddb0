"""The block graph, from cells, from routes or from a centre's blocks."""
