"""What is said of a plan: the names of its sectors, the reasons for its changes, and what it misses."""
