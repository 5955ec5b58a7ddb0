"""Volumes, configurations and schedules, and their files."""
