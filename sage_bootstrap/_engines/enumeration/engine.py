"""Choosing between the two kernels, for each extension."""

from collections.abc import Sequence
from functools import lru_cache

from ..._curves.fields import Field
from ..._curves.models import Hyperelliptic, Model, boundary_points
from ..plans import Advance, Plan, size
from . import tables
from .fibres import FibreCounter
from .lanes import LaneCounter

NAME = "enumeration"


def _choose(model: Model, degrees: Sequence[int]) -> tuple[list[bool], float, float]:
    """Return where the lanes are faster, the time, and the order of the largest table."""
    fibres, by_lanes, total, largest = FibreCounter(model), [], 0.0, 0.0
    for r in degrees:
        seconds, order, faster = fibres.seconds(r), size(model.field.order, r), False
        if isinstance(model, Hyperelliptic) and (lanes := LaneCounter(model)).applies(r):
            faster = order > tables.MAX_ORDER or lanes.seconds(r) < seconds
            seconds, order = (lanes.seconds(r), 0) if faster else (seconds, order)
        by_lanes.append(faster)
        total, largest = total + seconds, max(largest, order)
    return by_lanes, total, largest


@lru_cache(maxsize=256)
def _choose_small(field: Field, genus: int, degrees: range) -> tuple[list[bool], float, float]:
    """The same for a small double cover, where choosing would take longer than counting."""
    h = (1,) * (genus + 2) if field.p == 2 else ()
    return _choose(Hyperelliptic(field, (1,) * (2 * genus + 3), h), degrees)


def plan_degrees(model: Model, degrees: Sequence[int]) -> Plan:
    """Return the plan that counts over the extensions of the given degrees."""
    small = isinstance(degrees, range) and model.field.order ** len(degrees) < tables.SMALL_ORDER
    if small and isinstance(model, Hyperelliptic):
        by_lanes, total, largest = _choose_small(model.field, model.genus, degrees)
    else:
        by_lanes, total, largest = _choose(model, degrees)

    def run(advance: Advance) -> list[int]:
        boundary, fibres, counts = model.boundary, FibreCounter(model), []
        for r, faster in zip(degrees, by_lanes, strict=True):
            counter = LaneCounter(model) if faster and isinstance(model, Hyperelliptic) else fibres
            counts.append(counter.count(r, advance) + boundary_points(boundary, r))
        return counts

    obstacle = "its tables end at fields of 2^31 elements" if largest > tables.MAX_ORDER else None
    return Plan(NAME, total, tables.BYTES_PER_ELEMENT * largest, run, obstacle)


def plan(model: Model, k: int) -> Plan:
    """Return the plan for N_1, ..., N_k."""
    return plan_degrees(model, range(1, k + 1))
