"""Keeping watch: the status, alarms, metrics, and how forecasts and chances turned out."""
