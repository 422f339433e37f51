"""The parts that results are made of: records that print briefly, elements, and base fields."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, ClassVar, Generic, SupportsIndex, TypeAlias, TypeVar, overload

from ._pickle import Pickled
from ._support import _sage

Number: TypeAlias = int | Fraction
Element: TypeAlias = Number | tuple[Number, ...]

# The most bits of an integer that `repr` prints. Python refuses above some number of digits, which is at least 640.
LONGEST_BITS = 2100
# The most items of a tuple that `repr` prints.
LONGEST_TUPLE = 12


def brief(value: object) -> str:
    """Returns the `repr` of a value, in which a huge integer is only described, and a long tuple is cut."""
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

    # The names of the attributes that `repr` shows. If this is empty, it shows all.
    _SHOWN: ClassVar[tuple[str, ...]] = ()

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in self._SHOWN or [own.name for own in fields(self)]}
        items = [f"{name}={brief(value)}" for name, value in values.items() if value is not None and value != ()]
        return f"{type(self).__name__}({', '.join(items)}{', ...' if self._SHOWN else ''})"


@dataclass(frozen=True, repr=False, kw_only=True)
class BaseField(Record):
    """The field of a curve: Q, F_p, or F_p[t] modulo a polynomial."""

    characteristic: int
    """The characteristic, which is 0 for Q."""
    modulus: tuple[int, ...] | None = None
    """The monic modulus, if there is one. Elements are then polynomials in its root t."""
    modulus_choice: str | None = None
    """The rule by which g2cm chose the modulus, "conway" or "first_irreducible"; `None` if it chose none."""
    generator: str | None = field(default=None, compare=False)
    """The name of the root of the modulus in Sage, if the field came from there."""

    def sage(self) -> Any:
        """Returns `QQ` or the finite field: the field of Sage that the input was over, or else one in t."""
        if "_in_sage" in vars(self):
            return vars(self)["_in_sage"]
        return _sage.base_field(self.characteristic, self.modulus, self.generator or "t")

    def _is_from_sage(self) -> bool:
        """Returns whether this field was read from a field of Sage."""
        return self.generator is not None or "_in_sage" in vars(self)

    def _take_names_from(self, other: "BaseField") -> None:
        """Gives this field, which the library has just returned, the name and Sage's object of the equal `other`."""
        vars(self).update({name: value for name, value in vars(other).items() if name in ("generator", "_in_sage")})

    def _state(self) -> dict[str, Any]:
        # A pickle must open without Sage.
        return {name: value for name, value in vars(self).items() if name != "_in_sage"}


Equation: TypeAlias = tuple[BaseField, tuple[Element, ...], tuple[Element, ...]]


class CurveRecord(Record):
    """A result that is a curve y² + h·y = f. It serves wherever a curve is wanted."""

    @abstractmethod
    def _equation(self) -> Equation:
        """Returns the base field of the curve, and the coefficients of f and of h."""
        raise NotImplementedError

    def sage(self) -> Any:
        """Returns the curve as a `HyperellipticCurve` of Sage."""
        base_field, f, h = self._equation()
        return _sage.hyperelliptic_curve(base_field.sage(), f, h)


Row = TypeVar("Row", bound=CurveRecord)


class CurveTable(Record, Generic[Row]):
    """A result that holds several curves. Indexing or iterating gives them."""

    @abstractmethod
    def _rows(self) -> tuple[Row, ...]:
        """Returns the curves, in order."""
        raise NotImplementedError

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows())

    @overload
    def __getitem__(self, index: SupportsIndex) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Row, ...]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Row | tuple[Row, ...]:
        return self._rows()[index]

    def __len__(self) -> int:
        return len(self._rows())

    def sage(self) -> list[Any]:
        """Returns the list of the curves, each as a `HyperellipticCurve` of Sage."""
        return [row.sage() for row in self]
