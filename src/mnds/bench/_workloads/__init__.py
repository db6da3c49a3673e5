"""What the suites work on: populations, and their shapes."""
