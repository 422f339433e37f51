"""CM fields, and what is known of them."""

from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import InputError
from ._pickle import Pickled
from ._support import _pari, _sage
from ._support._inputs import Integer, as_text, integers, is_sage, is_sequence, numerators
from ._support._jobs import quiet_job
from ._support._typing import Self
from ._values import Number, Record


def field_definition(field: Any) -> Any:
    """Returns the polynomial of a number field of Sage or PARI, or of its maximal order; any other value as it is."""
    if is_sage(field, "is_maximal", "number_field", "ambient"):
        if not field.is_maximal():
            raise InputError("the order is not maximal, and only maximal orders are served")
        field = field.number_field()
    return field.absolute_polynomial() if is_sage(field, "absolute_polynomial") else _pari.field_polynomial(field)


def is_short_form(definition: Any) -> bool:
    """Returns whether a field is given as (D, A, B) or as (A, B)."""
    return is_sequence(definition) and len(definition) in (2, 3)


def short_text(definition: Any) -> str:
    """Returns the text of a field that is given as (D, A, B) or as (A, B)."""
    return f"[{','.join(map(hex, integers(definition)))}]"


def _read_field(field: Any) -> _native.Field:
    """Returns the library's field for any of the forms that `CMField` takes."""
    if isinstance(field, _native.Field):
        return field
    if isinstance(field, CMField):
        return field._native
    if (text := as_text(field)) is not None:
        return _native.Field.from_text(quiet_job(), text)
    definition = field_definition(field)
    if not is_short_form(definition):
        return _native.Field.from_coefficients(quiet_job(), numerators(definition))
    # A and B go to the library as numbers, since they may be too long for a text. It then checks D on the normal form.
    *stated, a, b = integers(definition)
    result = _native.Field.from_coefficients(quiet_job(), [b, 0, a, 0, 1])
    return _native.Field.from_text(quiet_job(), short_text([*stated, *result.dab()[1:]])) if stated else result


class CMField(Pickled):
    """A primitive quartic CM field, in the normal form [D,A,B]: the field of x⁴ + Ax² + B.

    Give it as any text that the command line takes; as (D, A, B) or (A, B); as the five coefficients of a polynomial;
    or as a polynomial, a number field or a maximal order of Sage or PARI. These forms serve wherever a field is wanted.

    >>> K = g2cm.CMField("i*sqrt(23 + 4*sqrt(5))")
    >>> K
    CMField('[5,46,449]')
    >>> K == g2cm.CMField((46, 449)), K.class_number()
    (True, 3)
    """

    def __init__(self, field: object) -> None:
        self._native: _native.Field = _read_field(field)

    @property
    def dab(self) -> tuple[int, int, int]:
        """The normal form (D, A, B), where D is the discriminant of the real subfield."""
        return self._native.dab()

    @property
    def is_cyclic(self) -> bool:
        """Whether the field is Galois over Q."""
        return self._native.is_cyclic()

    def class_number(self) -> int:
        """Returns the class number of the field, under GRH."""
        return self._native.class_number(quiet_job())

    def degree(self) -> int:
        """Returns the degree of the class polynomials, under GRH: the number of CM points of one CM type."""
        return self._native.degree(quiet_job())

    def describe(self, *, prime: Integer | None = None) -> "FieldData":
        """Returns what `g2cm field` prints; with a prime or its power, also its splitting, reduction and orders.

        >>> data = g2cm.CMField("17,150,3177").describe(prime=47653)
        >>> data.degree, data.d, data.least_cofactor
        (50, (5, 25), 16)
        >>> data.at_prime.orders
        (2232939904, 2269202176, 2272252032, 2309186304)
        """
        return self._native.describe(quiet_job(), {"prime": prime})

    def sage(self) -> Any:
        """Returns the `NumberField` of x⁴ + Ax² + B, with the generator a."""
        _, a, b = self.dab
        return _sage.number_field([b, 0, a, 0, 1], "a")

    def __str__(self) -> str:
        return "[{},{},{}]".format(*self.dab)

    def __repr__(self) -> str:
        return f"CMField('{self}')"

    def __eq__(self, other: object) -> bool:
        return self.dab == other.dab if isinstance(other, CMField) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.dab)

    def _state(self) -> dict[str, Any]:
        return {"dab": self.dab}

    @classmethod
    def _from_state(cls, state: dict[str, Any]) -> Self:
        return cls(state["dab"])


@dataclass(frozen=True, repr=False, kw_only=True)
class PrimeData(Record):
    """A CM field at a prime p."""

    p: int
    q: int
    """The size of the base field: p, or the power of it that was given."""
    ramification_indices: tuple[int, ...]
    """The ramification index of each prime above p."""
    residue_degrees: tuple[int, ...]
    """The residue degree of each prime above p."""
    reduction: str
    """The reduction of the CM Jacobians: "ordinary", "ordinary_or_supersingular", "rank_one" or "supersingular"."""
    orders: tuple[int, ...]
    """The orders of the CM Jacobians over F_q that are not supersingular."""
    frobenius_polynomials: tuple[tuple[int, ...], ...]
    """The Frobenius polynomial of each order."""

    def sage(self) -> dict[str, Any]:
        """Returns the attributes by name, as objects of Sage."""
        polynomials = [_sage.integer_polynomial(f) for f in self.frobenius_polynomials]
        return _sage.attributes(self, frobenius_polynomials=polynomials)


@dataclass(frozen=True, repr=False, kw_only=True)
class FieldData(Record):
    """The result of `CMField.describe`. A group is given by the orders of its cyclic factors."""

    field: CMField
    polynomial: tuple[int, ...]
    """The coefficients of the polynomial x⁴ + Ax² + B of the field."""
    discriminant: int
    """The discriminant of the field."""
    galois_type: str
    """The Galois group: "C4" or "D4"."""
    reflex_field: tuple[int, int, int]
    """The (D, A, B) of the reflex field."""
    w_squared: int
    """The w² for which Q(w) is the real subfield of the reflex field."""
    class_number: int
    """The class number of the field."""
    class_group: tuple[int, ...]
    """The class group of the field."""
    real_class_number: int
    """The class number of the real subfield."""
    reflex_class_group: tuple[int, ...]
    """The class group of the reflex field."""
    shimura_group: tuple[int, ...]
    """Shimura's group, which acts simply transitively on the CM points of one type."""
    type_norm_subgroup: tuple[int, ...]
    """The subgroup of type norms in Shimura's group, whose cosets are the components."""
    roots_of_unity: int
    """The number of roots of unity in the field."""
    fundamental_unit: tuple[Number, ...]
    """A real fundamental unit, in a root of `polynomial`."""
    unit_norm: int
    """The norm of the fundamental unit, from the real subfield to Q."""
    cm_types: int
    """The number of CM types, up to equivalence."""
    cm_points: int
    """The number of CM points of all types."""
    degree: int
    """The number of CM points of one type."""
    components: int
    """The number of irreducible components of one type, over Q(w)."""
    component_degree: int
    """The number of CM points in each component."""
    d: tuple[int, ...]
    """The d of each CM type that is ordinary at 2, whose curves are over F_(2^d); the least comes first."""
    frobenius: tuple[int, ...] | None
    """The Frobenius polynomial over F_(2^d), for the least d."""
    index: int | None
    """The index of Z[π, π̄] in the maximal order, for a root π of `frobenius`."""
    least_cofactor: int | None
    """The least cofactor of the order of a Jacobian over a large prime field."""
    at_prime: PrimeData | None
    """The splitting, the reduction and the orders at the prime, if one was given."""
    certainty: str
    """How sure the values are: "proved_under_grh", since they rest on class groups."""
    left_out: tuple[str, ...]

    def sage(self) -> dict[str, Any]:
        """Returns the attributes by name, as objects of Sage."""
        return _sage.attributes(
            self,
            polynomial=_sage.integer_polynomial(self.polynomial),
            fundamental_unit=_sage.element(self.field.sage(), self.fundamental_unit),
            frobenius=_sage.integer_polynomial(self.frobenius),
        )
