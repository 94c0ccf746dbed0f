"""What an engine offers for a job."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

# An engine calls this with the estimated seconds of each piece of work that it finishes.
Advance: TypeAlias = Callable[[float], None]


class Plan(NamedTuple):
    """
    A way to get N_1, ..., N_k of a model. Floats here steer the choice, never the result.

    The engines' constants are processor seconds, fitted to the benchmark's machine.
    """

    algorithm: str
    seconds: float
    memory: float
    run: Callable[[Advance], list[int]]
    obstacle: str | None = None  # a limit that no budget lifts


def size(q: int, r: float) -> float:
    """Return q^r as a float, capped far beyond any budget."""
    return 10 ** min(r * math.log10(q), 200.0)


def ignore_progress(seconds: float) -> None:
    """The ``Advance`` of a job that shows no progress."""
