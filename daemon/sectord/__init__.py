"""Redraws an air traffic control centre's sectors as traffic changes."""
