"""Sage's own answers. Each function here runs in a child process."""

from typing import Any

from ..._curves.adapters import has_smooth_counts
from ..._sage import QQ, PowerSeriesRing
from ...zeta import CurveZeta
from . import opinions
from .comparison import OurSide
from .isolation import Unavailable
from .opinions import Genus, Opinion, Verdict


def _call(X: Any, name: str, *arguments: Any) -> Any:
    try:
        return getattr(X, name)(*arguments) if hasattr(X, name) else _missing()
    except NotImplementedError:
        return _missing()


def _missing() -> None:
    raise Unavailable("Sage has none for this curve")


def zeta_function(X: Any, ours: OurSide) -> Opinion:
    return opinions.of_zeta_function(_call(X, "zeta_function"), ours.q)


def frobenius_polynomial(X: Any, ours: OurSide) -> Opinion:
    return opinions.of_polynomial(_call(X, "frobenius_polynomial"))


def L_polynomial(X: Any, ours: OurSide) -> Opinion:
    return opinions.of_polynomial(_call(X, "L_polynomial"))


def count_points(X: Any, ours: OurSide) -> Opinion:
    # Sage lists the points, so ask only for the small fields.
    largest, n = 2500 if has_smooth_counts(X) else 130, 1
    while n <= ours.genus and ours.q ** (n + 1) <= largest:
        n += 1
    counts = _call(X, "count_points", n)
    return opinions.of_counts(counts if isinstance(counts, list) else [counts])


def genus(X: Any, ours: OurSide) -> Opinion:
    return Genus(_call(X, "genus"))


FOR_CURVES = (zeta_function, frobenius_polynomial, L_polynomial, count_points, genus)
# These come from PARI or hypellfrob, to which we may have handed over.
SHARED_WITH_HANDOVER = (zeta_function, frobenius_polynomial, count_points)


def exp(zeta: CurveZeta, counts: list[Any]) -> Opinion:
    """Return L from the definition of Z, through the given counts and some of ours after them."""
    n = max(2 * zeta.genus() + 2, len(counts))
    counts = counts + zeta.count_points(n)[len(counts) :]
    ring = PowerSeriesRing(QQ, "t")
    logarithm = ring([0, *(QQ(N) / r for r, N in enumerate(counts, 1))], prec=n + 1)
    L = logarithm.exp(prec=n + 1) * ring([1, -1]) * ring([1, -zeta.q()])
    return opinions.of_polynomial(L.polynomial(), "by Sage's power series exponential")


def is_weil_polynomial(zeta: CurveZeta, counts: list[Any]) -> Opinion:
    if zeta.genus() == 0:
        raise Unavailable("there are no roots to test in genus 0")
    if zeta.frobenius_polynomial().is_weil_polynomial(return_q=True) == (True, zeta.q()):
        return Verdict(True, "every root has absolute value sqrt(q)")
    return Verdict(False, "Sage finds a root whose absolute value is not sqrt(q)")


FOR_COUNTS = (exp, is_weil_polynomial)
