"""The two ways to the best opening scheme: a shortest path where the states are few, and else CP."""
