"""Reading the integers that users pass, and the limits on the size of a result."""

import math
import operator
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

from .._sage import QQ, ZZ, Element, Integer, MPolynomial, Parent, Polynomial
from ..errors import BootstrapError, ImpossibleCountsError, TooLargeError

MAX_GENUS = 1000
MAX_GIVEN_COUNTS = 100_000
MAX_RESULT_BITS = 2**32
MAX_NUMBER_BITS = 2**29


def brief(n: Any) -> str:
    """Return ``n`` as text for a message, with the middle of a long number left out."""
    text = str(ZZ(n) if isinstance(n, int) else n)
    return text if len(text) <= 60 else f"{text[:20]}...{text[-20:]}"


def approximately(log10: float) -> str:
    """Return 10^log10 to two digits, even past the range of a float."""
    if log10 < 300:
        value = float(f"{10**log10:.2g}")
        return f"{value:g}"
    return f"10^{log10:.0f}"


def _is_rational(value: Any) -> bool:
    return isinstance(value, Element) and value.parent() is QQ


def integer(value: Any, name: str, least: int | None = None) -> Integer:
    """Return a Python, NumPy or Sage integer as a Sage integer."""
    if isinstance(value, Element):
        # An element of Z/n has __index__ too, but it is not an integer.
        exact = value.parent() is ZZ or (_is_rational(value) and value.is_integer())
    else:
        exact = hasattr(value, "__index__") and not isinstance(value, bool)
    if not exact:
        raise TypeError(f"{name} must be an integer, not {brief(repr(value))} ({_kind(value)})")
    n = ZZ(value if isinstance(value, Element) else operator.index(value))
    if least is not None and n < least:
        raise BootstrapError(f"{name} must be at least {least}, not {brief(n)}")
    return n


def rational(value: Any, name: str) -> Any:
    """Return an integer or a fraction as a Sage number."""
    if _is_rational(value) or isinstance(value, Fraction):
        return QQ(value)
    return integer(value, name)


def _kind(value: Any) -> str:
    return f"in {value.parent()}" if isinstance(value, Element) else type(value).__name__


@lru_cache(maxsize=256)
def factor_prime_power(q: Integer) -> tuple[Integer, int]:
    """Return (p, a) with q = p^a. The primality of p is proved."""
    p, a = ZZ(q).is_prime_power(proof=True, get_data=True) if q > 1 else (q, 0)
    if a == 0:
        raise BootstrapError(f"q = {brief(q)} is not a prime power")
    return p, int(a)


def prime_power(q: Any) -> Integer:
    """Return ``q`` as a Sage integer, if it is the order of a finite field."""
    q = integer(q, "q")
    factor_prime_power(q)
    return q


def field_order(q: Any) -> Integer:
    """Return the keyword ``q`` that must come with counts."""
    if q is None:
        raise BootstrapError("counts need the order of the field; give q")
    return prime_power(q)


def count(value: Any, r: int) -> Integer:
    """Return the count N_r as a Sage integer."""
    N = rational(value, f"N_{r}")
    if not N.is_integer():
        raise ImpossibleCountsError(f"N_{r} = {brief(N)} is not an integer")
    return ZZ(N)


def count_list(values: Any) -> list[Integer]:
    """Return the counts N_1, N_2, ... in an ordered iterable as a list."""
    if isinstance(values, Polynomial):
        raise TypeError(
            "a polynomial in one variable is neither a curve nor counts; "
            "for an L-polynomial use CurveZeta.from_polynomial"
        )
    unordered_or_text = (str, bytes, Mapping, Set, MPolynomial, Parent)
    if isinstance(values, unordered_or_text) or not isinstance(values, Iterable):
        raise TypeError(f"expected a curve or a list of counts [N_1, ...], not {_kind(values)}")
    counts = [count(N, r) for r, N in enumerate(islice(values, MAX_GIVEN_COUNTS + 1), 1)]
    if len(counts) > MAX_GIVEN_COUNTS:
        raise TooLargeError(f"more than {MAX_GIVEN_COUNTS} counts were given, which is the limit")
    return counts


def limit_genus(g: int) -> None:
    """Refuse an L-polynomial of too high a degree."""
    if g > MAX_GENUS:
        raise TooLargeError(f"genus {brief(g)} is past the limit of {MAX_GENUS}")


def _limit(what: str, q: Integer, exponent: Integer, most: int) -> None:
    if exponent * ZZ(q - 1).nbits() <= most:
        return
    log_bits = math.log10(int(exponent)) + math.log10(math.log2(int(q)))
    if log_bits > math.log10(most):
        size = approximately(log_bits - math.log10(2**33))
        raise TooLargeError(
            f"{what} over F_{brief(q)} would take about {size} GiB; the limit is {most / 2**33} GiB"
        )


def limit_list(q: Integer, k: Integer) -> None:
    """Refuse a list of numbers of the sizes q, ..., q^k that is too large to hold."""
    if k > 0:
        _limit(f"a list of {brief(k)} counts", q, k * (k + 1) // 2, MAX_RESULT_BITS)


def limit_number(q: Integer, exponent: Integer) -> None:
    """Refuse a computation with numbers of the size q^exponent that is too large to hold."""
    if exponent > 0:
        _limit(f"a number of the size q^{brief(exponent)}", q, exponent, MAX_NUMBER_BITS)
