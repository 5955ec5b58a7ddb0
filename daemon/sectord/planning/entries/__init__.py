"""Planning where sectors are held against the capacities that a centre has declared for them."""
