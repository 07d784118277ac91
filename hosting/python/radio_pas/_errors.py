"""The package's exceptions. Each carries one line that names the cause."""


class RadioError(Exception):
    """Something failed in the library."""


class BadInputError(RadioError, ValueError):
    """A value, an array or a file is wrong."""
