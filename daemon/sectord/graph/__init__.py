"""What the solvers divide: a window's blocks, which are cells, route vertices or a centre's own."""
