"""python -m mnds FILE"""

import sys

from mnds._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
