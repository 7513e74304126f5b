"""Opening stored pickles of problems. A pickle names each class by its module, and some name modules that are gone.

`definition`, `constraints` and `fit` are named too, and so keep their paths.
"""

import sys

from permqp.problem import double_double


class Doubt:
    """The numbers that one of a pickled problem's warnings was about. `Problem` drops it as it opens."""


def find_moved_classes() -> None:
    """Tell `pickle` where they are now. It looks in ``sys.modules`` before it looks for a file."""
    sys.modules["permqp.numeric.double_double"] = double_double
    sys.modules["permqp.problem.doubts"] = sys.modules[__name__]
