"""The public names of the last release keep working. At a release, add what is new to the list, and remove nothing.

The list has a line for each class with its bases, each attribute, and each function or method with its arguments.
An argument that has a default ends with "=", and those after "*" are given by keyword.
"""

import dataclasses
import inspect
from pathlib import Path

import pytest

import g2cm

LINES = (Path(__file__).parent / "data/released.txt").read_text().splitlines()


def assert_takes(function: object, arguments: list[str]) -> None:
    """Asserts that the function takes these arguments, in their places, and needs no others."""
    assert callable(function)
    signature = inspect.signature(function)
    positional = [name.rstrip("=") for name in arguments[: arguments.index("*") if "*" in arguments else None]]
    assert list(signature.parameters)[: len(positional)] == positional
    keywords = [name.rstrip("=") for name in arguments[len(positional) + 1 :]]
    signature.bind(*positional, **dict.fromkeys(keywords))
    signature.bind(**{name: None for name in arguments if name != "*" and not name.endswith("=")})


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.split()[0])
def test_a_released_name_is_still_there(line: str) -> None:
    path, kind, *words = line.split()
    name, _, member = path.partition(".")
    assert name in g2cm.__all__
    owner = getattr(g2cm, name)
    if kind == "class":
        assert set(words) <= {base.__name__ for base in owner.__mro__}
    elif kind == "attribute":
        fields = dataclasses.fields(owner) if dataclasses.is_dataclass(owner) else ()
        assert hasattr(owner, member) or member in [field.name for field in fields]
    else:
        assert_takes(getattr(owner, member) if member else owner, words)
