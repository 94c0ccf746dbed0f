"""Our side of a cross-check, and how an opinion is judged against it."""

from dataclasses import dataclass, field

from ..._arithmetic import newton, weil
from ..._arithmetic.inputs import brief
from ..._curves.models import Model
from ..._engines import reference
from ..._sage import ZZ, Integer
from ...errors import ImpossibleCountsError
from ...zeta import CurveZeta
from .isolation import Unavailable, isolated
from .opinions import Coefficients, Counts, Genus, Opinion, Verdict


def _span(degrees: list[int]) -> str:
    if len(degrees) == 1:
        return f"N_{degrees[0]} is"
    if degrees == list(range(1, len(degrees) + 1)):
        return f"N_1..N_{len(degrees)} are"
    return ", ".join(f"N_{r}" for r in degrees) + " are"


@dataclass
class OurSide:
    """What we computed, and the model on which a plain count can settle a dispute."""

    q: Integer
    genus: int
    zeta: CurveZeta
    model: Model | None
    seconds: float
    _plain: dict[int, int | None] = field(default_factory=dict)

    def plain_count(self, r: int, seconds: float) -> int | None:
        """Return N_r by the reference engine, if that takes about ``seconds`` or less."""
        model = self.model
        if r not in self._plain and model and reference.seconds(model, r) <= seconds:
            try:
                self._plain[r] = isolated(lambda: reference.count(model, r), self.seconds)
            except Unavailable:
                self._plain[r] = None
        return self._plain.get(r)

    def judge(self, opinion: Opinion) -> Verdict:
        """Compare an opinion with ours."""
        if isinstance(opinion, Verdict):
            return opinion
        if isinstance(opinion, Genus):
            if opinion.value == self.genus:
                return Verdict(True, f"genus {self.genus}")
            return Verdict(False, f"it gives genus {opinion.value}, we find {self.genus}")
        judge = self._counts(opinion) if isinstance(opinion, Counts) else self._polynomial(opinion)
        return Verdict(judge.agrees, "; ".join(filter(None, (judge.detail, opinion.remark))))

    def _counts(self, opinion: Counts) -> Verdict:
        degrees = sorted(opinion.values)
        for r in degrees:
            if opinion.values[r] != self.zeta.cardinality(r):
                return Verdict(False, self._dispute(r, opinion.values[r], self.zeta.cardinality(r)))
        return Verdict(True, f"{_span(degrees)} the same")

    def _polynomial(self, opinion: Coefficients) -> Verdict:
        c = list(opinion.values)
        if c == self.zeta.L_polynomial().list():
            return Verdict(True, "the L-polynomial is the same")
        # Two polynomials with constant term 1 differ in a Newton sum up to their degree.
        ours = self.zeta.L_polynomial()
        r = next(j for j, value in enumerate([*c, *[0] * 2 * self.genus]) if value != ours[j])
        theirs = newton.flip(self.q, newton.sums(c, r))
        verdict = self._counts(Counts({r: theirs[-1]}))
        return Verdict(False, "; ".join(filter(None, (verdict.detail, self._flaw(c)))))

    def _flaw(self, c: list[Integer]) -> str | None:
        """Return why no curve of our genus has this polynomial, or None."""
        if len(c) != 2 * self.genus + 1:
            return f"its degree is {len(c) - 1}, not 2g = {2 * self.genus}"
        if not all(value in ZZ for value in c):
            return "no curve has it, since a coefficient is fractional"
        try:
            weil.check_polynomial(self.q, list(map(ZZ, c)))
            weil.check_all_places(self.q, list(map(ZZ, c)))
        except ImpossibleCountsError:
            return "no curve has its polynomial"
        return None

    def _dispute(self, r: int, theirs: Integer, ours: Integer) -> str:
        text = (
            f"first difference at r = {r}: it gives N_{r} = {brief(theirs)}, we find {brief(ours)}"
        )
        if self.model is None:
            return text
        plain = self.plain_count(r, self.seconds)
        if plain is None:
            return f"{text}; a plain count is too slow to settle it"
        side = "us" if plain == ours else "it, not us" if plain == theirs else "neither"
        return f"{text}; a plain count gives {plain} and supports {side}"
