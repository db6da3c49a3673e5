"""Faster steps for other frameworks, one module for each. Import the one you need."""
