"""Maps and charts for the page and the reports."""
