"""mnds for Platypus. Importing this changes nothing in Platypus."""

from mnds._extras import needing
from mnds.integrations._versions import is_tested

with needing("platypus"):
    from mnds.integrations.platypus._algorithms import accelerate
    from mnds.integrations.platypus._archives import EpsilonBoxArchive, nondominated

is_tested("platypus")  # for its warning

__all__ = ["EpsilonBoxArchive", "accelerate", "nondominated"]

for _name in __all__:  # so that pickles name them as users do
    globals()[_name].__module__ = __name__
