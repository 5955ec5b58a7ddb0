"""Planning where sectors are held against the load limit, and may be drawn."""
