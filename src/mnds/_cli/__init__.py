"""The `mnds` command, and the table reader that the benchmark shares with it."""


class UserError(Exception):
    """A one-line message that names the cause and the mend."""
