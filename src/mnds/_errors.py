"""The error that the kernel raises for a NaN."""


class MissingValueError(ValueError):
    """It tells the place by position, so that a caller who knows the names can reword it."""

    argument: str
    row: int
    column: int
    mend: str

    @classmethod
    def at(cls, argument: str, row: int, column: int, mend: str) -> "MissingValueError":
        error = cls(_message(argument, f"row {row}, column {column}", mend))
        error.argument = argument
        error.row = row
        error.column = column
        error.mend = mend
        return error

    def reworded(self, argument: str, place: str) -> ValueError:
        return ValueError(_message(argument, place, self.mend))


def _message(argument: str, place: str, mend: str) -> str:
    return f"{argument} has a NaN or missing value at {place}; {mend}"
