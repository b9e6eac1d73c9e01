"""`python -m pygf` is the command `pygf`."""

import sys

from pygf.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
