"""The error that a person is shown."""


class RefusedError(ValueError):
    """Its message is written for the person who made the entry."""
