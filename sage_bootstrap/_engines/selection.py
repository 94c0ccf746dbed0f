"""The one rule that picks an engine: the least estimated time among those that can run."""

import math
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any

from .._arithmetic.inputs import approximately
from .._curves.models import Model
from ..errors import BootstrapError, TooLargeError
from . import enumeration, handover, reference
from .memory import available_bytes
from .plans import Plan, ignore_progress

Engine = Callable[[Model, int], Plan | None]

BY_NAME: dict[str, Engine] = {
    enumeration.NAME: enumeration.plan,
    reference.NAME: reference.plan,
    handover.NAME: handover.plan,
}
OURS: tuple[Engine, ...] = (enumeration.plan,)
TRUSTED: tuple[Engine, ...] = (*OURS, handover.trusted_plan)

# Below this, looking for a better plan takes longer than it can save.
_NEGLIGIBLE_SECONDS = 2e-4
_NEGLIGIBLE_BYTES = 2**26


def engines_for(algorithm: Any) -> Sequence[Engine]:
    """Return the engines that the keyword ``algorithm`` allows."""
    if algorithm is None:
        return TRUSTED
    if not isinstance(algorithm, str):
        raise TypeError(f"algorithm must be a string or None, not {type(algorithm).__name__}")
    if algorithm not in BY_NAME:
        raise BootstrapError(f"unknown algorithm {algorithm!r}; choose from {', '.join(BY_NAME)}")
    return (BY_NAME[algorithm],)


def read_seconds(value: Any, name: str) -> float:
    """Return a time limit as a float; None stands for no limit."""
    if value is None:
        return math.inf
    if isinstance(value, bool) or not (isinstance(value, Real) or hasattr(value, "__float__")):
        raise TypeError(f"{name} must be a number of seconds or None, not {type(value).__name__}")
    if not float(value) >= 0:
        raise BootstrapError(f"{name} must be at least 0 seconds, not {value}")
    return float(value)


def plans(model: Model, k: int, engines: Sequence[Engine]) -> list[Plan]:
    """Return the engines' plans for N_1, ..., N_k, best first."""
    found = []
    for engine in engines:
        plan = engine(model, k)
        if plan:
            if plan.seconds < _NEGLIGIBLE_SECONDS:
                return [plan]
            found.append(plan)
    return sorted(found, key=lambda plan: (plan.obstacle is not None, plan.seconds))


def objection(plan: Plan, budget: float) -> str | None:
    """Return why a plan may not run, or None."""
    reasons = []
    if plan.seconds > budget:
        reasons.append(f"the budget is {budget:g} s (budget=None lifts it)")
    if plan.obstacle:
        reasons = [plan.obstacle]
    elif plan.memory > _NEGLIGIBLE_BYTES and plan.memory > available_bytes():
        needed = approximately(math.log10(plan.memory / 2**30))
        reasons.append(f"it needs {needed} GiB, with {available_bytes() / 2**30:.1f} GiB at hand")
    if not reasons:
        return None
    time = "over 1e+190" if plan.seconds > 1e190 else approximately(math.log10(plan.seconds))
    return f"{plan.algorithm!r} would take an estimated {time} s, and " + ", and ".join(reasons)


def run_best(offers: Sequence[Plan], budget: float) -> tuple[list[int], str]:
    """Return the counts from the first plan that may run and succeeds, and its algorithm."""
    failure = None
    for plan in offers:
        if objection(plan, budget) is None:
            try:
                return plan.run(ignore_progress), plan.algorithm
            except handover.HandoverError as error:
                failure = error
    raise failure or TooLargeError(objection(offers[0], budget))
