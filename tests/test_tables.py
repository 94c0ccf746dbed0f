"""Tables and plots."""

import csv
import io
from xml.etree import ElementTree

import pytest
from sage.all import GF, EllipticCurve, latex

from sage_bootstrap import BootstrapError, CurveZeta, TooLargeError, count_table


def test_the_papers_marks():
    table = count_table([[N] for N in range(1, 6)], 20, q=2)
    marked = {
        mark: [[r for r, m in enumerate(row, 1) if m == mark] for row in table.marks()]
        for mark in ("maximum", "best")
    }
    # The paper's red and yellow entries, with the three that it leaves out in the last row.
    assert marked["maximum"] == [[4, 12, 20], [3, 13], [2, 6, 10, 14, 18], [5], [1, 4, 12, 20]]
    assert marked["best"] == [[19], [8, 16], [], [8, 11, 15, 16], [7, 9, 17]]
    assert max(map(len, repr(table).splitlines())) <= 100
    assert "1050625*" in repr(table)
    assert latex(table).count(r"\mathbf{1050625}") == 2


def test_bounds_are_marked_as_such():
    table = count_table([[3, 5, 24]], 7, q=2)
    assert "<=195" in repr(table)
    assert r"\le 195" in latex(table)
    assert "&le;&nbsp;195" in table._repr_html_()


def test_labels_stay_text():
    labels = ["<script>&", r"\input{x}_$%", "=1+1", 'a,"b"\nc']
    table = count_table(dict.fromkeys(labels, EllipticCurve(GF(5), [1, 1])), 2)
    page = ElementTree.fromstring(table._repr_html_())
    assert [row[0].text for row in page.find("tbody")] == labels
    assert r"\text{\textbackslash{}input\{x\}\_\$\%}" in latex(table)
    rows = list(csv.reader(io.StringIO(table.csv())))
    assert rows[2:] == [[label, "9", "27"] for label in (*labels[:2], "'=1+1", labels[3])]


def test_refusals():
    with pytest.raises(BootstrapError, match="row 2 has genus 3"):
        count_table([[3], [3, 5, 24]], 4, q=2)
    with pytest.raises(BootstrapError, match="at least one"):
        count_table([], 4, q=2)
    with pytest.raises(TooLargeError):
        count_table([[3]], 10**6, q=2)


def drawn_points(picture):
    return sorted(tuple(p) for part in picture if type(part).__name__ == "Point" for p in part)


def test_plots_show_the_right_numbers():
    Z = CurveZeta([9], q=4)
    assert drawn_points(Z.plot_counts(3)) == [(1, 2), (2, -2), (3, 2)]
    assert drawn_points(Z.plot_roots()) == [pytest.approx((-2, 0))]
    assert drawn_points(Z.plot_newton_polygon()) == [(0, 0), (1, 1), (2, 1)]


@pytest.mark.parametrize(
    ("counts", "q"), [([3, 5, 24], 2), ([], 2), ([2**3000 + 2], 2**3000)], ids=range(3)
)
def test_plots_render(tmp_path, counts, q):
    Z = CurveZeta(counts, q=q)
    for picture in (Z.plot_counts(12, title="counts"), Z.plot_roots(), Z.plot_newton_polygon()):
        picture.save(str(tmp_path / "plot.png"))
        assert (tmp_path / "plot.png").stat().st_size > 1000
