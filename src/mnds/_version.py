"""The only place where the version is written. The build reads it too."""

__version__ = "0.2.0"
