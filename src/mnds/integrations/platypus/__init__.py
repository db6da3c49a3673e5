"""mnds for Platypus. Importing this changes nothing in Platypus."""

from mnds._extras import needing

with needing("platypus"):
    from mnds.integrations.platypus._algorithms import accelerate
    from mnds.integrations.platypus._archives import EpsilonBoxArchive, nondominated

__all__ = ["EpsilonBoxArchive", "accelerate", "nondominated"]

for _name in __all__:  # so that pickles name them as users do
    globals()[_name].__module__ = __name__
