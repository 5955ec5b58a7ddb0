"""Whole traffic days in SimPy: policies, reports and studies."""
