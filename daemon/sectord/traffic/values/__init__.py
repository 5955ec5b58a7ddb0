"""What the cells of a column mean: numbers, times, altitudes and names, as people spell them."""
