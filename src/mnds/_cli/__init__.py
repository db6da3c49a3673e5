"""The `mnds` command."""
