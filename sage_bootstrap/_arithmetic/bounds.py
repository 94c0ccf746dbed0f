"""Upper bounds on the number of points of a curve."""

from typing import Any

from .._sage import Integer
from .inputs import integer, prime_power


def serre_bound(q: Any, g: Any) -> Integer:
    r"""
    Return the Hasse-Weil-Serre bound `q + 1 + g \lfloor 2 \sqrt{q} \rfloor`.

    INPUT:

    - ``q`` -- a prime power
    - ``g`` -- the genus

    EXAMPLES::

        sage: from sage_bootstrap import serre_bound
        sage: serre_bound(8, 3)
        24

    It is exact where a float is not::

        sage: q = 2^103
        sage: m = serre_bound(q, 1) - q - 1
        sage: m^2 <= 4*q < (m + 1)^2
        True
    """
    q, g = prime_power(q), integer(g, "the genus", 0)
    return q + 1 + g * (4 * q).isqrt()
