"""The HTTP API and the supervisor's page."""
