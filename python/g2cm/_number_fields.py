"""Curves over Q and over quadratic fields."""

from dataclasses import dataclass
from typing import Literal, SupportsIndex

from . import _native
from ._fields import CMField
from ._support._jobs import Progress, running
from ._values import BaseField, CurveRecord, CurveTable, Element, Equation


@dataclass(frozen=True, repr=False, kw_only=True)
class NumberFieldCurve(CurveRecord):
    """A curve y² + h·y = f over the integers of Q or of Q(w), with small coefficients."""

    w_squared: int | None
    """The w² of the field Q(w) of the curve, whose elements are polynomials in w; `None` over Q."""
    f: tuple[Element, ...]
    h: tuple[Element, ...]
    discriminant: Element
    """The discriminant of the equation, which is its J10."""
    minimal: bool
    """Whether it is sure that no quadratic twist has an equation of smaller discriminant."""
    left_out: tuple[str, ...]

    def _equation(self) -> Equation:
        modulus = None if self.w_squared is None else (-self.w_squared, 0, 1)
        return BaseField(characteristic=0, modulus=modulus), self.f, self.h


@dataclass(frozen=True, repr=False, kw_only=True)
class CMCurves(CurveTable[NumberFieldCurve]):
    """The result of `cm_curves`. Indexing or iterating gives its curves."""

    field: CMField
    curves: tuple[NumberFieldCurve, ...]
    """The curves, one for each isomorphism class over C."""
    left_out: tuple[str, ...]

    def _rows(self) -> tuple[NumberFieldCurve, ...]:
        return self.curves


def cm_curves(
    field: object,
    *,
    over: Literal["rational", "reflex"] = "rational",
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> CMCurves:
    """Returns the curves with CM by the maximal order, over Q or the real reflex field, as `g2cm curve --over` does.

    >>> len(g2cm.cm_curves("5,10,20"))
    2
    >>> g2cm.cm_curves("5,13,41", over="reflex").curves[0].w_squared
    41
    """
    with running(seed, threads, progress) as job:
        return _native.cm_curves(job, CMField(field)._native, {"over": over})
