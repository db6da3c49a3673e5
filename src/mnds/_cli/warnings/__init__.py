"""Doubts about the answer. Each leaves the ranks as they are, and names the option that settles it.

Each has a row in docs/command.md.
"""
