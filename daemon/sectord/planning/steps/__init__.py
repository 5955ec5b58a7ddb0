"""The kinds of step that the search takes on a piece of the day."""
