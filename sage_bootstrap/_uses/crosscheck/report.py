"""The result of a cross-check. Stored pickles name these classes: they may not move."""

import textwrap
from dataclasses import dataclass

from ...zeta import CurveZeta

AGREE, DISAGREE, UNAVAILABLE = "agree", "disagree", "unavailable"


@dataclass(frozen=True)
class CrossCheckRow:
    r"""
    One opinion in a cross-check.

    - ``name`` -- what was consulted
    - ``status`` -- ``'agree'``, ``'disagree'`` or ``'unavailable'``
    - ``independent`` -- whether its value comes from none of the code that produced ours
    - ``detail`` -- what was compared, where it differs, or why there is no answer

    EXAMPLES::

        sage: from sage_bootstrap import cross_check
        sage: row = cross_check([3, 5, 24], [3, 5, 24, 17], q=2)['claim']
        sage: row.name, row.status, row.independent, row.detail
        ('claim', 'agree', True, 'N_1..N_4 are the same')
    """

    name: str
    status: str
    independent: bool
    detail: str


@dataclass(frozen=True, repr=False)
class CrossCheckReport:
    r"""
    What :func:`cross_check` found. It is true exactly when it is ``ok``.

    - ``rows`` -- a tuple of :class:`CrossCheckRow`; ``report[name]`` gives one
    - ``zeta`` -- our :class:`CurveZeta`, or ``None`` if the curve is out of reach
    - ``subject``, ``notes`` -- the text above and below the rows

    EXAMPLES::

        sage: from sage_bootstrap import cross_check
        sage: report = cross_check([3, 5, 24], q=2)
        sage: [row.name for row in report.rows]
        ['exp', 'is_weil_polynomial']
        sage: report.zeta.L_polynomial()
        8*t^6 + 5*t^3 + 1
    """

    subject: str
    zeta: CurveZeta | None
    rows: tuple[CrossCheckRow, ...]
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        r"""
        Whether an independent row agrees, no row disagrees, and any claim could be tested.

        EXAMPLES::

            sage: from sage_bootstrap import cross_check
            sage: cross_check([3], [3, 9], q=2).ok, cross_check([3], [3, 8], q=2).ok
            (True, False)
        """
        if self._names(DISAGREE) or "claim" in self._names(UNAVAILABLE):
            return False
        return bool(self._names(AGREE, independent=True))

    def _names(self, status: str, independent: bool = False) -> list[str]:
        rows = (row for row in self.rows if row.independent or not independent)
        return [row.name for row in rows if row.status == status]

    def __bool__(self) -> bool:
        return self.ok

    def __getitem__(self, name: str) -> CrossCheckRow:
        return {row.name: row for row in self.rows}[name]

    def _verdict(self) -> str:
        confirming = self._names(AGREE, independent=True)
        if self._names(DISAGREE):
            return f"FAILED: disagreement with {', '.join(self._names(DISAGREE))}."
        if "claim" in self._names(UNAVAILABLE):
            return "NOT CONFIRMED: the claim could not be tested."
        if not confirming:
            return "NOT CONFIRMED: no independent opinion was available."
        if confirming == ["genus"]:
            return "OK, but only the genus was confirmed independently."
        return f"OK: confirmed independently by {', '.join(confirming)}."

    def __repr__(self) -> str:
        lines = [self.subject]
        width = max((len(row.name) for row in self.rows), default=0)
        for row in self.rows:
            start = f"  {row.name:{width}}  {row.status:11}  "
            shared = "" if row.independent or row.status == UNAVAILABLE else " (not independent)"
            lines += textwrap.wrap(
                row.detail + shared, 96, initial_indent=start, subsequent_indent=" " * len(start)
            )
        for paragraph in (self._verdict(), *self.notes):
            lines += textwrap.wrap(paragraph, 96)
        return "\n".join(lines)
