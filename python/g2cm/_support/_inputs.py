"""Turns the arguments of the user into plain values for the native module.

Sage's objects are known by the module of their class and read through their methods, so Sage is never imported.
"""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm
from typing import Any, SupportsIndex, TypeAlias, TypeVar

from .. import _native
from .._errors import InputError
from .._values import BaseField, CurveRecord
from . import _pari
from ._jobs import quiet_job

# Text such as "2^127-1" serves as an integer.
Integer: TypeAlias = SupportsIndex | str

Result = TypeVar("Result")

NO_NUMBER_FIELDS = "the base field must be Q or a finite field; number fields are not supported as base fields"


def at_most_one(**arguments: object) -> list[str]:
    """Returns a list with the name of the argument that is not `None`, if there is one. Two are refused."""
    given = [name for name, value in arguments.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} cannot both be given")
    return given


def exactly_one(**arguments: object) -> str:
    """Returns the name of the one argument that is not `None`. Any other number of them is refused."""
    given = at_most_one(**arguments)
    if not given:
        raise InputError(f"give one of {', '.join(arguments)}")
    return given[0]


def is_sage(value: object, *methods: str) -> bool:
    """Returns whether the value is an object of Sage that has these methods."""
    return type(value).__module__.startswith("sage.") and all(hasattr(value, method) for method in methods)


def is_sequence(value: object) -> bool:
    """Returns whether the value is a list, a tuple, a vector of Sage or PARI or the like, and not text."""
    if is_sage(value, "dot_product") or _pari.kind(value) in ("t_VEC", "t_COL", "t_VECSMALL"):
        return True
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray)


def as_text(value: object) -> str | None:
    """Returns the text of a string or of a symbolic expression of Sage, and `None` for any other value."""
    return str(value) if isinstance(value, str) or is_sage(value, "is_relational") else None


def coefficients(polynomial: Any) -> list[Any]:
    """Returns the items of a sequence, or the coefficients of a polynomial of Sage or PARI from the constant term."""
    if is_sequence(polynomial):
        return list(polynomial)
    if is_sage(polynomial, "list", "degree"):
        return list(polynomial.list())
    if _pari.kind(polynomial) == "t_POL":
        return _pari.coefficients(polynomial)
    raise TypeError(f"expected a sequence or a polynomial of Sage in one variable, not {type(polynomial).__name__}")


def rational(value: Any) -> Fraction:
    """Returns an exact integer or fraction of any library as a `Fraction`. An inexact number is a `TypeError`."""
    if _pari.kind(value):
        return _pari.rational(value)
    if is_sage(value, "parent"):
        ring = value.parent()
        is_exact = hasattr(ring, "absolute_degree") and ring.is_exact()
        if is_exact and ring.characteristic() == 0 and ring.absolute_degree() == 1:
            return Fraction(int(value.numerator()), int(value.denominator()))
        raise TypeError(f"expected an integer or a fraction, not an element of {ring}")
    if hasattr(value, "numerator") and not callable(value.numerator):
        return Fraction(operator.index(value.numerator), operator.index(value.denominator))
    return Fraction(operator.index(value))


def integers(polynomial: object) -> list[int]:
    """Returns the coefficients of a polynomial over Z, from the constant term."""
    numbers = [rational(coefficient) for coefficient in coefficients(polynomial)]
    if any(number.denominator != 1 for number in numbers):
        raise InputError("the coefficients must be integers")
    return [number.numerator for number in numbers]


def numerators(polynomial: object) -> list[int]:
    """Returns the coefficients of a polynomial over Q, times their common denominator."""
    numbers = [rational(coefficient) for coefficient in coefficients(polynomial)]
    denominator = lcm(*(number.denominator for number in numbers))
    return [int(number * denominator) for number in numbers]


def polynomial_text(polynomial: Iterable[int], variable: str) -> str:
    """Returns a polynomial as text for the library, in hexadecimal digits, whose number Python does not limit."""
    return "+".join(f"({c:#x})*{variable}^{i}" for i, c in enumerate(polynomial)) or "0"


def _is_finite_field(ring: Any) -> bool:
    """Returns whether the value is a finite field of Sage."""
    return is_sage(ring, "is_field", "is_finite") and bool(ring.is_field() and ring.is_finite())


def _finite_field(field: Any) -> BaseField:
    """Returns the `BaseField` of a finite field of Sage, which remembers that field."""
    characteristic = int(field.characteristic())
    if field.order() == characteristic:
        own = BaseField(characteristic=characteristic)
    else:
        modulus = tuple(int(c) for c in field.modulus().list())
        own = BaseField(characteristic=characteristic, modulus=modulus, generator=str(field.gen()))
    vars(own)["_in_sage"] = field
    return own


def _described(**options: object) -> BaseField:
    """Returns the base field that the library reads from these options."""
    return _native.base_field(quiet_job(), options)


class Base:
    """Reads elements, and gathers what they and the arguments `prime` and `modulus` say of their field."""

    def __init__(self, prime: Any, modulus: Any) -> None:
        self.named: BaseField | None = None
        # The first field of Sage in the input for each characteristic and modulus. Results are put over these.
        self.from_sage: dict[tuple[int, tuple[int, ...] | None], BaseField] = {}
        self.prime = self._unless_field(prime)
        self.modulus = self._unless_field(modulus)
        if is_sage(self.modulus, "list", "base_ring") and _is_finite_field(self.modulus.base_ring()):
            ring = _finite_field(self.modulus.base_ring())
            if ring.modulus is not None:
                raise InputError("the modulus must be over the prime field")
            self.name(replace(ring, modulus=tuple(int(c) for c in self.modulus.monic().list())))
            self.modulus = None
        elif _pari.kind(self.modulus) == "t_POL" and (p := _pari.characteristic(self.modulus)):
            self.name(BaseField(characteristic=p))
            self.modulus = _pari.residues(self.modulus, p)

    def _unless_field(self, value: Any) -> Any:
        """Notes the value as the base field and returns `None` if it names a field; otherwise returns the value."""
        if isinstance(value, BaseField) or _is_finite_field(value):
            self.name(value if isinstance(value, BaseField) else _finite_field(value))
            return None
        if _pari.kind(value) == "t_FFELT" and (element := _pari.finite_element(value)):
            self.name(element[0])
            return None
        if is_sage(value, "absolute_degree", "is_field") and value.absolute_degree() > 1:
            raise InputError(NO_NUMBER_FIELDS)
        return value

    def name(self, field: BaseField) -> None:
        """Notes that the base field is this one or, if that is a prime field, an extension of it."""
        if field.characteristic == 0 and field.modulus is not None:
            raise InputError(NO_NUMBER_FIELDS)
        old = self.named or field
        moduli = {old.modulus, field.modulus} - {None}
        if old.characteristic != field.characteristic or len(moduli) > 1:
            raise InputError(f"the input names two fields: {old} and {field}")
        self.named = old if field.modulus is None else field
        if field._is_from_sage():
            self.from_sage.setdefault((field.characteristic, field.modulus), field)

    def adopt(self, result: Result) -> Result:
        """Returns a result, or a tuple of results, with each put over the field of Sage that the input was over."""
        for record in result if isinstance(result, tuple) else [result]:
            own = getattr(record, "base_field", None)
            if own is not None and (field := self.from_sage.get((own.characteristic, own.modulus))):
                own._take_names_from(field)
        return result

    def element(self, value: Any) -> list[Fraction]:
        """Returns the coefficients of an element in the generator, and notes the field that the element lies in."""
        if is_sequence(value):
            return [rational(coefficient) for coefficient in value]
        if is_sage(value, "parent") and _is_finite_field(value.parent()):
            field = _finite_field(value.parent())
            self.name(field)
            return [Fraction(int(c)) for c in ([value] if field.modulus is None else value.polynomial().list())]
        if element := _pari.finite_element(value):
            self.name(element[0])
            return [Fraction(c) for c in element[1]]
        if is_sage(value, "parent", "absolute_minpoly") and value.parent().absolute_degree() > 1:
            raise InputError(NO_NUMBER_FIELDS)
        return [rational(value)]

    def elements(self, values: Iterable[Any]) -> list[list[Fraction]]:
        """Returns the coefficients in the generator of each of the elements."""
        return [self.element(value) for value in values]

    def modulus_text(self) -> str | None:
        """Returns the modulus as text, for a request that gets its prime from elsewhere; `None` if there is none."""
        if self.modulus is not None and (text := as_text(self.modulus)) is not None:
            return text
        of_field = self.named.modulus if self.named else None
        modulus = of_field if self.modulus is None else integers(self.modulus)
        return None if modulus is None else polynomial_text(modulus, "t")

    def options(self) -> dict[str, object]:
        """Returns the options that name the base field to the library. All elements must have been read before."""
        text = as_text(self.modulus)
        size = {"prime_text" if isinstance(self.prime, str) else "prime": self.prime}
        is_list_alone = self.named is None and self.prime is None and self.modulus is not None and text is None
        if is_list_alone and set(integers(self.modulus)) <= {0, 1}:
            self.name(BaseField(characteristic=2))
        if self.named is None and (self.prime is None or self.modulus is None or text is not None):
            return {**size, "modulus_text": self.modulus_text()}

        # The library reads each part, and here they must agree.
        of_size = None if self.prime is None else _described(**size)
        if of_size is not None:
            self.name(BaseField(characteristic=of_size.characteristic))
        assert self.named is not None
        if text is not None:
            self.name(_described(prime=self.named.characteristic, modulus_text=text))
        elif self.modulus is not None:
            self.name(_described(prime=self.named.characteristic, modulus=integers(self.modulus)))
        if of_size is not None and of_size.modulus is not None:
            if self.named.modulus is None:
                return size
            if len(self.named.modulus) != len(of_size.modulus):
                raise InputError(
                    f"the size of the field does not fit its modulus, of degree {len(self.named.modulus) - 1}"
                )
        return {"prime": self.named.characteristic or None, "modulus": self.named.modulus}


def _is_constant(value: object) -> bool:
    """Returns whether the value is a single number or element, and not a polynomial or a list."""
    is_polynomial = is_sage(value, "list", "degree", "variable_name") or _pari.kind(value) == "t_POL"
    return not (is_polynomial or is_sequence(value) or isinstance(value, str))


def equation(curve: Any, base: Base) -> dict[str, object]:
    """Returns the options for a curve y² + h·y = f that is given as text, f, (f, h), a curve of Sage or a result."""
    if (text := as_text(curve)) is not None:
        return {"text": text, **base.options()}
    if isinstance(curve, CurveRecord):
        field, f, h = curve._equation()
        # A curve over Q may be reduced.
        if field.characteristic != 0 or field.modulus is not None:
            base.name(field)
    elif is_sage(curve, "hyperelliptic_polynomials"):
        f, h = curve.hyperelliptic_polynomials()
    elif is_sequence(curve) and len(curve) == 2:
        f, h = curve[0], ((curve[1],) if _is_constant(curve[1]) else curve[1])
    else:
        f, h = curve, ()
    return {"f": base.elements(coefficients(f)), "h": base.elements(coefficients(h)), **base.options()}
