"""The cycle that keeps the plan up to date, and the supervisor's orders."""
