"""Cells: what is left of the airspace between straight walls and level cuts, and the block graph of them."""
