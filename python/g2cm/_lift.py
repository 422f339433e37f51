"""Canonical lifts of ordinary curves in characteristic 2."""

from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex

from . import _native
from ._support import _sage
from ._support._inputs import Base, Integer, equation
from ._support._jobs import Progress, running
from ._support._typing import InvariantsName
from ._values import BaseField, Number, Record


@dataclass(frozen=True, repr=False, kw_only=True)
class SplittingField(Record):
    """The extension of the base field over which the h of a curve y² + h·y = f splits."""

    modulus: tuple[int, ...]
    """The modulus of the extension, with coefficients 0 and 1; s is a 2-adic root of it."""
    t_modulo_2: tuple[int, ...]
    """The generator t of the base field, as a polynomial in the generator s of the extension."""


@dataclass(frozen=True, repr=False, kw_only=True)
class CanonicalLift(Record):
    """The result of `lift`. Each coefficient of an element is a 2-adic number modulo 2^bits."""

    base_field: BaseField
    bits: int
    """The 2-adic precision."""
    modulus: tuple[int, ...]
    """The modulus of the base field with coefficients 0 and 1; t is a 2-adic root."""
    invariants: str
    """The name of the absolute invariants that are given."""
    absolute: tuple[tuple[Number, ...], ...]
    """The absolute invariants of the lift, as polynomials in t."""
    splitting_field: SplittingField | None
    """The field over which h splits, if that is not the base field."""
    rosenhain: tuple[tuple[Number, ...], ...]
    """The λ0, λ1, λ∞ of y² = x(x − 1)(x − λ0)(x − λ1)(x − λ∞): in s if there is a splitting field, else in t."""

    def sage(self) -> dict[str, Any]:
        """Returns the attributes by name, as objects of Sage. The invariants lie in unramified extensions of Q_2."""
        splitting = ("s", self.splitting_field.modulus) if self.splitting_field else ("t", self.modulus)
        return _sage.attributes(
            self,
            modulus=_sage.integer_polynomial(self.modulus),
            absolute=self._two_adic(self.absolute, "t", self.modulus),
            rosenhain=self._two_adic(self.rosenhain, *splitting),
        )

    def _two_adic(self, values: tuple[tuple[Number, ...], ...], name: str, modulus: tuple[int, ...]) -> list[Any]:
        """Returns the values as elements of the extension of Q_2 by a root of `modulus` that has this name."""
        # Sage caps the relative precision, so the denominators need room.
        room = max((c.denominator.bit_length() for value in values for c in value), default=0)
        field = _sage.library().Qp(2, self.bits + room)
        if len(modulus) > 2:
            field = field.extension(_sage.integer_polynomial(modulus), names=name)
        return [_sage.element(field, value).add_bigoh(self.bits) for value in values]


def lift(
    curve: object,
    precision: Integer,
    *,
    prime: object = None,
    modulus: object = None,
    method: Literal["theta", "richelot", "agm"] | None = None,
    invariants: InvariantsName | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> CanonicalLift:
    """Returns the canonical lift modulo 2^precision, as `g2cm lift` computes it. See `invariants` for the curve.

    The methods give the same result, and the default is the fastest. The invariants are Streng's by default.

    >>> C = "y^2 + (x^2 + x)*y = x^5 + t^6*x^3 + t^5*x^2 + t^3*x"
    >>> g2cm.lift(C, 20, modulus="t^3 + t + 1").rosenhain[0]
    (269492, 239308, 386532)
    """
    base = Base(prime, modulus)
    options = equation(curve, base) | {"precision": precision, "method": method, "invariants": invariants}
    with running(seed, threads, progress) as job:
        return base.adopt(_native.lift(job, options))
