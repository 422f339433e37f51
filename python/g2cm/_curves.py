"""Curves whose Jacobians have a known order."""

import dataclasses
from dataclasses import InitVar, dataclass
from typing import Any, Literal, SupportsIndex, TypedDict, cast

from . import _native as native
from ._checks import Check
from ._errors import InputError
from ._fields import CMField, field_definition
from ._inputs import (
    Base,
    Integer,
    as_text,
    at_most_one,
    exactly_one,
    integers,
    is_sequence,
    numerators,
    polynomial_text,
)
from ._jobs import Progress, quiet_job, running
from ._polynomials import ClassPolynomials
from ._typing import Self, Unpack
from ._values import BaseField, CurveRecord, Element, Equation, Record


@dataclass(frozen=True, repr=False, kw_only=True)
class Divisor(Record):
    """A point of a Jacobian in Mumford's form: u is monic, and divides f − h·v − v²."""

    u: tuple[Element, ...]
    """The coefficients of u, from the constant term."""
    v: tuple[Element, ...]
    """The coefficients of v, from the constant term."""
    weight: int
    """The k for which the class also holds (k/2)·(∞₊ − ∞₋). It is nearly always 0."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Curve(CurveRecord):
    """A curve y² + h·y = f over F_q, with the order of its Jacobian. `verify` checks all of it."""

    field: CMField | None
    """The CM field. A stored curve may lack it, and one of Q(ζ8) does."""
    base_field: BaseField
    p: int
    q: int
    """The size of the base field."""
    f: tuple[Element, ...]
    h: tuple[Element, ...]
    """It is empty except in characteristic 2."""
    order: int
    """The order of the Jacobian."""
    subgroup_order: int
    """A prime factor of the order: the largest known, unless another was asked for."""
    cofactor: int
    twist_order: int
    """The order for the quadratic twist."""
    twist_subgroup_order: int | None
    """A prime factor of it, if the curve was asked to be twist-secure."""
    frobenius: tuple[int, ...]
    generator: Divisor | None
    """A point of the subgroup order."""
    embedding_degree: int | None
    """`None` if it is above 10,000."""
    orders: tuple[int, ...]
    """If the base field was given, every order that the field has over it."""
    seed: int | None
    checks: tuple[Check, ...] = dataclasses.field(compare=False)
    """The checks that ran when the curve was constructed. A loaded curve has none, and `==` ignores them."""
    left_out: tuple[str, ...] = dataclasses.field(compare=False)
    """What the request or the file leaves out, one sentence for each thing. `==` ignores it."""

    # The same curve in the library. It is no field, so that `dataclasses.replace` cannot make the two differ.
    _native: InitVar[native.Curve]

    _SHOWN = ("field", "base_field", "f", "h", "order", "cofactor", "left_out")

    def __post_init__(self, _native: native.Curve) -> None:
        vars(self)["_kept"] = _native

    def _equation(self) -> Equation:
        return self.base_field, self.f, self.h

    def _in_library(self) -> native.Curve:
        return cast(native.Curve, vars(self)["_kept"])

    def _state(self) -> dict[str, Any]:
        state = super()._state()
        state["json"] = state.pop("_kept").to_bytes()
        return state

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        # The stored form gives the values that an older pickle lacks.
        attributes = dict(state)
        stored = vars(native.read(quiet_job(), attributes.pop("json"))[0]).copy()
        return cls(_native=stored.pop("_kept"), **stored | attributes)


class _Wishes(TypedDict, total=False):
    """The keyword arguments of `curve`."""

    bits: Integer | None
    prime: object
    modulus: object
    weil: object
    min_degree: Integer | None
    order: Integer | None
    subgroup_order: Integer | None
    twist_secure: bool
    max_cofactor: Integer | None
    embedding_degree: Integer | None
    model: Literal["any", "sextic", "quintic", "rosenhain"]
    invariants: Literal["streng", "igusa", "theta"] | None
    method: Literal["auto", "2adic", "analytic"]
    seed: SupportsIndex
    threads: SupportsIndex | None
    progress: Progress


def _field_option(field: Any) -> dict[str, object]:
    """Q(ζ8) has curves too, but it is no `CMField`, and the library takes it only as text."""
    if (text := as_text(field)) is not None:
        return {"field_text": text}
    try:
        return {"field": CMField(field)._native}
    except InputError:
        definition = field_definition(field)
        polynomial = numerators(definition)
        if is_sequence(definition) and len(polynomial) == 2:
            polynomial = [polynomial[1], 0, polynomial[0], 0, 1]
        if len(polynomial) != 5:
            raise
        return {"field_text": polynomial_text(polynomial, "x")}


def _construct(field: object, wishes: _Wishes, how_many: dict[str, object]) -> tuple[Curve, ...]:
    weil = wishes.get("weil")
    bits, prime, modulus = wishes.get("bits"), wishes.get("prime"), wishes.get("modulus")
    at_most_one(bits=bits, modulus=modulus)
    if prime is not None or modulus is None:
        exactly_one(bits=bits, prime=prime, weil=weil)
    if not at_most_one(field=field, min_degree=wishes.get("min_degree")) and weil is None:
        raise InputError("give a field such as '5,46,449', or class polynomials, or min_degree")
    base = Base(prime, modulus)
    options: dict[str, object] = {**wishes, **how_many, "prime": None, "modulus": None, "weil_text": as_text(weil)}
    options |= base.options() if weil is None else {"modulus_text": base.modulus_text()}
    options["weil"] = None if weil is None or as_text(weil) is not None else integers(weil)
    if isinstance(field, ClassPolynomials):
        options["polynomials"] = field._native
    elif field is not None:
        options |= _field_option(field)
    with running(wishes.get("seed", 0), wishes.get("threads"), wishes.get("progress")) as job:
        return base.adopt(native.curves(job, options))


def curve(
    field: object = None,
    *,
    bits: Integer | None = None,
    prime: object = None,
    modulus: object = None,
    weil: object = None,
    min_degree: Integer | None = None,
    order: Integer | None = None,
    subgroup_order: Integer | None = None,
    twist_secure: bool = False,
    max_cofactor: Integer | None = None,
    embedding_degree: Integer | None = None,
    model: Literal["any", "sextic", "quintic", "rosenhain"] = "any",
    invariants: Literal["streng", "igusa", "theta"] | None = None,
    method: Literal["auto", "2adic", "analytic"] = "auto",
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> Curve:
    """A curve whose Jacobian has a known, nearly prime order, as `g2cm curve` constructs it.

    field
        A CM field, or its `ClassPolynomials`; or Q(ζ8), for the curves y² = x⁵ + a·x.
    bits, prime, weil
        One of: the size of a random prime, the base field, or the Frobenius polynomial, which also names the field.
    modulus
        That of the base field. See `invariants` for the forms of `prime` and `modulus`.
    min_degree
        In place of a field: find a cheap one whose class polynomials have at least this degree.
    order, subgroup_order
        Over a given prime, take this order and not that of the least cofactor; take this prime as the subgroup order.
    twist_secure, max_cofactor
        The quadratic twist has a nearly prime order too; accept a cofactor up to this.
    embedding_degree
        Make the curve pairing-friendly.
    model
        The form of f.
    invariants, method
        As in `class_polynomials`. Each set of invariants has its own curve for a seed.

    >>> C = g2cm.curve("13,137,4429", prime=2**127 - 1)
    >>> C.order
    28948022309329048848169239995659025138451177973091551374101475732892580332259
    >>> g2cm.curve("zeta5", bits=256, embedding_degree=10).embedding_degree
    10
    """
    wishes = _Wishes(
        bits=bits,
        prime=prime,
        modulus=modulus,
        weil=weil,
        min_degree=min_degree,
        order=order,
        subgroup_order=subgroup_order,
        twist_secure=twist_secure,
        max_cofactor=max_cofactor,
        embedding_degree=embedding_degree,
        model=model,
        invariants=invariants,
        method=method,
        seed=seed,
        threads=threads,
        progress=progress,
    )
    return _construct(field, wishes, {})[0]


def curves(field: object = None, *, count: Integer | None = None, **wishes: Unpack[_Wishes]) -> list[Curve]:
    """Several curves; the other arguments are those of `curve`.

    With `bits`, there are `count` curves over as many primes. With `prime` or `weil`, they have one order, and there
    are all of them, or at most `count`.

    >>> [C.order for C in g2cm.curves(weil="x^4 - 4*x^3 + 22*x^2 - 76*x + 361")]
    [304]
    >>> len({C.p for C in g2cm.curves("5,46,449", bits=64, count=3)})
    3
    """
    if unknown := wishes.keys() - _Wishes.__optional_keys__:
        raise TypeError(f"curves() got an unexpected keyword argument {min(unknown)!r}")
    if count is None and wishes.get("bits") is not None:
        raise InputError("with bits, give a count")
    return list(_construct(field, wishes, {"count": count, "all": count is None}))
