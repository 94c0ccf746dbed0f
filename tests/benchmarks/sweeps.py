"""Curves per second in a sweep on all cores, by the wall clock."""

import os
import statistics

import curves
from sage.all import GF

from sage_bootstrap import sweep

from .harness import Row, measure

HEADER = ("work", "our curves / s", "Sage's curves / s", "ratio", "target", "met")
SIZE = 10_000


def census(rng):
    return [curves.hyperelliptic(GF(11), 5 + i % 2, rng) for i in range(SIZE)]


ROWS = [
    Row(
        "10,000 curves of genus 2, q = 11",
        census,
        lambda Cs: [Z.frobenius_polynomial() for Z in sweep(Cs)],
        lambda Cs: [C.frobenius_polynomial() for C in Cs],
        "3x",
        samples=7,
        threads=os.cpu_count(),
    )
]


def compare(row, u):
    ours, peer = measure(row, row.ours, 600), measure(row, row.peer, 600)
    if ours.digests[0] != peer.digests[0]:
        raise RuntimeError(f"{row.name}: the answers differ")
    fast, slow = (SIZE / statistics.median(timing.wall) for timing in (ours, peer))
    cells = [row.name, f"{fast:.0f}", f"{slow:.0f}", f"{fast / slow:.1f}", row.target]
    return [*cells, "yes" if fast >= 3 * slow else "NO"], fast >= 3 * slow
