"""Every guess about a file: its lines, its layout, its columns and its decimal marks.

Each guess has a row in docs/command.md. It is checked against the table, and where another
reading would give other ranks it leaves a note, or raises an error that names the option which
settles it.
"""
