"""The engine that visits one x in each Frobenius orbit and counts the fibre above it."""

from .engine import NAME, plan, plan_degrees

__all__ = ["NAME", "plan", "plan_degrees"]
