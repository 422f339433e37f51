"""CM fields, and what is known of them."""

from dataclasses import dataclass
from typing import Any

from . import _native, _pari, _sage
from ._errors import InputError
from ._inputs import Integer, as_text, integers, is_sage, is_sequence, numerators
from ._jobs import quiet_job
from ._pickle import Pickled
from ._typing import Self
from ._values import Number, Record, brief


def field_definition(field: Any) -> Any:
    """The polynomial of a number field of Sage or PARI, or of its maximal order. Any other value stays as it is."""
    if is_sage(field, "is_maximal", "number_field", "ambient"):
        if not field.is_maximal():
            raise InputError("the order is not maximal, and only maximal orders are served")
        field = field.number_field()
    return field.absolute_polynomial() if is_sage(field, "absolute_polynomial") else _pari.field_polynomial(field)


def _read_field(field: Any) -> _native.Field:
    if isinstance(field, _native.Field):
        return field
    if isinstance(field, CMField):
        return field._native
    if (text := as_text(field)) is not None:
        return _native.Field.from_text(quiet_job(), text)
    field = field_definition(field)
    if not is_sequence(field) or len(field) not in (2, 3):
        return _native.Field.from_coefficients(quiet_job(), numerators(field))
    *stated, a, b = integers(field)
    result = _native.Field.from_coefficients(quiet_job(), [b, 0, a, 0, 1])
    discriminant = result.dab()[0]
    # D may also be the radicand of the real subfield.
    if stated and discriminant not in (stated[0], 4 * stated[0]):
        raise InputError(f"the real subfield has discriminant {discriminant}, and not {brief(stated[0])}")
    return result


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
        """The class number, under GRH."""
        return self._native.class_number(quiet_job())

    def degree(self) -> int:
        """The degree of the class polynomials, under GRH: the number of CM points of one CM type."""
        return self._native.degree(quiet_job())

    def describe(self, *, prime: Integer | None = None) -> "FieldData":
        """What `g2cm field` prints. With a prime or its power: how it splits, the reduction, and the group orders.

        >>> data = g2cm.CMField("17,150,3177").describe(prime=47653)
        >>> data.degree, data.d, data.least_cofactor
        (50, (5, 25), 16)
        >>> data.at_prime.orders
        (2232939904, 2269202176, 2272252032, 2309186304)
        """
        return self._native.describe(quiet_job(), {"prime": prime})

    def sage(self) -> Any:
        """The `NumberField` of x⁴ + Ax² + B, with the generator a."""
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
    """That of the CM Jacobians: "ordinary", "ordinary_or_supersingular", "rank_one" or "supersingular"."""
    orders: tuple[int, ...]
    """The orders of those over F_q that are not supersingular."""
    frobenius_polynomials: tuple[tuple[int, ...], ...]
    """The Frobenius polynomial of each order."""

    def sage(self) -> dict[str, Any]:
        """The attributes by name, as objects of Sage."""
        polynomials = [_sage.integer_polynomial(f) for f in self.frobenius_polynomials]
        return _sage.attributes(self, frobenius_polynomials=polynomials)


@dataclass(frozen=True, repr=False, kw_only=True)
class FieldData(Record):
    """The result of `CMField.describe`. A group is given by the orders of its cyclic factors."""

    field: CMField
    polynomial: tuple[int, ...]
    """x⁴ + Ax² + B."""
    discriminant: int
    """The discriminant of the field."""
    galois_type: str
    """The Galois group: "C4" or "D4"."""
    reflex_field: tuple[int, int, int]
    """The (D, A, B) of the reflex field."""
    w_squared: int
    """Q(w) is the real subfield of the reflex field."""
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
    """Its subgroup of type norms, whose cosets are the components."""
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
    """For each CM type that is ordinary at 2, the d for which its curves are over F_(2^d); the least first."""
    frobenius: tuple[int, ...] | None
    """The Frobenius polynomial over F_(2^d), for the least d."""
    index: int | None
    """The index of its Z[π, π̄] in the maximal order."""
    least_cofactor: int | None
    """The least cofactor of the order of a Jacobian over a large prime field."""
    at_prime: PrimeData | None
    """The field at the prime, if one was given."""
    certainty: str
    """What the values assume."""
    left_out: tuple[str, ...]

    def sage(self) -> dict[str, Any]:
        """The attributes by name, as objects of Sage."""
        return _sage.attributes(
            self,
            polynomial=_sage.integer_polynomial(self.polynomial),
            fundamental_unit=_sage.element(self.field.sage(), self.fundamental_unit),
            frobenius=_sage.integer_polynomial(self.frobenius),
        )
