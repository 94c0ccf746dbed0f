"""The opinions that this package supplies itself."""

from collections.abc import Iterator

from ..._engines import enumeration, selection
from ..._engines.counting import Job
from ..._engines.plans import ignore_progress
from . import jacobians, opinions
from .comparison import OurSide
from .isolation import Unavailable
from .opinions import Counts, Opinion
from .report import UNAVAILABLE, CrossCheckRow

CHEAP_SECONDS = 1.0


def _next_count(ours: OurSide, job: Job) -> CrossCheckRow:
    """Count N_{g+1} directly; the bootstrap only predicts it."""
    r, seconds = ours.genus + 1, min(ours.seconds, CHEAP_SECONDS)
    plain = ours.plain_count(r, seconds)
    if plain is not None:
        return ours.row(
            "next_count", ours.is_direct, lambda: Counts({r: plain}, "by a plain count")
        )
    plan = enumeration.plan_degrees(job.model, [r * job.step])

    def next_count() -> Opinion:
        return Counts({r: plan.run(ignore_progress)[0]}, "by enumeration")

    if selection.objection(plan, seconds):
        return CrossCheckRow("next_count", UNAVAILABLE, False, f"N_{r} is too slow to count")
    return ours.isolated_row(next_count, False)


def full_rows(ours: OurSide, job: Job) -> Iterator[CrossCheckRow]:
    """Yield the rows for a curve that an engine of ours has counted."""
    yield _next_count(ours, job)


def partial_rows(ours: OurSide, job: Job) -> Iterator[CrossCheckRow]:
    """Yield the rows that test a polynomial from PARI, from Sage or from the claim."""

    def first_counts() -> Opinion:
        if not ours.first_counts:
            raise Unavailable("even N_1 is too slow to count")
        return opinions.of_counts(ours.first_counts, "by enumeration")

    if ours.zeta:
        yield ours.row("first_counts", True, first_counts)
    c = ours.zeta.L_polynomial().list() if ours.zeta else ours.candidate
    for routine in (jacobians.jacobian_order, jacobians.twist_order):
        if c is None:
            yield CrossCheckRow(
                routine.__name__, UNAVAILABLE, True, "there is no polynomial to test"
            )
        else:
            yield ours.isolated_row(routine, True, ours.plain_model, c)
