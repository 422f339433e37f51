"""The invariants and the endomorphism ring of a curve that the user gives."""

import dataclasses
from dataclasses import dataclass
from typing import Any, SupportsIndex

from . import _native
from ._checks import Check
from ._fields import CMField
from ._support import _sage
from ._support._inputs import Base, Integer, equation
from ._support._jobs import Progress, running
from ._values import BaseField, Element, Record


@dataclass(frozen=True, repr=False, kw_only=True)
class NormalForm(Record):
    """The form y² + y = a·x + b/x + c/(x + 1) of an ordinary curve in characteristic 2."""

    moduli: tuple[Element, ...]
    """The symmetric functions s1, s2, s3 of a, b, c."""
    coefficients: tuple[Element, ...] | None
    """The coefficients a, b, c of the form, or `None` if they do not lie in the base field."""


@dataclass(frozen=True, repr=False, kw_only=True)
class CurveData(Record):
    """The result of `invariants`."""

    base_field: BaseField
    igusa: tuple[Element, ...]
    """Igusa's invariants J2, J4, J6, J8, J10."""
    igusa_clebsch: tuple[Element, ...] | None
    """The Igusa–Clebsch invariants I2, I4, I6, I10; `None` in characteristic 2."""
    absolute_igusa: tuple[Element, ...]
    """Igusa's absolute invariants J2⁵/J10, J2³·J4/J10, J2²·J6/J10."""
    absolute_streng: tuple[Element, ...] | None
    """Streng's invariants I4·I6′/I10, I2·I4²/I10, I4⁵/I10², with I6′ = (I2·I4 − 3·I6)/2; `None` in characteristic 2."""
    normal_form: NormalForm | None
    """The normal form of an ordinary curve in characteristic 2."""
    frobenius: tuple[int, ...] | None
    """The Frobenius polynomial, if it is proved."""
    order: int | None
    """The order of the Jacobian, if the Frobenius polynomial is known or a claimed order passed its checks."""
    p_rank: int | None
    """The p-rank of the Jacobian, if the Frobenius polynomial is known."""
    proved: bool | None
    """Whether a claimed order is proved, and did not only pass the checks; `None` if no order was claimed."""
    checks: tuple[Check, ...]
    left_out: tuple[str, ...]
    # The four below follow from `igusa`. `==` ignores them, so that an older pickle still equals a new result.
    g2: tuple[Element, ...] | None = dataclasses.field(default=None, compare=False)
    """The G2 invariants of the LMFDB and Magma. Only a pickle of an earlier release lacks them."""
    clebsch: tuple[Element, ...] | None = dataclasses.field(default=None, compare=False)
    """Clebsch's invariants A, B, C, D; `None` in characteristics 2, 3 and 5."""
    absolute_kohel: tuple[Element, ...] | None = dataclasses.field(default=None, compare=False)
    """Kohel's absolute invariants I4·I6/I10, I2³·I4/I10, I2²·I6/I10; `None` in characteristic 2."""
    absolute_wamelen: tuple[Element, ...] | None = dataclasses.field(default=None, compare=False)
    """Van Wamelen's absolute invariants I2⁵/I10, I2³·I4/I10, I2²·I6/I10; `None` in characteristic 2."""

    def sage(self) -> dict[str, Any]:
        """Returns the attributes by name, as objects of Sage."""
        field = self.base_field.sage()
        names = [name for name in vars(self) if name.startswith(("igusa", "absolute_", "g2", "clebsch"))]
        form = self.normal_form and {name: _sage.elements(field, own) for name, own in vars(self.normal_form).items()}
        return _sage.attributes(
            self,
            normal_form=form,
            frobenius=_sage.integer_polynomial(self.frobenius),
            **{name: _sage.elements(field, getattr(self, name)) for name in names},
        )


@dataclass(frozen=True, repr=False, kw_only=True)
class EndomorphismRing(Record):
    """The result of `endomorphism_ring`."""

    base_field: BaseField
    frobenius: tuple[int, ...]
    field: CMField
    index: int
    """The index of Z[π, π̄] in the maximal order."""
    maximal: bool | None
    """Whether the ring is the maximal order; `None` if that was not decided."""
    not_maximal_at: tuple[int, ...]
    """The primes at which the ring is known not to be maximal."""
    undecided_at: tuple[int, ...]
    """The divisors of the index at which nothing is known."""
    certainty: str | None
    """How sure `maximal` is."""
    checks: tuple[Check, ...]
    left_out: tuple[str, ...]

    _SHOWN = ("field", "index", "maximal", "not_maximal_at", "undecided_at", "left_out")

    def sage(self) -> dict[str, Any]:
        """Returns the attributes by name, as objects of Sage."""
        return _sage.attributes(self, frobenius=_sage.integer_polynomial(self.frobenius))


def invariants(
    curve: object,
    *,
    prime: object = None,
    modulus: object = None,
    order: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> CurveData:
    """Returns the invariants of a curve y² + h·y = f, and its Frobenius polynomial where that is cheap.

    curve
        Text as for `g2cm invariants`; f or the pair (f, h), as coefficients or polynomials of Sage or PARI; a
        `HyperellipticCurve`; or a result that is a curve.
    prime, modulus
        The base field, if the curve does not name it and it is not Q. `prime` is its characteristic or its size,
        and `modulus` a polynomial in any of those forms. Either may be a `BaseField` or a finite field of Sage.
    order
        Check that the Jacobian has this order, at any size. A wrong one raises `CheckError`.

    >>> g2cm.invariants("y^2 = x^6 + x + 1", prime=7).frobenius
    (49, 7, 9, 1, 1)
    >>> g2cm.invariants([1, 1, 0, 0, 0, 1]).absolute_igusa
    (Fraction(12800000, 3381), Fraction(320000, 1127), Fraction(-32000, 3381))
    """
    base = Base(prime, modulus)
    with running(seed, threads, progress) as job:
        return base.adopt(_native.invariants(job, equation(curve, base) | {"order": order}))


def endomorphism_ring(
    curve: object,
    *,
    prime: object = None,
    modulus: object = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> EndomorphismRing:
    """Decides whether an ordinary curve has CM by the maximal order, as `g2cm endo` does.

    See `invariants` for the forms of the curve.

    >>> g2cm.endomorphism_ring("y^2 + (x^2 + x)*y = x^5 + t^6*x^3 + t^5*x^2 + t^3*x", modulus="t^3 + t + 1")
    EndomorphismRing(field=CMField('[5,46,449]'), index=4, maximal=True, ...)
    """
    base = Base(prime, modulus)
    with running(seed, threads, progress) as job:
        return base.adopt(_native.endomorphism_ring(job, equation(curve, base)))
