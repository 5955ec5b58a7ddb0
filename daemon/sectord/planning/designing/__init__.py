"""The search for a design: a few sectors, with shared walls, that carry many days."""
