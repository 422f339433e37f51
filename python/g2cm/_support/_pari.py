"""The objects of cypari2, as plain values. They are known by their module, so cypari2 is never imported."""

from fractions import Fraction
from typing import Any

from .._values import BaseField


def kind(value: Any) -> str | None:
    """Returns PARI's type of an object of cypari2, such as "t_POL", and `None` for any other value."""
    return str(value.type()) if type(value).__module__.startswith("cypari2.") and hasattr(value, "type") else None


def rational(value: Any) -> Fraction:
    """Returns an integer or a fraction of PARI as a `Fraction`."""
    if kind(value) not in ("t_INT", "t_FRAC"):
        raise TypeError(f"expected an integer or a fraction, not PARI's {kind(value)}")
    return Fraction(int(value.numerator()), int(value.denominator()))


def coefficients(polynomial: Any) -> list[Any]:
    """Returns the coefficients of a polynomial, from the constant term."""
    return list(polynomial.Vecrev())


def field_polynomial(value: Any) -> Any:
    """Returns the polynomial of a field from `nfinit` or `bnfinit`. Any other value is returned as it is."""
    is_field = kind(value) == "t_VEC" and len(value) in (9, 10) and kind(value[0]) in ("t_POL", "t_MAT")
    return value.getattr("pol") if is_field else value


def characteristic(polynomial: Any) -> int | None:
    """Returns the p of a polynomial with a coefficient `Mod(c, p)`, or `None` if it has no such coefficient."""
    return next((int(c.getattr("mod")) for c in coefficients(polynomial) if kind(c) == "t_INTMOD"), None)


def residues(polynomial: Any, p: int) -> list[int]:
    """Returns the coefficients of a polynomial over Z or over F_p, as numbers from 0 to p − 1."""
    return [int(c.lift()) % p for c in coefficients(polynomial)]


def finite_element(value: Any) -> tuple[BaseField, list[int]] | None:
    """Returns the field and the coordinates of `Mod(c, p)`, of an element from `ffgen`, or of `Mod(f, g)` over F_p.

    `Mod(f, g)` over Q gives its number field and no coordinates. Any other value gives `None`.
    """
    if kind(value) == "t_INTMOD":
        return BaseField(characteristic=int(value.getattr("mod"))), [int(value.lift())]
    if kind(value) not in ("t_FFELT", "t_POLMOD"):
        return None
    modulus, element = value.getattr("mod"), value.getattr("pol")
    p = int(value.getattr("p")) if kind(value) == "t_FFELT" else characteristic(modulus) or characteristic(element)
    if p is None:
        return BaseField(characteristic=0, modulus=tuple(map(int, coefficients(modulus)))), []
    reduced = residues(modulus, p)
    inverse = pow(reduced[-1], -1, p)
    monic = tuple(c * inverse % p for c in reduced)
    return BaseField(characteristic=p, modulus=None if len(monic) == 2 else monic), residues(element, p)
