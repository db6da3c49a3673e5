"""python -m mnds.bench [SUITE ...]"""

import sys

from mnds.bench._main import main

if __name__ == "__main__":
    sys.exit(main())
