"""The evidence for the manual, and the developers' probes. They are not in the wheel."""
