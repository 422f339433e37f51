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

# What the attributes mean that several classes have. A string below an attribute takes precedence.
COMMON = {
    "base_field": "The field that the curve is over.",
    "field": "The CM field.",
    "p": "The characteristic.",
    "f": "The coefficients of f, from the constant term.",
    "h": "The coefficients of h, from the constant term.",
    "frobenius": "The coefficients of the Frobenius polynomial, from the constant term.",
    "cofactor": "The order divided by the subgroup order.",
    "twist_order": "The order for the quadratic twist.",
    "seed": "The seed that gives this result again, with the same arguments.",
    "checks": "The checks that ran, each with how sure it is.",
    "left_out": "What the result leaves out, one sentence for each thing.",
}


@cache
def _classes(module: str) -> dict[str, ast.ClassDef]:
    try:
        source = inspect.getsource(sys.modules[module])
    except OSError:
        return {}
    return {node.name: node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)}


def meanings(cls: type) -> dict[str, str]:
    """The public attributes of a class, each with its meaning or an empty string."""
    definition = _classes(cls.__module__).get(cls.__name__)
    found = {}
    for statement, below in pairwise([*(definition.body if definition else []), None]):
        if isinstance(statement, ast.AnnAssign) and not (name := ast.unparse(statement.target)).startswith("_"):
            text = below.value.value if isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant) else None
            found[name] = inspect.cleandoc(text) if isinstance(text, str) else COMMON.get(name, "")
    return found


def document_attributes(values: Iterable[object]) -> None:
    """Adds a list of the attributes to the docstring of each dataclass among the values."""
    for cls in values:
        if isinstance(cls, type) and is_dataclass(cls):
            entries = [f"{name}\n{indent(meaning, '    ')}" for name, meaning in meanings(cls).items()]
            cls.__doc__ = "\n".join([inspect.cleandoc(cls.__doc__ or ""), "", "Attributes", "----------", *entries])
    _classes.cache_clear()
