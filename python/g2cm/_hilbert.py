"""Hilbert class polynomials, and elliptic curves of known order."""

from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex

from . import _native, _sage
from ._errors import InputError
from ._inputs import Integer, at_most_one
from ._jobs import Progress, running
from ._values import Record


@dataclass(frozen=True, repr=False, kw_only=True)
class EllipticCurve(Record):
    """An elliptic curve y² = f over F_p, of known order."""

    p: int
    f: tuple[int, ...]
    j: int
    """The j-invariant."""
    order: int
    """The number of points."""
    subgroup_order: int | None
    """The largest prime factor of the order that was found."""
    cofactor: int | None
    twist_order: int
    seed: int

    def sage(self) -> Any:
        """Sage's `EllipticCurve`."""
        a6, a4, a2, _ = self.f
        return _sage.library().EllipticCurve(_sage.base_field(self.p), _sage.plain((0, a2, 0, a4, a6)))


@dataclass(frozen=True, repr=False, kw_only=True)
class HilbertPolynomial(Record):
    """The result of `hilbert`."""

    discriminant: int
    """The discriminant of the quadratic order."""
    class_number: int
    """Its class number, which is the degree of the polynomial."""
    invariant: str
    """The function whose values are the roots: "j" or "u"."""
    coefficients: tuple[int, ...]
    """The coefficients, from the constant term."""
    certainty: str
    """It is "proved" by the analytic engine, and "checked" by the 2-adic one."""
    curve: EllipticCurve | None
    """The elliptic curve, if one was asked for."""
    left_out: tuple[str, ...]

    def sage(self) -> Any:
        """The polynomial over `ZZ`."""
        return _sage.integer_polynomial(self.coefficients)


def hilbert(
    discriminant: Integer,
    *,
    method: Literal["auto", "2adic", "analytic"] = "auto",
    invariant: Literal["j", "u"] = "j",
    bits: Integer | None = None,
    prime: Integer | None = None,
    order: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> HilbertPolynomial:
    """The Hilbert class polynomial of a negative discriminant, as `g2cm hilbert` computes it.

    invariant
        "u" is the function on X0(8), of smaller height. Like the method "2adic", it needs D ≡ 1 mod 8.
    bits, prime
        Also construct a curve: over a random prime of this size, or over this prime.
    order
        Take the twist over that prime with this number of points.

    >>> g2cm.hilbert(-15).coefficients
    (-121287375, 191025, 1)
    >>> g2cm.hilbert(-1555, bits=256).curve.cofactor
    1
    """
    at_most_one(bits=bits, prime=prime)
    if order is not None and prime is None:
        raise InputError("an order needs a prime")
    options: dict[str, object] = {
        "discriminant": discriminant,
        "method": method,
        "invariant": invariant,
        "bits": bits,
        "prime": prime,
        "order": order,
    }
    with running(seed, threads, progress) as job:
        return _native.hilbert(job, options)
