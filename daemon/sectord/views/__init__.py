"""Drawing for the page and the reports alike. Python describes what to show; `static/` draws it."""
