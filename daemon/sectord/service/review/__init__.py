"""A past period, from the database: what was planned, what was in force, and what flew."""
