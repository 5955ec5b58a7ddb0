"""The solvers side by side, on generated route networks."""
