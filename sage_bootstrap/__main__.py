"""``python -m sage_bootstrap`` is the command ``sage-bootstrap-zeta``."""

from ._cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
