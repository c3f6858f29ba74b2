"""`python -m turtlekit_rs script.py -o a.svg`"""

import sys

from ._recorder import main

sys.exit(main())
