"""Sage's objects from plain values. Sage is imported only here, and only when `sage` is called on a result."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any


def library() -> Any:
    """Imports the module `sage.all`, and returns it."""
    try:
        return import_module("sage.all")
    except ImportError as error:
        raise ImportError("the method sage() needs SageMath or passagemath, which this Python lacks") from error


def number(value: int | Fraction) -> Any:
    """Returns a number of Python as Sage's `Integer` or `Rational`."""
    integer = library().ZZ
    return integer(value) if isinstance(value, int) else integer(value.numerator) / integer(value.denominator)


def element(ring: Any, value: int | Fraction | Sequence[int | Fraction]) -> Any:
    """Returns the element of the ring for a number, or for the coefficients of a polynomial in its generator."""
    if not isinstance(value, Sequence):
        return ring(number(value))
    result = ring.zero()
    for coefficient in reversed(value):
        result = result * ring.gen() + ring(number(coefficient))
    return result


def elements(ring: Any, values: Iterable[Any] | None) -> list[Any] | None:
    """Returns the list of the elements of the ring for these values, or `None` if `values` is `None`."""
    return None if values is None else [element(ring, value) for value in values]


def polynomial(ring: Any, coefficients: Iterable[Any]) -> Any:
    """Returns the polynomial in x over the ring with these coefficients, from the constant term."""
    return library().PolynomialRing(ring, "x")(elements(ring, coefficients))


def integer_polynomial(coefficients: Iterable[int] | None) -> Any:
    """Returns the polynomial in x over `ZZ` with these coefficients, or `None` if `coefficients` is `None`."""
    return None if coefficients is None else polynomial(library().ZZ, coefficients)


def number_field(modulus: Iterable[int], name: str) -> Any:
    """Returns Q[x] modulo the irreducible polynomial with these coefficients, with a generator of this name."""
    return library().NumberField(polynomial(library().QQ, modulus), name)


def base_field(characteristic: int, modulus: Sequence[int] | None = None, generator: str = "t") -> Any:
    """Returns Q, Q(w), F_p, or the extension of F_p by a root of the modulus that has the name `generator`.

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
    """Returns the curve y² + h·y = f over the field, from the coefficients of f and h."""
    return library().HyperellipticCurve(polynomial(field, f), polynomial(field, h))


def plain(value: Any) -> Any:
    """Returns the value with Sage's numbers for Python's, lists for tuples, and Sage's object for a result."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return number(value)
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return value.sage() if hasattr(value, "sage") else value


def attributes(record: object, **special: Any) -> dict[str, Any]:
    """Returns the attributes of a record by name: those in `special` as given, the others as `plain` gives them."""
    public = [(name, value) for name, value in vars(record).items() if not name.startswith("_")]
    return {name: special[name] if name in special else plain(value) for name, value in public}
