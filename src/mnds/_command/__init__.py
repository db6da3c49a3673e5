"""The command `mnds`. Its data flows one way: bytes, rows, a table, numbers, a decision, output."""


class UserError(Exception):
    """The input or the options cannot be followed. The message is one line, with the mend."""
