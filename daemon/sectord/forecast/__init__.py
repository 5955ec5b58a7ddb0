"""Forecast error, and the demo's traffic."""
