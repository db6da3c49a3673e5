"""A step is replaced only while the functions that it passes over are the ones that were read.

steps.py lists those functions. read/ holds their digests in each release that was read.
`python .ci/guard.py` compares an installed framework with them, and records it.
"""
