"""Deuring's sets and Serre's maxima."""

from itertools import product

import pytest
from sage.all import GF, ZZ, EllipticCurve, RealIntervalField, prime_powers

from sage_bootstrap import deuring_set, max_points


@pytest.mark.parametrize("q", prime_powers(33))
def test_deuring_set_against_every_elliptic_curve(q):
    K = GF(q)
    curves = (E for j in K for E in EllipticCurve(j=j).twists())
    assert deuring_set(q) == sorted({E.cardinality(algorithm="exhaustive") for E in curves})


def test_genus_1_maximum_ends_the_deuring_set():
    for q in [*prime_powers(600), 2**11, 3**7, 5**9, 7**5]:
        assert max_points(q) == deuring_set(q)[-1]


def test_published_genus_2_maxima():
    # OEIS A005525.
    published = {17: 32, 25: 46, 27: 48, 31: 52, 32: 53, 37: 60, 43: 68, 73: 106, 128: 172}
    assert {q: max_points(q, 2) for q in published} == published


def test_golden_ratio_test_is_exact():
    reals, special = RealIntervalField(1000), 0
    for p, a in product((2, 3), range(3, 200, 2)):
        q = ZZ(p) ** a
        m = (4 * q).isqrt()
        if m % p == 0:
            above = 2 * reals(q).sqrt() - m > (reals(5).sqrt() - 1) / 2
            assert max_points(q, 2) == q + 2 * m - (not above)
            special += 1
    assert special > 50
