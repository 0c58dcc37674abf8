"""Errors whose message is meant for the user."""

OUT_OF_MEMORY = "there is not enough memory; close other programs or wells, or work on fewer samples"


class EcholithError(Exception):
    """Something the user can put right. The message is one line that names the cause."""


class InputError(EcholithError):
    """A file that can't be read or written."""

    def __init__(self, source: object, cause: str, line: int | None = None) -> None:
        super().__init__(source, cause, line)
        self.source, self.cause, self.line = str(source), cause, line

    def __str__(self) -> str:
        place = f", line {self.line}" if self.line else ""
        return f"{self.source}{place}: {self.cause}"


class ColumnsUnclear(InputError):
    """A table that can be read once the user says what its columns or units are."""


class SeveralWells(InputError):
    """A log table that can be read once the user says which of its wells is meant."""

    def __init__(
        self, source: object, cause: str, line: int | None = None, names: tuple[str, ...] = ()
    ) -> None:
        super().__init__(source, cause, line)
        self.names = names


class ParameterError(EcholithError):
    """A parameter that doesn't exist, or a value it can't take."""


class Cancelled(EcholithError):
    """The user stopped a long job."""
