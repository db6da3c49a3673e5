"""Benchmarks. Run `python -m mnds.bench --help`."""
