"""The engine that visits one x in each Frobenius orbit and counts the fibre above it."""

import math
from collections.abc import Iterable

from .._curves.models import Hyperelliptic, Model, boundary_points
from . import tables
from .kernel.compiled import Fibres
from .plans import Advance, Plan, size
from .threads import CHUNK_SECONDS, sum_chunks

NAME = "enumeration"
PLANE, SQUARE_ROOT, ARTIN_SCHREIER = range(3)  # as in kernel/fibres.h


class _Counter:
    """Counts the open part of one model over the extensions of its field."""

    def __init__(self, model: Model) -> None:
        self.field = model.field
        if isinstance(model, Hyperelliptic):
            self.kind = ARTIN_SCHREIER if model.h else SQUARE_ROOT
            self.rows = [list(enumerate(row)) for row in (model.f, model.h) if row]
        else:
            self.kind = PLANE
            # A fibre costs the square of its degree, unless it is a binomial.
            weights = [{e[axis] for e, _ in model.terms} for axis in (0, 1)]
            y = min((1, 0), key=lambda axis: max(weights[axis]) * (len(weights[axis]) != 2))
            self.rows = [[] for _ in range(max(weights[y]) + 1)]
            for e, code in model.terms:
                self.rows[e[y]].append((e[1 - y], code))
        self.terms = sum(map(len, self.rows))

    def fibre_seconds(self, r: int) -> float:
        p, d, order = self.field.p, len(self.rows) - 1, size(self.field.order, r)
        additions = float(self.terms + r)
        if self.kind == PLANE and sum(map(bool, self.rows)) > 2:
            powers = min(p, 1.7 * d + 1.5 * math.log2(p)) + 0.9 * self.field.degree * r
            additions += d * d * powers * (0.5 if p == 2 else 1.0)
        # A look-up slows down as the table outgrows each cache.
        look_up = 2.2e-9 if order < 2e5 else 4e-9 if order < 4e6 else 16e-9
        return additions * look_up * (0.5 if self.kind == ARTIN_SCHREIER else 1.0)

    def seconds(self, r: int) -> float:
        field, order = self.field, size(self.field.order, r)
        table = tables.build_seconds(field.p, field.degree * r, self.kind == ARTIN_SCHREIER, order)
        return 1e-5 + table + order / r * self.fibre_seconds(r)

    def count(self, r: int, advance: Advance) -> int:
        q = self.field.order
        table, root = tables.table_for(self.field, r, self.kind == ARTIN_SCHREIER)
        fibres, units = Fibres(table, root, q, r, self.kind, self.rows), q**r - 1
        each = self.fibre_seconds(r)
        step = max(1, int(CHUNK_SECONDS / each))

        def work(start: int) -> int:
            stop = min(start + step, units)
            total = fibres.count(start, stop)
            # About the share (1 - u)^r of the orbits has no logarithm below u (Q - 1).
            advance(each * units / r * ((1 - start / units) ** r - (1 - stop / units) ** r))
            return total

        return sum_chunks(work, range(0, units, step), each * units / r)


def plan_degrees(model: Model, degrees: Iterable[int]) -> Plan:
    """Return the plan that counts over the extensions of the given degrees."""
    counter, degrees = _Counter(model), list(degrees)
    largest = size(model.field.order, max(degrees, default=0))

    def run(advance: Advance) -> list[int]:
        boundary = model.boundary
        return [counter.count(r, advance) + boundary_points(boundary, r) for r in degrees]

    obstacle = "its tables end at fields of 2^31 elements" if largest > tables.MAX_ORDER else None
    seconds = sum(map(counter.seconds, degrees))
    return Plan(NAME, seconds, tables.BYTES_PER_ELEMENT * largest, run, obstacle)


def plan(model: Model, k: int) -> Plan:
    """Return the plan for N_1, ..., N_k."""
    return plan_degrees(model, range(1, k + 1))
