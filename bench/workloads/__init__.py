"""The problems, searches and indicators that the suites share."""
