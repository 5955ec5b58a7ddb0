"""The planner: how many sectors and when, and the order of the phases."""
