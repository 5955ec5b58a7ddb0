"""One window's block graph in CP, on the true tracks and in whole numbers: the loop by blocks, and proofs."""
