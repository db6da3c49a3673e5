"""mnds for pymoo. Importing this changes nothing in pymoo."""

from mnds._extras import needing

with needing("pymoo"):
    from mnds.integrations.pymoo._accelerate import accelerate
    from mnds.integrations.pymoo._crowding import RankAndCrowding
    from mnds.integrations.pymoo._diversity import RankAndDiversity
    from mnds.integrations.pymoo._sorting import NonDominatedSorting, patch

__all__ = ["NonDominatedSorting", "RankAndCrowding", "RankAndDiversity", "accelerate", "patch"]

for _name in __all__:  # so that pickles name them as users do
    globals()[_name].__module__ = __name__
