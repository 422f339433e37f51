"""Shows the meaning of attributes in `help()`.

The string below an attribute is only for readers of the source, since Python does not keep it. So it is read from the
source, and added to the docstring of its class.
"""

import ast
import inspect
import sys
from collections.abc import Iterable
from dataclasses import is_dataclass
from functools import cache
from itertools import pairwise
from textwrap import indent
from typing import cast

# The meanings of the attributes that several classes share. A string below an attribute takes precedence.
COMMON = {
    "base_field": "The field that the curve is over.",
    "field": "The CM field.",
    "p": "The characteristic.",
    "f": "The coefficients of f, from the constant term.",
    "h": "The coefficients of h, from the constant term.",
    "frobenius": "The coefficients of the Frobenius polynomial, from the constant term.",
    "cofactor": "The order divided by the subgroup order.",
    "twist_order": "The order of the group of the quadratic twist.",
    "seed": "The seed that gives this result again, with the same arguments.",
    "checks": "The checks that ran, each with how sure it is.",
    "left_out": "What the result leaves out, one sentence for each thing.",
}


@cache
def _classes(module: str) -> dict[str, ast.ClassDef]:
    """Returns the definitions of the classes in a module by name, or none if its source cannot be read."""
    try:
        source = inspect.getsource(sys.modules[module])
    except OSError:
        return {}
    return {node.name: node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)}


def meanings(cls: type) -> dict[str, str]:
    """Returns the public attributes of a class, each with its meaning or an empty string."""
    definition = _classes(cls.__module__).get(cls.__name__)
    found = {}
    for statement, below in pairwise([*(definition.body if definition else []), None]):
        if isinstance(statement, ast.AnnAssign) and not (name := ast.unparse(statement.target)).startswith("_"):
            text = below.value.value if isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant) else None
            found[name] = inspect.cleandoc(text) if isinstance(text, str) else COMMON.get(name, "")
    return found


class _Docstring:
    """The docstring of a dataclass with the list of its attributes. The source is read only when this is asked for."""

    def __init__(self, cls: type) -> None:
        self.cls = cls
        self.summary = cls.__doc__ or ""

    def __get__(self, instance: object, owner: type | None = None) -> str:
        entries = [f"{name}\n{indent(meaning, '    ')}" for name, meaning in meanings(self.cls).items()]
        return "\n".join([inspect.cleandoc(self.summary), "", "Attributes", "----------", *entries])


def document_attributes(values: Iterable[object]) -> None:
    """Adds a list of the attributes to the docstring of each dataclass among the values."""
    for cls in values:
        if isinstance(cls, type) and is_dataclass(cls):
            # Python calls a descriptor that stands in place of the docstring of a class without a metaclass.
            cls.__doc__ = cast(str, _Docstring(cls))
