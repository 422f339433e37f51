"""The isogeny classes of ordinary Jacobians over F_(2^d)."""

from dataclasses import dataclass
from typing import Literal, SupportsIndex

from . import _native
from ._support._inputs import Integer
from ._support._jobs import Progress, running
from ._values import BaseField, CurveRecord, CurveTable, Element, Equation


@dataclass(frozen=True, repr=False, kw_only=True)
class CensusRow(CurveRecord):
    """An isogeny class with its quadratic twist. It serves wherever a curve is wanted.

    The values that may be `None` are there just if its CM field is primitive.
    """

    a1: int
    """The coefficient of x³ in the Frobenius polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q²."""
    a2: int
    """The coefficient of x² in the Frobenius polynomial."""
    field: tuple[int, int, int] | None
    """The normal form (D, A, B) of the CM field of the class."""
    galois_type: str
    """The Galois group of the Frobenius polynomial, "C4", "D4" or "V4"; or "split" if that is reducible."""
    class_number: int | None
    """The class number of the CM field of the class."""
    degree: int | None
    """The degree of the class polynomials."""
    index: int | None
    """The index of Z[π, π̄] in the maximal order."""
    prime_order: bool | None
    """Whether the field allows a Jacobian of prime order over a large prime field."""
    curves: int | None
    """The number of curves in the class."""
    modulus: tuple[int, ...]
    """The modulus of F_(2^d), from the constant term."""
    f: tuple[Element, ...]
    """The f of one curve y² + h·y = f of the class, over F_2[t] modulo `modulus`."""
    h: tuple[Element, ...]

    _SHOWN = ("a1", "a2", "field", "galois_type", "degree", "index")

    def _equation(self) -> Equation:
        return BaseField(characteristic=2, modulus=self.modulus), self.f, self.h


@dataclass(frozen=True, repr=False, kw_only=True)
class Census(CurveTable[CensusRow]):
    """The result of `census`. Indexing or iterating gives its rows. Its class numbers assume GRH."""

    rows: tuple[CensusRow, ...]
    """The isogeny classes, in the order that was asked for."""
    left_out: tuple[str, ...]

    def _rows(self) -> tuple[CensusRow, ...]:
        return self.rows


def census(
    degree: Integer,
    *,
    min_degree: Integer | None = None,
    max_degree: Integer | None = None,
    index: Integer | None = None,
    max_index: Integer | None = None,
    prime_order: bool = False,
    primitive: bool = False,
    sort: Literal["frobenius", "degree", "class_number", "index", "discriminant"] | None = None,
    reverse: bool = False,
    limit: Integer | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> Census:
    """Returns the ordinary isogeny classes over F_(2^degree) with their CM fields, as `g2cm census` lists them.

    min_degree, max_degree
        Bounds on the degree of the class polynomials.
    index, max_index
        The index of Z[π, π̄] in the maximal order, or a bound on it.
    prime_order, primitive
        Keep the fields that allow a Jacobian of prime order; keep the primitive ones, as every filter does.
    sort, reverse, limit
        The order of the rows, by default that of the Frobenius polynomials; and how many are kept.

    >>> [row.field for row in g2cm.census(3, index=4, prime_order=True)]
    [(13, 9, 17), (5, 46, 449)]
    """
    options = dict(locals())
    with running(seed, threads, progress) as job:
        return _native.census(job, options)
