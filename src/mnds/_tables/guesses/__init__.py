"""Every guess about a file: its lines, its layout, its columns and its decimal marks.

Each public function is one rule, and has a row in docs/command.md. A rule that cannot decide
raises an error that names the option which settles it.
"""
