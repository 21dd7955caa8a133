"""`python -m smong` is the `smong` command."""

import sys

from smong.cli import main

sys.exit(main())
