"""Maps and charts for the page and the reports. Python describes what to show; `static/` draws it."""
