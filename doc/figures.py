"""Redraw the manual's figures: ``python doc/figures.py``."""

from pathlib import Path

from sage_bootstrap import CurveZeta

folder = Path(__file__).with_name("figures")
klein = CurveZeta([3, 5, 24], q=2)
klein.plot_counts(36).save(str(folder / "counts.png"), figsize=(7, 3.4))
klein.plot_roots().save(str(folder / "roots.png"), figsize=(4, 4))
CurveZeta.from_label("3.2.c_c_c").plot_newton_polygon().save(
    str(folder / "polygon.png"), figsize=(5, 3.4)
)
