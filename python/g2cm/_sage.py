"""Sage's objects from plain values. Sage is imported only here, and only when `sage` is called on a result."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any


def library() -> Any:
    """The module `sage.all`."""
    try:
        return import_module("sage.all")
    except ImportError as error:
        raise ImportError("the method sage() needs SageMath or passagemath, which this Python lacks") from error


def number(value: int | Fraction) -> Any:
    """An `Integer` or a `Rational`."""
    integer = library().ZZ
    return integer(value) if isinstance(value, int) else integer(value.numerator) / integer(value.denominator)


def element(ring: Any, value: int | Fraction | Sequence[int | Fraction]) -> Any:
    """A number, or a polynomial in the generator of the ring."""
    if not isinstance(value, Sequence):
        return ring(number(value))
    result = ring.zero()
    for coefficient in reversed(value):
        result = result * ring.gen() + ring(number(coefficient))
    return result


def elements(ring: Any, values: Iterable[Any] | None) -> list[Any] | None:
    """A list of elements, if there is one."""
    return None if values is None else [element(ring, value) for value in values]


def polynomial(ring: Any, coefficients: Iterable[Any]) -> Any:
    """A polynomial in x."""
    return library().PolynomialRing(ring, "x")(elements(ring, coefficients))


def integer_polynomial(coefficients: Iterable[int] | None) -> Any:
    """A polynomial in x over `ZZ`, if there is one."""
    return None if coefficients is None else polynomial(library().ZZ, coefficients)


def number_field(modulus: Iterable[int], name: str) -> Any:
    """Q[x] modulo an irreducible polynomial."""
    return library().NumberField(polynomial(library().QQ, modulus), name)


def base_field(characteristic: int, modulus: Sequence[int] | None = None, generator: str = "t") -> Any:
    """Q, Q(w), F_p, or the extension of F_p by a root of the modulus with this name.

    Sage keeps one finite field for each list of options. So none is added, and the field is the one that a user builds.
    """
    sage = library()
    if characteristic == 0:
        return sage.QQ if modulus is None else number_field(modulus, "w")
    prime_field = sage.GF(number(characteristic))
    if modulus is None:
        return prime_field
    degree = len(modulus) - 1
    size = number(characteristic) ** degree
    f = polynomial(prime_field, modulus)
    # A field that is built without a name calls its generator so.
    if generator == f"z{degree}" and sage.GF(size).modulus() == f:
        return sage.GF(size)
    return sage.GF(size, generator, modulus=f)


def hyperelliptic_curve(field: Any, f: Iterable[Any], h: Iterable[Any] = ()) -> Any:
    """The curve y² + h·y = f."""
    return library().HyperellipticCurve(polynomial(field, f), polynomial(field, h))


def plain(value: Any) -> Any:
    """The value with Sage's numbers for Python's, lists for tuples, and Sage's object for a result."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return number(value)
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return value.sage() if hasattr(value, "sage") else value


def attributes(record: object, **special: Any) -> dict[str, Any]:
    """The attributes of a record by name: those that are named here, and the others as `plain` gives them."""
    public = [(name, value) for name, value in vars(record).items() if not name.startswith("_")]
    return {name: special[name] if name in special else plain(value) for name, value in public}
