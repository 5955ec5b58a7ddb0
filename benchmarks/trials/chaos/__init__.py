"""A seeded week of faults, kills and orders."""
