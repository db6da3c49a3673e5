"""Tables in files, for the command and the benchmark.

Reading is one pipeline. Each stage takes the value of the one before, and `Options`:

    bytes -> text or typed columns    unpacking.py, decoding.py
          -> a grid of cells          splitters/
          -> a layout                 guesses/layout.py
          -> a Table                  assembly.py, accounting.py, pooling.py
          -> a choice of objectives   choice.py
          -> their numbers            values/
          -> a file, with the ranks   output/

formats.py has each format's reader and writer, which reading.py and writing.py call. Whatever a
file leaves unsaid is decided under guesses/, and columns/ reads single cells for all of these.
"""


class UserError(Exception):
    """A one-line message that names the cause and the mend."""
