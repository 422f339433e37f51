"""Igusa class polynomials."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest
from os import PathLike
from typing import Any, Literal, SupportsIndex, cast

from . import _native
from ._errors import InputError
from ._fields import CMField
from ._pickle import Pickled
from ._support import _sage
from ._support._inputs import Base, Integer, equation, exactly_one
from ._support._jobs import LOGGER, Progress, quiet_job, running
from ._support._typing import InvariantsName, Self
from ._values import Record


@dataclass(frozen=True, repr=False, kw_only=True)
class Polynomial(Record):
    """The polynomial Σ (u_i + v_i·w + (s_i + t_i·w)·z)·x^i / denominator. Each of v, s and t is empty if all zero."""

    denominator: int
    """The common denominator."""
    u: tuple[int, ...]
    """The rational parts of the numerators, from the constant term."""
    v: tuple[int, ...]
    """The coordinates of the numerators on w."""
    s: tuple[int, ...]
    """The coordinates of the numerators on z."""
    t: tuple[int, ...]
    """The coordinates of the numerators on w·z."""

    def fractions(self) -> tuple[Fraction, ...]:
        """Returns the coefficients of a polynomial over Q, from the constant term.

        >>> g2cm.class_polynomials("5,13,41").over_rationals().components[0].h1.fractions()
        (Fraction(3255076125, 64), Fraction(-3669057, 256), Fraction(1, 1))
        """
        if self.v or self.s or self.t:
            raise InputError("the polynomial is not over Q; use u, v, s and t, or over_rationals()")
        return tuple(Fraction(numerator, self.denominator) for numerator in self.u)


@dataclass(frozen=True, repr=False, kw_only=True)
class Component(Record):
    """H1 = ∏(x − i1) and Ĥk = Σ ik·H1/(x − i1), over a set of CM points. At a root of H1, ik = Ĥk/H1′."""

    h1: Polynomial
    """The polynomial H1, whose roots are the first invariants."""
    h2_hat: Polynomial
    """The polynomial Ĥ2, which gives the second invariant of each root."""
    h3_hat: Polynomial
    """The polynomial Ĥ3, which gives the third invariant of each root."""
    contains_curve: bool
    """Whether one of the given curves lies on this component."""
    further_hats: tuple[Polynomial, ...] = ()
    """The polynomials Ĥ4, Ĥ5, …, which only theta class invariants of a field that is not ordinary at 2 may have."""
    formulas: tuple[str, ...] = ()
    """The equations that define i1, i2, i3, … for such theta class invariants. For all others there are none."""

    @property
    def polynomials(self) -> tuple[Polynomial, ...]:
        """H1 and all Hecke forms, in order."""
        return (self.h1, self.h2_hat, self.h3_hat, *self.further_hats)


class ClassPolynomials(Pickled):
    """The class polynomials of a CM field, from `class_polynomials` or `load`. `==` ignores `proof_status`."""

    def __init__(self, native: _native.Polynomials) -> None:
        if not isinstance(native, _native.Polynomials):
            raise TypeError("class polynomials come from g2cm.class_polynomials or g2cm.load")
        self._native = native

    @property
    def field(self) -> CMField:
        """The CM field."""
        return self._native.field()

    @property
    def invariants(self) -> str:
        """The name of the invariants that the polynomials are written in, such as "streng"."""
        return self._native.invariants()

    @property
    def degree(self) -> int:
        """The number of points in all components."""
        return self._native.degree()

    @property
    def separator(self) -> int:
        """The k for which the roots of H1 are i1 + k·i2 + k²·i3. It is 0 unless two points share their i1."""
        return self._native.separator()

    @property
    def w_squared(self) -> int | None:
        """The w² of the real reflex field Q(w), or `None` if the polynomials are over Q."""
        return self._native.w_squared()

    @property
    def z_squared(self) -> tuple[int, int] | None:
        """The u and v of z² = u + v·w if the polynomials are over the reflex field Q(z), and otherwise `None`."""
        return self._native.z_squared()

    @property
    def points(self) -> str:
        """Which CM points the polynomials hold: "all", "factored", or "component" if some components are left out."""
        return self._native.points()

    @property
    def is_integral(self) -> bool:
        """Whether each H1 is integral and primitive, and not monic."""
        return self._native.is_integral()

    @property
    def proof_status(self) -> str:
        """How sure the polynomials are: "unproved", "claimed" by a file or a pickle, or "proved" in this process."""
        return self._native.proof_status()

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """The triples of polynomials. Their coefficients become integers of Python when this is first read."""
        return self._native.components(quiet_job())

    def over_rationals(self) -> "ClassPolynomials":
        """Returns the norm of the polynomials to Q, which holds the points of both CM types."""
        with running() as job:
            return ClassPolynomials(self._native.present(job, {"over": "rational"}))

    def integral(self) -> "ClassPolynomials":
        """Returns the polynomials with each triple multiplied by the denominator of its H1."""
        with running() as job:
            return ClassPolynomials(self._native.present(job, {"integral": True}))

    def sage(self) -> list[list[Any]]:
        """Returns [H1, Ĥ2, Ĥ3, …] for each component, as polynomials in x over Q, Q(w) or Q(z)."""
        sage = _sage.library()
        if self.w_squared is None:
            field, basis = sage.QQ, [1]
        elif self.z_squared is None:
            field = _sage.number_field([-self.w_squared, 0, 1], "w")
            basis = [1, field.gen()]
        else:
            u, v = self.z_squared
            field = _sage.number_field([u * u - v * v * self.w_squared, 0, -2 * u, 0, 1], "z")
            z = field.gen()
            w = (z * z - u) / v
            basis = [1, w, z, w * z]
        ring = sage.PolynomialRing(field, "x")

        def convert(f: Polynomial) -> Any:
            denominator = sage.ZZ(f.denominator)
            rows = zip_longest(f.u, f.v, f.s, f.t, fillvalue=0)
            return ring([sum(sage.ZZ(c) * b for c, b in zip(row, basis, strict=False)) / denominator for row in rows])

        return [[convert(f) for f in each.polynomials] for each in self.components]

    def __repr__(self) -> str:
        over = "Q" if self.w_squared is None else "Q(w)" if self.z_squared is None else "Q(z)"
        return (
            f"<ClassPolynomials of {self.field}: {self.invariants}, degree {self.degree} over {over}, "
            f"{self.proof_status}>"
        )

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, ClassPolynomials) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.field, self.invariants, self.degree))

    def _state(self) -> dict[str, Any]:
        return {"binary": self._native.to_bytes(quiet_job())}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cast(Self, _native.read(quiet_job(), state["binary"])[0])


def class_polynomials(
    field: object = None,
    *,
    curves: Iterable[object] | None = None,
    prime: object = None,
    modulus: object = None,
    method: Literal["auto", "2adic", "analytic", "lll"] | None = None,
    invariants: InvariantsName | None = None,
    factor: bool = False,
    one_component: bool = False,
    over: Literal["reflex", "rational"] | None = None,
    integral: bool = False,
    verify: bool = False,
    prove: bool = False,
    single_root: bool = False,
    work_dir: str | PathLike[str] | None = None,
    memory: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> ClassPolynomials:
    """Returns the Igusa class polynomials of a CM field, as `g2cm classpoly` computes them.

    curves, prime, modulus
        In place of a field: ordinary curves in characteristic 2 with CM by it, each as `invariants` takes one.
    method
        The engine, by default the cheapest; all give the same result. "lll" needs a curve, and with `single_root` uses
        only one root.
    invariants
        Streng's by default. "theta" gives much smaller polynomials, of which there may be more than three.
    factor, one_component
        Every irreducible component, or only the first.
    over, integral
        Apply `over_rationals` and `integral` to the result.
    verify, prove
        Run the checks of `verify`; prove the polynomials, without GRH.
    work_dir, memory
        A folder for checkpoints, from which the same call resumes; and a budget, in bytes or as "2G".

    >>> H = g2cm.class_polynomials("5,13,41", prove=True)
    >>> H
    <ClassPolynomials of [5,13,41]: streng, degree 1 over Q(w), proved>
    >>> H.w_squared, H.components[0].h1
    (41, Polynomial(denominator=512, u=(-3669057, 512), v=(56133, 0)))
    """
    options = dict(locals())
    if exactly_one(field=field, curves=curves) == "field" and (prime is not None or modulus is not None):
        raise InputError("prime and modulus belong to curves; for a curve over a prime, use g2cm.curve")
    if isinstance(curves, str):
        raise TypeError("curves: expected a list of curves, not text")
    equations = [equation(curve, Base(prime, modulus)) for curve in curves or ()]
    options |= {"field": None if field is None else CMField(field)._native, "curves": equations}
    with running(seed, threads, progress) as job:
        result = _native.class_polynomials(job, options)
        if verify:
            verification, _ = result.verify(job, {})
            for check in verification.checks:
                LOGGER.info("checked: %s", check.description)
    return ClassPolynomials(result)
