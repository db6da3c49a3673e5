"""Tables in files, for the command and the benchmark.

Bytes are unpacked (formats.py) and become a Table (table.py), as text (decoding.py, records.py,
grid.py) or through a library (binary_in.py). Its objectives are chosen (objectives.py) and read
as numbers (values.py). Whatever a file leaves unsaid is decided under guesses/.
"""


class UserError(Exception):
    """A one-line message that names the cause and the mend."""
