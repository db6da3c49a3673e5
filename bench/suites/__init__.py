"""One module for each subject. `find_suites` says what a module must have."""
