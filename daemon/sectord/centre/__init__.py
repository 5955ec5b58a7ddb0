"""A centre's own terms: its file, entries against its declared capacities, and NEST's opening schemes."""
