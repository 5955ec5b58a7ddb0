"""RKL, the CP model and the CP loop. They know only the block graph."""
