"""What the suites work on: populations, and whole searches by the frameworks."""
