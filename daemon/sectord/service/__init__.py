"""The daemon's cycle: ingest, plan, publish."""
