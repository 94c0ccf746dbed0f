"""The command line."""

import subprocess
import sys

import pytest

from sage_bootstrap._cli.main import main

KLEIN = "counts: [3, 5, 24, 17, 33, 38, 129, 257, 528, 1025, 2049, 4238]\nL: 8*t^6 + 5*t^3 + 1\n"


def test_module_entry_point():
    command = [sys.executable, "-m", "sage_bootstrap", "--counts", "3,5,24", "-q", "2", "-k", "12"]
    assert KLEIN in subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_curve_with_check(capsys):
    assert main(["--curve", "x^3*y + y^3*z + z^3*x", "-q", "2", "-k", "12", "--check"]) == 0
    output = capsys.readouterr().out
    assert KLEIN in output
    assert "OK: confirmed" in output


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--counts", "3,x", "-q", "2"], "not an integer"),
        (["--counts", "3", "-q", "6"], "prime power"),
        (["--curve", "x^2 + exit()", "-q", "5"], "expected"),
        (["--curve", "x^1000 + y", "-q", "5"], "limit"),
        (["--curve", "x*y", "-q", "5"], "reducible"),
    ],
)
def test_errors_are_one_line(capsys, arguments, cause):
    assert main(arguments) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
