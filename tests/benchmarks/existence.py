"""Deciding and listing counts."""

from sage.all import ZZ
from sage.rings.polynomial.weil.weil_polynomials import WeilPolynomials

from sage_bootstrap import complete_counts, realizability

from .harness import Row


def genus_5_lists(rng):
    """As many lists as curves over F_2 have, drawn from those that every test must be run on."""
    return [Z.count_points(5) for Z in rng.sample(complete_counts({}, q=2, genus=5), 4339)]


ROWS = [
    Row(
        "realizability of 4,339 lists, q = 2, g = 5",
        genus_5_lists,
        lambda lists: [realizability(counts, q=2).status for counts in lists],
        None,
        "30 s",
        lambda peer, u: 30,
        samples=1,
    ),
    # The method weil_polynomials runs this enumeration, and caches it.
    Row(
        "complete_counts, q = 13, g = 2; peer: weil_polynomials",
        lambda rng: ZZ(13),
        lambda q: complete_counts({}, q=q, genus=2),
        lambda q: list(WeilPolynomials(4, q)),
        "2 s",
        lambda peer, u: 2,
        samples=3,
        same_answer=False,
    ),
]
