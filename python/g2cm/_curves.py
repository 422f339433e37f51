"""Curves whose Jacobians have a known order."""

import dataclasses
from dataclasses import InitVar, dataclass
from typing import Any, Literal, SupportsIndex, TypedDict, cast

from . import _native as native
from ._checks import Check
from ._errors import InputError
from ._fields import CMField, field_definition, is_short_form, short_text
from ._polynomials import ClassPolynomials
from ._support._inputs import (
    Base,
    Integer,
    as_text,
    at_most_one,
    integers,
    is_sequence,
    numerators,
    polynomial_text,
)
from ._support._jobs import Progress, quiet_job, running
from ._support._typing import InvariantsName, Self, Unpack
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
    """The coefficients of h, from the constant term. There are none except in characteristic 2."""
    order: int
    """The order of the Jacobian."""
    subgroup_order: int
    """A prime factor of the order: the largest known, unless another was asked for."""
    cofactor: int
    twist_order: int
    """The order of the Jacobian of the quadratic twist."""
    twist_subgroup_order: int | None
    """A prime factor of the order of the twist, if the curve was asked to be twist-secure."""
    frobenius: tuple[int, ...]
    generator: Divisor | None
    """A point of the Jacobian whose order is the subgroup order."""
    embedding_degree: int | None
    """The order of q modulo the subgroup order, or `None` if that is above 10,000."""
    orders: tuple[int, ...]
    """Every order that the CM field allows over the base field, if that field was given."""
    seed: int | None
    checks: tuple[Check, ...] = dataclasses.field(compare=False)
    """The checks that ran when the curve was constructed. A loaded curve has none, and `==` ignores them."""
    left_out: tuple[str, ...] = dataclasses.field(compare=False)
    """What the request or the file leaves out, one sentence for each thing. `==` ignores it."""

    # The library's copy of the curve. It is no field, so that `dataclasses.replace` cannot make the two differ.
    _native: InitVar[native.Curve]

    _SHOWN = ("field", "base_field", "f", "h", "order", "cofactor", "left_out")

    def __post_init__(self, _native: native.Curve) -> None:
        vars(self)["_kept"] = _native

    def _equation(self) -> Equation:
        return self.base_field, self.f, self.h

    def _in_library(self) -> native.Curve:
        """Returns the library's copy of this curve, which is the one that is checked and saved."""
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


class _CurveOptions(TypedDict, total=False):
    """The keyword arguments of `curve`, for type checkers to know those of `curves`."""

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
    model: Literal["any", "sextic", "quintic", "rosenhain"] | None
    invariants: InvariantsName | None
    method: Literal["auto", "2adic", "analytic"] | None
    seed: SupportsIndex
    threads: SupportsIndex | None
    progress: Progress


def _field_option(field: Any) -> dict[str, object]:
    """Returns the option that names the field. Q(ζ8) is no `CMField`, and the library takes it only as text."""
    if isinstance(field, ClassPolynomials):
        return {"polynomials": field._native}
    if (text := as_text(field)) is not None:
        return {"field_text": text}
    definition = field_definition(field)
    try:
        return {"field": CMField(definition)._native}
    except InputError:
        if is_short_form(definition):
            return {"field_text": short_text(definition)}
        polynomial = numerators(definition)
        if len(polynomial) != 5:
            raise
        return {"field_text": polynomial_text(polynomial, "x")}


def _construct(field: object = None, count: Integer | None = None, **given: Any) -> tuple[Curve, ...]:
    """Returns at most `count` curves for the arguments of `curve`, or all of them if `count` is `None`."""
    bits, prime, weil, modulus = (given.pop(name, None) for name in ("bits", "prime", "weil", "modulus"))
    # These pick the constructor of the library's request. A modulus alone names the base field too.
    if not at_most_one(bits=bits, prime=prime, weil=weil) and modulus is None:
        raise InputError("give one of bits, prime, weil")
    base = Base(prime, modulus)
    options = {**given, "bits": bits, "count": count}
    if weil is not None:
        options |= {"weil": integers(weil)} if as_text(weil) is None else {"weil_text": as_text(weil)}
        # An empty list of coefficients names no modulus.
        options["modulus_text"] = None if is_sequence(modulus) and len(modulus) == 0 else base.modulus_text()
    elif bits is None:
        options |= base.options()
    elif modulus is not None:
        # The library refuses every modulus here, and says why.
        options["modulus_text"] = base.modulus_text() or ""
    if field is not None:
        options |= _field_option(field)
    with running(given.get("seed", 0), given.get("threads"), given.get("progress")) as job:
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
    model: Literal["any", "sextic", "quintic", "rosenhain"] | None = None,
    invariants: InvariantsName | None = None,
    method: Literal["auto", "2adic", "analytic"] | None = None,
    seed: SupportsIndex = 0,
    threads: SupportsIndex | None = None,
    progress: Progress = None,
) -> Curve:
    """Returns a curve whose Jacobian has a known, nearly prime order, as `g2cm curve` constructs it.

    field
        A CM field, or its `ClassPolynomials`; or Q(ζ8), for the curves y² = x⁵ + a·x.
    bits, prime, weil
        One of: the size of a random prime, the base field, or the Frobenius polynomial, which also names the field.
    modulus
        The modulus of the base field. See `invariants` for the forms of `prime` and `modulus`.
    min_degree
        In place of a field: find a cheap one whose class polynomials have at least this degree.
    order, subgroup_order
        Over a given prime, take this order and not that of the least cofactor; take this prime as the subgroup order.
    twist_secure, max_cofactor
        The quadratic twist has a nearly prime order too; accept a cofactor up to this.
    embedding_degree
        Make the curve pairing-friendly.
    model
        The form of f. By default it is a quintic if the curve has one, and else a sextic.
    invariants, method
        The invariants and the engine, as in `class_polynomials`. Each set of invariants has its own curve for a seed.

    >>> C = g2cm.curve("13,137,4429", prime=2**127 - 1)
    >>> C.order
    28948022309329048848169239995659025138451177973091551374101475732892580332259
    >>> g2cm.curve("zeta5", bits=256, embedding_degree=10).embedding_degree
    10
    """
    return _construct(count=1, **locals())[0]


def curves(field: object = None, *, count: Integer | None = None, **options: Unpack[_CurveOptions]) -> list[Curve]:
    """Returns a list of curves; the other arguments are those of `curve`.

    With `bits`, there are `count` curves over as many primes. With `prime` or `weil`, they have one order, and there
    are all of them, or at most `count`.

    >>> [C.order for C in g2cm.curves(weil="x^4 - 4*x^3 + 22*x^2 - 76*x + 361")]
    [304]
    >>> len({C.p for C in g2cm.curves("5,46,449", bits=64, count=3)})
    3
    """
    if unknown := options.keys() - _CurveOptions.__optional_keys__:
        raise TypeError(f"curves() got an unexpected keyword argument {min(unknown)!r}")
    return list(_construct(field, count, **options))
