import sys

from paleocc.cli import main

sys.exit(main())
