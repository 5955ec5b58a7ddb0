"""The errors that users are meant to see. Anything else that is raised is a bug."""


class SectordError(Exception):
    """Base of every error whose message is written for the user."""


class InputError(SectordError):
    """A bad file, setting, order or argument. Exit status 2, or a 4xx answer."""


class TooLargeError(InputError):
    """Input beyond one of the documented limits."""


class InputWarning(UserWarning):
    """A file was read, but not quite as it is written. Commands print it, and the daemon logs it."""


class NoAnswerError(SectordError):
    """No configuration keeps the hard constraints, or none was found in time. Exit status 1."""
