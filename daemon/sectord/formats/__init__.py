"""What files of every kind have in common: packing, character encodings, JSON, and cells of a CSV."""
