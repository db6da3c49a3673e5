"""A table and its ranks, written in the format that the file's name says."""
