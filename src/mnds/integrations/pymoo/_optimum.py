"""Checkpoints that mnds 0.1 stored look for the algorithms under this name."""

from mnds.integrations.pymoo._algorithms import NSGA2, NSGA3, SPEA2

__all__ = ["NSGA2", "NSGA3", "SPEA2"]
