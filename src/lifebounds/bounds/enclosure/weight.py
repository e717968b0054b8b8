"""Tovo and Benasciutti's weight of 2005, in a form that shows how it moves:

    b = r² + r (1 − r) c,    r = (α1 − α2) / (1 − α2),    c = 1.112 (1 − α2) exp(2.11 α2).

Every spectrum has α2 ≤ α1 ≤ 1, so r lies in [0, 1]. Since c < 2, b rises with both r and c.
"""

import numpy as np

from lifebounds.arrays import FloatArray

_FIT, _RATE = 1.112, 2.11
#: The α2 at which c is greatest.
CREST = 1 - 1 / _RATE


def hump(alpha2: FloatArray) -> FloatArray:
    """c."""
    return _FIT * (1 - alpha2) * np.exp(_RATE * alpha2)


def weight(r: FloatArray, c: FloatArray) -> FloatArray:
    return r * (c + r * (1 - c))
