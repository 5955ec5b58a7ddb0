"""The best opening scheme, and two ways to it: a shortest path where the states are few, and else CP."""
