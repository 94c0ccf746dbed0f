"""Parsing an equation. The text is never evaluated."""

import re
from collections.abc import Iterator
from typing import Any

from .._curves.plane import MAX_DEGREE
from .._sage import GF, ZZ, Integer, PolynomialRing
from ..errors import BootstrapError, TooLargeError

MAX_LENGTH = 100_000
MAX_NESTING = 50
GENERATOR = "a"

_TOKEN = re.compile(r"\s*(?:([0-9]+|[A-Za-z][A-Za-z0-9_]*|\*\*|[-+*^()=])|(\S))")


def _tokens(text: str) -> Iterator[str]:
    for match in _TOKEN.finditer(text):
        if match[2]:
            raise BootstrapError(f"unexpected {match[2]!r} at position {match.end()}")
        yield "^" if match[1] == "**" else match[1]


class _Parser:
    """Recursive descent: a side is a sum of products of powers of atoms."""

    def __init__(self, tokens: list[str], ring: Any, names: dict[str, Any]) -> None:
        self.pending, self.ring, self.names = tokens[::-1], ring, names

    def take(self, *wanted: str) -> str | None:
        return self.pending.pop() if self.pending and self.pending[-1] in wanted else None

    def fail(self, expected: str) -> BootstrapError:
        found = repr(self.pending[-1]) if self.pending else "the end"
        return BootstrapError(f"expected {expected} in the equation, but found {found}")

    def equation(self) -> Any:
        value = self.sum(0)
        if self.take("="):
            value -= self.sum(0)
        if self.pending:
            raise self.fail("an operator")
        return value

    def sum(self, depth: int) -> Any:
        if depth > MAX_NESTING:
            raise TooLargeError(f"brackets are nested past the limit of {MAX_NESTING}")
        sign, value = self.take("+", "-") or "+", self.ring.zero()
        while sign:
            value += self.product(depth) * (-1 if sign == "-" else 1)
            sign = self.take("+", "-") or ""
        return value

    def product(self, depth: int) -> Any:
        value = self.power(depth)
        while self.take("*"):
            factor = self.power(depth)
            _limit_degree(value.degree() + factor.degree())
            value *= factor
        return value

    def power(self, depth: int) -> Any:
        base = self.atom(depth)
        if not self.take("^"):
            return base
        if not (self.pending and self.pending[-1].isdigit()):
            raise self.fail("a whole exponent")
        exponent = ZZ(self.pending.pop(), 10)
        if base.is_constant():
            return self.ring(base.constant_coefficient() ** exponent)
        _limit_degree(base.degree() * exponent)
        return base**exponent

    def atom(self, depth: int) -> Any:
        if self.take("("):
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise self.fail("')'")
            return value
        if not (self.pending and self.pending[-1][0].isalnum()):
            raise self.fail("a number, a variable or '('")
        token = self.pending.pop()
        return self.ring(ZZ(token, 10)) if token.isdigit() else self.names[token]


def _limit_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise TooLargeError(f"the equation's degree is past the limit of {MAX_DEGREE}")


def parse_equation(text: str, q: Integer) -> Any:
    """Return the polynomial over F_q of an equation; in a non-prime field, ``a`` generates it."""
    if len(text) > MAX_LENGTH:
        raise TooLargeError(f"the equation is longer than the limit of {MAX_LENGTH} characters")
    tokens, K = list(_tokens(text)), GF(q, GENERATOR)
    constants = {GENERATOR: K.gen()} if K.degree() > 1 else {}
    variables = sorted({token for token in tokens if token[0].isalpha()} - set(constants))
    if len(variables) > 3:
        raise BootstrapError(f"a plane curve has at most 3 variables, not {', '.join(variables)}")
    ring = PolynomialRing(K, 3, "x,y,z")
    names = dict(zip(variables, ring.gens(), strict=False))
    names |= {name: ring(value) for name, value in constants.items()}
    return _Parser(tokens, ring, names).equation()
