"""A design as people get it: its names, its evidence, its files and its report."""
