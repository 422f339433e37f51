"""What the results are made of: records that print briefly, elements, and base fields."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from . import _sage
from ._pickle import Pickled

Number: TypeAlias = int | Fraction
Element: TypeAlias = Number | tuple[Number, ...]

# Python refuses to print an integer of more than some number of digits, which is at least 640.
LONGEST_BITS = 2100
LONGEST_TUPLE = 12


def brief(value: object) -> str:
    """As `repr`, but a huge integer is described, and a long tuple is cut."""
    if isinstance(value, int) and value.bit_length() > LONGEST_BITS:
        return f"{'-' if value < 0 else ''}<integer of {value.bit_length()} bits>"
    if isinstance(value, Fraction):
        return f"Fraction({brief(value.numerator)}, {brief(value.denominator)})"
    if isinstance(value, tuple):
        items = [brief(item) for item in value[:LONGEST_TUPLE]]
        if len(value) > LONGEST_TUPLE:
            items.append(f"<{len(value) - LONGEST_TUPLE} more>")
        return f"({', '.join(items)}{',' if len(value) == 1 else ''})"
    return repr(value)


@dataclass(frozen=True, repr=False, kw_only=True)
class Record(Pickled):
    """A result that is plain data. Its `repr` skips what is absent or empty."""

    # The attributes that `repr` shows, if not all.
    _SHOWN: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._SHOWN or [own.name for own in fields(self)]}
        items = [f"{name}={brief(value)}" for name, value in values.items() if value is not None and value != ()]
        return f"{type(self).__name__}({', '.join(items)}{', ...' if self._SHOWN else ''})"


@dataclass(frozen=True, repr=False, kw_only=True)
class BaseField(Record):
    """The field of a curve: Q, F_p, or F_p[t] modulo a polynomial."""

    characteristic: int
    """0 for Q."""
    modulus: tuple[int, ...] | None = None
    """The monic modulus, if there is one. Elements are then polynomials in its root t."""
    modulus_choice: str | None = None
    """If g2cm chose the modulus, its rule: "conway" or "first_irreducible"."""
    generator: str | None = field(default=None, compare=False)
    """The name of that root in Sage, if the field came from there."""

    def sage(self) -> Any:
        """`QQ` or the finite field. If the input was over a field of Sage, it is that one; otherwise t generates it."""
        if "_in_sage" in vars(self):
            return vars(self)["_in_sage"]
        return _sage.base_field(self.characteristic, self.modulus, self.generator or "t")

    def _is_from_sage(self) -> bool:
        return self.generator is not None or "_in_sage" in vars(self)

    def _take_names_from(self, other: "BaseField") -> None:
        """Makes this field, which the library has just returned, the same in Sage as the equal one of the input."""
        if (self.characteristic, self.modulus) == (other.characteristic, other.modulus):
            vars(self).update({name: value for name, value in vars(other).items() if name in ("generator", "_in_sage")})

    def _state(self) -> dict[str, Any]:
        # A pickle must open without Sage.
        return {name: value for name, value in vars(self).items() if name != "_in_sage"}


Equation: TypeAlias = tuple[BaseField, tuple[Element, ...], tuple[Element, ...]]


class CurveRecord(Record, ABC):
    """A result that is a curve y² + h·y = f. It serves wherever a curve is wanted."""

    @abstractmethod
    def _equation(self) -> Equation:
        """The base field, f and h."""

    def sage(self) -> Any:
        """The `HyperellipticCurve`."""
        base_field, f, h = self._equation()
        return _sage.hyperelliptic_curve(base_field.sage(), f, h)
