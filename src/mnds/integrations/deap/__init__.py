"""mnds for DEAP: its multi-objective selections and its Pareto archive, with its signatures.

`selDiverse` is the exception: it replaces none of DEAP's, and gives a different search.
A fitness class with its own `dominates` is handed to DEAP; `ConstrainedFitness` is understood.
"""

from mnds._extras import needing

with needing("deap"):
    from mnds.integrations.deap._diversity import selDiverse
    from mnds.integrations.deap._front import ParetoFront
    from mnds.integrations.deap._nsga2 import selNSGA2, sortNondominated
    from mnds.integrations.deap._nsga3 import selNSGA3, selNSGA3WithMemory
    from mnds.integrations.deap._spea2 import selSPEA2

__all__ = [
    "ParetoFront",
    "selDiverse",
    "selNSGA2",
    "selNSGA3",
    "selNSGA3WithMemory",
    "selSPEA2",
    "sortNondominated",
]

for _name in __all__:  # so that pickles name them as users do
    globals()[_name].__module__ = __name__
