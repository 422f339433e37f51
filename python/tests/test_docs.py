"""The examples of the docstrings and of the docs run, and print what they show."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import g2cm
from support import ROOT

MODULES = ["g2cm", *(module.name for module in pkgutil.walk_packages(g2cm.__path__, "g2cm."))]


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name: str) -> None:
    outcome = doctest.testmod(importlib.import_module(name), extraglobs={"g2cm": g2cm}, optionflags=doctest.ELLIPSIS)
    assert outcome.failed == 0


def test_every_function_has_an_example() -> None:
    functions = [value for name in g2cm.__all__ if inspect.isfunction(value := getattr(g2cm, name))]
    assert [function.__name__ for function in functions if ">>>" not in (function.__doc__ or "")] == []


def test_the_pages() -> None:
    text = "".join((ROOT / page).read_text(encoding="utf-8") for page in ["README.md", "docs/python.md"])
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "pages", None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.failed == 0
    assert outcome.attempted > 5
