"""The cross-check: which opinions are asked for, and which of them are independent."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ..._arithmetic import weil
from ..._arithmetic.inputs import brief, count_list
from ..._curves.adapters import is_curve
from ..._engines import enumeration, handover, selection
from ..._engines.counting import Job
from ...errors import ImpossibleCountsError, TooLargeError
from ...zeta import CurveZeta
from . import opinions, sage_rows
from .comparison import OurSide
from .isolation import Unavailable, isolated
from .opinions import Counts, Opinion
from .report import AGREE, DISAGREE, UNAVAILABLE, CrossCheckReport, CrossCheckRow

_BUDGET = 600.0
_OWN_ENGINE_SECONDS = 30.0  # past this, a hand-over is preferred to an engine of ours
_CHEAP_SECONDS = 1.0


def cross_check(
    X: Any, claim: Any = None, *, q: Any = None, genus: Any = None, seconds: Any = 10
) -> CrossCheckReport:
    r"""
    Compare our zeta function of ``X`` with Sage's own answers, and with a claim.

    INPUT:

    - ``X`` -- a Sage curve, a :class:`CurveZeta`, or the counts `N_1, \dots, N_g`
    - ``claim`` -- (optional) a list of counts, a dictionary ``{r: N_r}``, an L-polynomial, a
      Frobenius polynomial or a zeta function
    - ``q``, ``genus`` -- as for :class:`CurveZeta`
    - ``seconds`` -- (default: 10) the time allowed for each row; ``None`` lifts the limit

    OUTPUT: a :class:`CrossCheckReport`

    EXAMPLES::

        sage: from sage_bootstrap import cross_check
        sage: x = polygen(GF(7))
        sage: cross_check(HyperellipticCurve(x^6 + x + 1))
        Cross-check of a curve of genus 2 over F_7, by enumeration:
        L = 49*t^4 + 7*t^3 + 9*t^2 + t + 1
          zeta_function         agree        the L-polynomial is the same
          frobenius_polynomial  agree        the L-polynomial is the same
          L_polynomial          unavailable  Sage has none for this curve
          count_points          agree        N_1..N_3 are the same
          genus                 agree        genus 2
          next_count            agree        N_3 is the same; by a plain count
        ...OK: confirmed independently by zeta_function, frobenius_polynomial, count_points, ...

    A wrong claim::

        sage: report = cross_check(HyperellipticCurve(x^6 + x + 1), [9, 65])
        sage: report.ok
        False
        sage: print(report['claim'].detail)
        first difference at r = 2: it gives N_2 = 65, we find 67; a plain count gives 67 and
        supports us
    """
    limit = selection.read_seconds(seconds, "seconds")
    if is_curve(X):
        return _check_curve(X, claim, Job(X, q, genus, selection.OURS, _OWN_ENGINE_SECONDS), limit)
    counts = [] if isinstance(X, CurveZeta) else count_list(X)
    zeta = CurveZeta(X if isinstance(X, CurveZeta) else counts, q=q, genus=genus)
    return _check_counts(zeta, counts, claim, limit)


def _row(ours: OurSide, name: str, independent: bool, ask: Callable[[], Opinion]) -> CrossCheckRow:
    try:
        verdict = ours.judge(ask())
    except Unavailable as reason:
        return CrossCheckRow(name, UNAVAILABLE, independent, str(reason))
    return CrossCheckRow(name, AGREE if verdict.agrees else DISAGREE, independent, verdict.detail)


def _isolated_row(
    ours: OurSide, routine: Callable[..., Opinion], independent: bool, *arguments: Any
) -> CrossCheckRow:
    ask = partial(isolated, partial(routine, *arguments), ours.seconds)
    return _row(ours, routine.__name__, independent, ask)


def _claim_rows(ours: OurSide, claimed: Opinion | None) -> Iterator[CrossCheckRow]:
    if claimed:
        yield _row(ours, "claim", True, lambda: claimed)


def _subject(what: str, ours: OurSide, method: str) -> str:
    L = str(ours.zeta.L_polynomial())
    shown = L if len(L) <= 300 else f"{L[:140]} ... {L[-140:]}"
    return (
        f"Cross-check of {what} of genus {ours.genus} over F_{brief(ours.q)}{method}:\nL = {shown}"
    )


def _check_counts(zeta: CurveZeta, counts: list[Any], claim: Any, limit: float) -> CrossCheckReport:
    ours = OurSide(zeta.q(), zeta.genus(), zeta, None, limit)
    claimed = None if claim is None else opinions.of_claim(claim, ours.q)
    rows = [_isolated_row(ours, routine, True, zeta, counts) for routine in sage_rows.FOR_COUNTS]
    try:
        weil.check_all_places(ours.q, zeta.L_polynomial().list())
    except ImpossibleCountsError as error:
        rows.append(CrossCheckRow("number_of_places", DISAGREE, False, str(error)))
    rows += _claim_rows(ours, claimed)
    note = "This checks the arithmetic alone. It does not show that a curve has these counts."
    return CrossCheckReport(_subject("counts", ours, ""), zeta, tuple(rows), (note,))


def _next_count_row(ours: OurSide, job: Job, algorithm: str) -> CrossCheckRow:
    """Count N_{g+1} directly; the bootstrap only predicts it."""
    r = ours.genus + 1
    plain = ours.plain_count(r, min(ours.seconds, _CHEAP_SECONDS))
    if plain is not None:
        return _row(ours, "next_count", True, lambda: Counts({r: plain}, "by a plain count"))
    plan = enumeration.plan_degrees(job.model, [r])

    def next_count() -> Opinion:
        return Counts({r: plan.run(lambda seconds: None)[0]}, "by enumeration")

    independent = algorithm != enumeration.NAME
    if selection.objection(plan, min(ours.seconds, _CHEAP_SECONDS)):
        return CrossCheckRow("next_count", UNAVAILABLE, independent, f"N_{r} is too slow to count")
    return _isolated_row(ours, next_count, independent)


def _check_curve(X: Any, claim: Any, job: Job, limit: float) -> CrossCheckReport:
    claimed = None if claim is None else opinions.of_claim(claim, job.q)
    try:
        c, algorithm = job.coefficients()
    except TooLargeError:
        job.engines, job.budget = selection.TRUSTED, _BUDGET
        c, algorithm = job.coefficients()
    zeta = CurveZeta._of(job.q, c, algorithm)
    ours = OurSide(job.q, job.genus, zeta, job.model, limit)
    shared = sage_rows.SHARED_WITH_HANDOVER if algorithm == handover.NAME else ()
    rows = [
        _isolated_row(ours, routine, routine not in shared, X, ours)
        for routine in sage_rows.FOR_CURVES
    ]
    rows.append(_next_count_row(ours, job, algorithm))
    rows += _claim_rows(ours, claimed)
    return CrossCheckReport(_subject("a curve", ours, f", by {algorithm}"), zeta, tuple(rows), ())
