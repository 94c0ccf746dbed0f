"""The command's exit statuses, and its errors."""

import sys

PROGRAM = "sage-bootstrap-zeta"
FAULT, REFUSED, CHECK_FAILED, INTERRUPTED = 1, 2, 3, 130


def complain(message: str) -> None:
    """Print an error on one line."""
    print(f"{PROGRAM}: error: {' '.join(message.split())}", file=sys.stderr)
