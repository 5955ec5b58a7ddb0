"""Simulated days, and the ways of allowing for a wrong forecast."""
