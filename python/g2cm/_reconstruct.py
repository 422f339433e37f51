"""Curves from their invariants."""

from dataclasses import dataclass, field
from typing import SupportsIndex

from . import _native
from ._errors import InputError
from ._given import NormalForm
from ._number_fields import NumberFieldCurve
from ._support._inputs import Base, coefficients, exactly_one
from ._support._jobs import Progress, running
from ._values import BaseField, CurveRecord, Element, Equation


@dataclass(frozen=True, repr=False, kw_only=True)
class Twist(CurveRecord):
    """A twist y² + h·y = f of a `Reconstruction`, over the same field. It serves wherever a curve is wanted."""

    f: tuple[Element, ...]
    h: tuple[Element, ...]
    automorphisms: int
    """The number of automorphisms of the twist over the base field."""
    base_field: BaseField | None = field(default=None, compare=False)
    """The field that the twist is over. The `Reconstruction` fills it in."""

    _SHOWN = ("f", "h", "automorphisms")

    def _equation(self) -> Equation:
        if self.base_field is None:
            raise InputError("this twist was pickled alone by an earlier release, and so does not know its field")
        return self.base_field, self.f, self.h


@dataclass(frozen=True, repr=False, kw_only=True)
class Reconstruction(CurveRecord):
    """The result of `reconstruct`: a curve y² + h·y = f. It serves wherever a curve is wanted."""

    base_field: BaseField
    f: tuple[Element, ...]
    h: tuple[Element, ...]
    twists: tuple[Twist, ...]
    """Every other curve with these invariants over a finite base field, up to isomorphism."""
    automorphisms: int | None
    """The number of automorphisms of the curve over the base field, if that is finite."""
    geometric_automorphisms: int
    """The number of automorphisms over the algebraic closure."""
    igusa: tuple[Element, ...]
    """Igusa's invariants J2, J4, J6, J8, J10 of this equation."""
    normal_form: NormalForm | None
    """The normal form of an ordinary curve in characteristic 2."""
    model: NumberFieldCurve | None
    """The equation with its number field and its discriminant, if the invariants are over Q."""
    obstruction: tuple[int, ...]
    """Over Q, the primes at which Mestre's conic has no point, and 0 for the real place. If there are any, the curve
    is over the field Q(w) of `model`, and all elements are polynomials in w."""
    read_as: str | None
    """The formulas by which the invariants were read, if they were absolute ones."""
    left_out: tuple[str, ...]

    _SHOWN = ("base_field", "f", "h", "obstruction", "read_as", "left_out")

    def __post_init__(self) -> None:
        for twist in self.twists:
            vars(twist)["base_field"] = self.base_field

    def _equation(self) -> Equation:
        return self.model._equation() if self.model else (self.base_field, self.f, self.h)


def reconstruct(
    *,
    igusa: object = None,
    igusa_clebsch: object = None,
    absolute_igusa: object = None,
    absolute_streng: object = None,
    g2: object = None,
    clebsch: object = None,
    absolute_kohel: object = None,
    absolute_wamelen: object = None,
    moduli: object = None,
    normal_form: object = None,
    prime: object = None,
    modulus: object = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> Reconstruction:
    """Returns a curve with the given invariants, as `g2cm reconstruct` does. See `invariants` for the base field.

    igusa, igusa_clebsch
        J2, J4, J6, J8, J10; or I2, I4, I6, I10.
    absolute_igusa, absolute_streng, absolute_kohel, absolute_wamelen
        The triples of those names in `CurveData`.
    g2, clebsch
        The G2 invariants of the LMFDB and Magma; or Clebsch's A, B, C, D.
    moduli, normal_form
        In characteristic 2: s1, s2, s3; or the a, b, c of y² + y = a·x + b/x + c/(x + 1).

    >>> C = g2cm.reconstruct(moduli=[1, (0, 1), (0, 0, 1)], modulus="t^3 + t + 1")
    >>> g2cm.invariants(C).normal_form.moduli
    ((1,), (0, 1), (0, 0, 1))
    """
    arguments = dict(locals())
    shared = ("prime", "modulus", "seed", "threads", "progress")
    points = {name: value for name, value in arguments.items() if name not in shared}
    coordinates = exactly_one(**points)
    base = Base(prime, modulus)
    values = base.elements(coefficients(points[coordinates]))
    with running(seed, threads, progress) as job:
        return base.adopt(_native.reconstruct(job, {"coordinates": coordinates, "values": values, **base.options()}))
