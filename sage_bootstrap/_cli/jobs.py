"""The command's work, once its arguments are read."""

import argparse
import re
from typing import Any

from .._arithmetic.inputs import integer, limit_list, prime_power
from .._sage import ZZ
from .._uses.crosscheck.check import cross_check
from ..errors import BootstrapError
from ..zeta import CurveZeta
from .equations import parse_equation


def _counts(text: str) -> list[Any]:
    words = [word.strip() for word in text.split(",")]
    for word in words:
        if not re.fullmatch(r"[-+]?[0-9]+", word):
            raise BootstrapError(f"the count {word!r} is not an integer")
    return [ZZ(word, 10) for word in words]


def run(arguments: argparse.Namespace) -> bool:
    """Print the result, and return whether any check that was asked for passed."""
    q, k = prime_power(arguments.q), integer(arguments.k, "k", 0)
    limit_list(q, k)
    X = _counts(arguments.counts) if arguments.curve is None else parse_equation(arguments.curve, q)
    zeta = CurveZeta(X, q=q, genus=arguments.genus)
    print(f"genus: {zeta.genus()}")
    print(f"counts: {zeta.count_points(k)}")
    print(f"L: {zeta.L_polynomial()}")
    if not arguments.check:
        return True
    report = cross_check(X, q=q, genus=arguments.genus)
    print(report)
    return report.ok
