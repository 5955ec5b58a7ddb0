"""Trials of the daemon: real processes, killed, stopped, cut off and kept running."""
