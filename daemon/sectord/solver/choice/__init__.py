"""The choice: which of some sectors are open in each window. It has one CP model, and a shortest path."""
