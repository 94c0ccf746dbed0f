"""Smooth curves over small fields, and the bootstrap itself."""

import curves
from sage.all import GF, ZZ, pari

from sage_bootstrap import CurveZeta

from .harness import Row, faster


def our_L(C):
    return CurveZeta(C).L_polynomial().list()


def sage_L(C):
    return C.L_polynomial().list()


def sage_frobenius(C):
    return C.frobenius_polynomial().list()[::-1]


def plane(q, degree):
    return lambda rng: curves.smooth_plane(GF(q, "a"), degree, rng)


def hyperelliptic(q, degree):
    return lambda rng: curves.hyperelliptic(GF(q, "a"), degree, rng)


def zeta(rng):
    return CurveZeta(curves.hyperelliptic(GF(101), 7, rng))


def pari_far_count(Z, r):
    P = pari(Z.frobenius_polynomial())
    return Z.q() ** r + 1 - ZZ((pari("x").Mod(P) ** r).trace())


def pari_counts(Z, k):
    q, power, counts = Z.q(), ZZ(1), []
    for S in list(pari(Z.frobenius_polynomial()).polsym(k))[1:]:
        power *= q
        counts.append(power + 1 - ZZ(S))
    return counts


def far_row(r, target, allowed):
    name = f"N_r at r = {r}, q = 101, g = 3"
    return Row(
        name, zeta, lambda Z: Z.cardinality(r), lambda Z: pari_far_count(Z, r), target, allowed
    )


ROWS = [
    Row("quartic, q = 7", plane(7, 4), our_L, sage_L, "300x", faster(300)),
    Row("quartic, q = 13", plane(13, 4), our_L, sage_L, "300x", faster(300)),
    Row("quintic, q = 3", plane(3, 5), our_L, sage_L, "200x", faster(200)),
    Row(
        "hyperelliptic, q = 2, g = 10",
        hyperelliptic(2, 21),
        our_L,
        sage_frobenius,
        "50x",
        faster(50),
    ),
    far_row(10**6, "1.5x", faster(1.5)),
    far_row(10**6 + 1, "1.5x", faster(1.5)),
    Row(
        "N_1..N_10000, q = 101, g = 3",
        zeta,
        lambda Z: Z.count_points(10_000),
        lambda Z: pari_counts(Z, 10_000),
        "at most 1.2x its time",
        faster(1 / 1.2),
    ),
]
