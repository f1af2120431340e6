"""`python -m groupoid`."""

import sys

from groupoid._cli import main

if __name__ == "__main__":
    sys.exit(main())
