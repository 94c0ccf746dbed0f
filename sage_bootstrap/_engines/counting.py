"""From a Sage curve to its first counts or its L-polynomial."""

from collections.abc import Sequence
from typing import Any

from .._arithmetic import weil
from .._arithmetic.inputs import brief, integer, limit_genus
from .._curves.adapters import model_of
from .._sage import ZZ, Integer
from ..errors import BootstrapError, ImpossibleCountsError
from . import enumeration, selection
from .selection import Engine


class Job:
    """One curve, with the engines and the time that may be spent on it."""

    def __init__(
        self, X: Any, q: Any, genus: Any, engines: Sequence[Engine], budget: float
    ) -> None:
        self.model = model_of(X)
        self.q, self.genus = ZZ(self.model.field.order), self.model.genus
        self.engines, self.budget = engines, budget
        check_claims(self.q, self.genus, q, genus)

    def first_counts(self, k: int) -> tuple[list[Integer], str]:
        """Return N_1, ..., N_k for k <= g, and the algorithm that found them."""
        offers = selection.plans(self.model, k, self.engines)
        if k == 0:
            return [], offers[0].algorithm if offers else enumeration.NAME
        counts, algorithm = selection.run_best(self.model, offers, self.budget)
        return [ZZ(N) for N in counts], algorithm

    def coefficients(self) -> tuple[list[Integer], str]:
        """Return c_0, ..., c_2g, and the algorithm that found them."""
        limit_genus(self.genus)
        counts, algorithm = self.first_counts(self.genus)
        try:
            return weil.from_counts(self.q, counts), algorithm
        except ImpossibleCountsError as error:
            raise ArithmeticError(f"a fault in {algorithm!r}; please report this curve") from error


def check_claims(true_q: Integer, true_genus: int, q: Any, genus: Any) -> None:
    """Refuse a ``q`` or a ``genus`` that was given with a curve and is not the curve's."""
    if q is not None and integer(q, "q") != true_q:
        raise BootstrapError(f"q = {brief(q)} was given, but the curve is over F_{brief(true_q)}")
    if genus is not None and integer(genus, "the genus", 0) != true_genus:
        raise BootstrapError(
            f"genus {brief(genus)} was given, but the curve has genus {true_genus}"
        )
