"""What can go wrong."""

from cwc._words import Words


class Error(Exception):
    """The program refused its input, or could not use its database."""


class InvalidCode(Error):
    """The words are not the code that they are said to be."""


class TargetMissed(Error):
    """A search ended short of its target. `code` is the largest that it has."""

    def __init__(self, message: str, code: Words) -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[0])
