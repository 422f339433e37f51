"""Pickles. They are a stored format: each names `g2cm._pickle.restore`, which must read every version for ever.

Version 1 is the public name of a class and a dictionary: the attributes of a record, or what `_state` gives.
An attribute that is added later needs a default, and no new version.
"""

from fractions import Fraction
from importlib import import_module
from typing import Any

from ._errors import InputError
from ._support._typing import Self

VERSION = 1


class _LongFraction(Fraction):
    """A fraction that is pickled as two integers. Python 3.10 would write its digits, and refuses if they are many."""

    def __reduce__(self) -> tuple[object, ...]:
        return Fraction, (self.numerator, self.denominator)


def _with_long_fractions(value: object) -> object:
    """Returns the value with each fraction in it, at any depth of tuples, replaced by a `_LongFraction`."""
    if isinstance(value, tuple):
        return tuple(map(_with_long_fractions, value))
    return _LongFraction(value) if isinstance(value, Fraction) else value


class Pickled:
    """A value that is pickled in the format of this module."""

    def _state(self) -> dict[str, Any]:
        """Returns the dictionary that a pickle of this value holds."""
        return dict(vars(self))

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        """Returns the value for the dictionary that a pickle holds."""
        return cls(**state)

    def __reduce__(self) -> tuple[object, ...]:
        public = next(cls for cls in type(self).__mro__ if cls.__module__.startswith("g2cm."))
        state = {name: _with_long_fractions(value) for name, value in self._state().items()}
        return restore, (VERSION, public.__name__, state)

    def __copy__(self) -> Self:
        return self._from_state(self._state())


def restore(version: int, name: str, state: dict[str, Any]) -> Pickled:
    """Returns the value of a pickle, from its version, the public name of its class, and its dictionary."""
    cls: type[Pickled] | None = getattr(import_module("g2cm"), name, None)
    if version > VERSION or cls is None:
        raise InputError(f"this pickle of {name} is from a later version of g2cm")
    return cls._from_state(state)
