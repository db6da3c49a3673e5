"""python -m bench SUITE, in a clone. It has the suites of `python -m mnds.bench` too."""

import sys

from mnds.bench._main import SUITES, main
from mnds.bench._suites import find_suites

if __name__ == "__main__":
    sys.exit(main(prog="python -m bench", suites=SUITES | find_suites("bench.suites")))
