"""python -m mnds FILE"""

import sys

from mnds._command.main import main

if __name__ == "__main__":
    sys.exit(main())
