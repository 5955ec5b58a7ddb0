"""Flights and their files."""
