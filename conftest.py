"""Run the ``sage:`` examples of the source, the README and the manual under plain pytest."""

import ast
import doctest
import io
import re
import sys
from pathlib import Path
from unittest import mock

import pytest
import sage.all_cmdline
from sage.doctest.forker import init_sage
from sage.doctest.parsing import SageDocTestParser, SageOutputChecker
from sage.repl.rich_output import get_display_manager

ROOT = Path(__file__).parent
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="also run the slow tests and examples")


def pytest_configure(config):
    init_sage()


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--long"):
        slow = [item for item in items if item.get_closest_marker("long")]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if item not in slow]


def pytest_collect_file(file_path, parent):
    is_source = file_path.suffix == ".py" and file_path.is_relative_to(ROOT / "sage_bootstrap")
    if is_source or file_path.suffix in (".md", ".rst"):
        return ExampleFile.from_parent(parent, path=file_path)
    return None


def docstrings(node, name):
    """Yield the name, text and line of each docstring, without importing the module."""
    if text := ast.get_docstring(node, clean=False):
        yield name, text, node.body[0].lineno - 1
    for child in node.body:
        if isinstance(child, (ast.ClassDef, ast.FunctionDef)):
            yield from docstrings(child, f"{name}.{child.name}")


class ExampleFile(pytest.File):
    def collect(self):
        text = self.path.read_text(encoding="utf-8")
        if self.path.suffix == ".py":
            blocks = docstrings(ast.parse(text), self.path.stem)
        else:
            # A fence ends an example's output, as a blank line does.
            blocks = [(self.path.stem, re.sub(r"(?m)^ *```.*$", "", text), 0)]
        for name, block, line in blocks:
            if re.search(r"(?m)^\s*sage: ", block):
                yield Examples.from_parent(self, name=name, block=block, line=line)


class ExampleFailure(Exception):
    pass


class Examples(pytest.Item):
    def __init__(self, *, block, line, **keywords):
        super().__init__(**keywords)
        self.block, self.line = block, line

    def runtest(self):
        parser = SageDocTestParser({"sage"}, long=self.config.getoption("--long"))
        names = dict(vars(sage.all_cmdline), __name__="__main__")
        test = parser.get_doctest(self.block, names, self.name, str(self.path), self.line)
        runner = doctest.DocTestRunner(SageOutputChecker(), verbose=False, optionflags=FLAGS)
        report = io.StringIO()
        # The standard runner prints results through sys.__displayhook__.
        with mock.patch.object(sys, "__displayhook__", get_display_manager().displayhook):
            result = runner.run(test, out=report.write)
        if result.failed:
            raise ExampleFailure(report.getvalue())

    def repr_failure(self, excinfo, style=None):
        if isinstance(excinfo.value, ExampleFailure):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self):
        return self.path, self.line, self.name
