"""The arguments and exit status of ``sage-bootstrap-zeta``. Sage loads only when it is needed."""

import argparse
import sys
from collections.abc import Sequence

from ..errors import BootstrapError

REFUSED, CHECK_FAILED, INTERRUPTED = 2, 3, 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sage-bootstrap-zeta",
        description="Print the counts N_1..N_k and the L-polynomial of a curve over F_q.",
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--curve", metavar="EQUATION", help='such as "x^3*y + y^3*z + z^3*x"')
    source.add_argument("--counts", metavar="N1,N2,...", help="the counts N_1..N_g, such as 3,5,24")
    parser.add_argument("-q", type=int, required=True, help="the order of the field")
    parser.add_argument("-k", type=int, default=10, help="the number of counts (default: 10)")
    parser.add_argument("--genus", type=int, help="check the genus, and any counts past it")
    parser.add_argument("--check", action="store_true", help="compare with Sage's own answers")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = _parser()
    arguments = parser.parse_args(argv)
    try:
        from .jobs import run

        return 0 if run(arguments) else CHECK_FAILED
    except (BootstrapError, ImportError) as error:
        print(f"{parser.prog}: error: {error}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
