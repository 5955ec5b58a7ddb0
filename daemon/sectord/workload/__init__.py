"""Passages, conflicts, and the score of a configuration on its true geometry."""
