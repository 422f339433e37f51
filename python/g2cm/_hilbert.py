"""Hilbert class polynomials, and elliptic curves of known order."""

from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex

from . import _native
from ._support import _sage
from ._support._inputs import Integer
from ._support._jobs import Progress, running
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
        """Returns the curve as an `EllipticCurve` of Sage."""
        a6, a4, a2, _ = self.f
        return _sage.library().EllipticCurve(_sage.base_field(self.p), _sage.plain((0, a2, 0, a4, a6)))


@dataclass(frozen=True, repr=False, kw_only=True)
class HilbertPolynomial(Record):
    """The result of `hilbert`."""

    discriminant: int
    """The discriminant of the quadratic order."""
    class_number: int
    """The class number of the order, which is the degree of the polynomial."""
    invariant: str
    """The function whose values are the roots: "j" or "u"."""
    coefficients: tuple[int, ...]
    """The coefficients, from the constant term."""
    certainty: str
    """How sure the polynomial is: "proved" from the analytic engine, and "checked" from the 2-adic one."""
    curve: EllipticCurve | None
    """The elliptic curve, if one was asked for."""
    left_out: tuple[str, ...]

    def sage(self) -> Any:
        """Returns the polynomial over Sage's `ZZ`."""
        return _sage.integer_polynomial(self.coefficients)


def hilbert(
    discriminant: Integer,
    *,
    method: Literal["auto", "2adic", "analytic"] | None = None,
    invariant: Literal["j", "u"] | None = None,
    bits: Integer | None = None,
    prime: Integer | None = None,
    order: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> HilbertPolynomial:
    """Returns the Hilbert class polynomial of a negative discriminant, as `g2cm hilbert` computes it.

    method
        The engine, by default the faster one.
    invariant
        The default is "j". "u" is a function on X0(8) of smaller height; like "2adic", it needs D ≡ 1 mod 8.
    bits, prime
        Also construct a curve: over a random prime of this size, or over this prime.
    order
        Take the twist over that prime with this number of points.

    >>> g2cm.hilbert(-15).coefficients
    (-121287375, 191025, 1)
    >>> g2cm.hilbert(-1555, bits=256).curve.cofactor
    1
    """
    options = dict(locals())
    with running(seed, threads, progress) as job:
        return _native.hilbert(job, options)
