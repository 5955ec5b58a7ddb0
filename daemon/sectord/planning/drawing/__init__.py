"""Drawing: steps that work on pieces of the day, and whose results become candidates."""
