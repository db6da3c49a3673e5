"""A table and its ranks, written in each format."""
