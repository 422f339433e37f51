//! The sets of class invariants: the functions on the moduli space whose values class polynomials describe.
//!
//! Each set states its facts in a [`Definition`]: its functions, their number, the field of their polynomials, and the
//! way back to a curve. An engine supplies theta null points, over Z_q or over C, and knows nothing more of the set.

mod absolute;
pub(crate) mod definition;
pub(crate) mod derived;
#[cfg(test)]
mod tests;
pub(crate) mod theta;

use crate::arith::ring::{El, Ring};
use crate::cm::{CmField, CoefficientField};
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::curve::modular::ModularForms;
use crate::error::Result;
use definition::{Definition, Functions, Level};
use derived::DerivedFunctions;

/// The functions of a curve that class polynomials are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Invariants {
    /// The invariants I4·I6′/I10, I2·I4²/I10 and I4⁵/I10² of [Streng 2014], where I6′ = (I2·I4 − 3·I6)/2.
    /// CMH and RECIP use them too.
    #[default]
    Streng,
    /// The invariants J2⁵/J10, J2³·J4/J10 and J2²·J6/J10 of [GHKRW, §5]. Their polynomials have about three times the
    /// height of Streng's.
    Igusa,
    /// Functions of the theta null point, which docs/conventions.md defines. Their polynomials are much smaller than
    /// Streng's.
    ///
    /// If the CM field is ordinary at 2, they are three fixed functions, with polynomials over the reflex field.
    /// Otherwise they are three or more functions that are derived from the field, with polynomials over its real
    /// reflex field, and each [component](crate::Component::formulas) states its own.
    Theta,
}

impl Invariants {
    /// All sets of invariants. The binary format stores a position in this list, so a new set goes at the end.
    #[doc(hidden)]
    pub const ALL: &'static [Self] = &[Self::Streng, Self::Igusa, Self::Theta];

    /// Returns all that is known of this set of invariants. For theta class invariants, that is of the set for fields
    /// that are ordinary at 2.
    pub(crate) const fn definition(self) -> &'static Definition {
        match self {
            Self::Streng => &absolute::STRENG,
            Self::Igusa => &absolute::IGUSA,
            Self::Theta => &theta::THETA,
        }
    }

    /// Returns the name that options and stored files give to this set.
    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        self.definition().name
    }

    /// Returns a line that describes this set in a help text.
    #[doc(hidden)]
    pub const fn summary(self) -> &'static str {
        self.definition().summary
    }

    /// Returns which absolute invariants these are, or `None` if they depend on more than the curve.
    pub(crate) fn absolute(self) -> Option<AbsoluteInvariants> {
        if let Functions::Absolute(kind) = self.definition().functions { Some(kind) } else { None }
    }
}

/// The greatest separator k that is tried in the root i1 + k·i2 + k²·i3 + … of H1.
pub(crate) const MAX_SEPARATOR: i64 = 8;

/// One of the two level structures on a CM point, which complex conjugation swaps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Structure {
    /// The level structure that defines the invariants.
    Own,
    /// The complex conjugate of the level structure that defines the invariants.
    Conjugate,
}

/// The functions of one job: t = i1 + k·i2 + k²·i3 + …, and then i2, i3, … themselves.
///
/// The values of t are the roots of H1, and each further function has a Hecke form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClassInvariants {
    /// The set of functions i1, i2, i3, ….
    pub(crate) kind: Invariants,
    /// The least k for which t separates the points, which is nearly always 0. [GHKRW, §7.2] suggests such a sum.
    pub(crate) separator: i64,
    /// Whether the functions are derived from the field, as theta class invariants are unless it is ordinary at 2.
    pub(crate) is_derived: bool,
}

impl ClassInvariants {
    /// Returns the invariants of this kind for a field, without a separator.
    pub(crate) fn new(kind: Invariants, field: &CmField) -> Result<Self> {
        Ok(Self { kind, separator: 0, is_derived: kind == Invariants::Theta && !field.is_ordinary_at_two()? })
    }

    /// Returns all that is known of the set of invariants.
    pub(crate) fn definition(self) -> &'static Definition {
        if self.is_derived { &derived::DERIVED } else { self.kind.definition() }
    }

    /// Returns the name with the formulas of the functions, as they are printed with a result.
    pub(crate) fn description(self) -> String {
        format!("{}: {}", self.kind.name(), self.definition().formulas)
    }

    /// Returns the number of functions, which is that of the polynomials in a component. If the functions are derived,
    /// it is only their usual number, unless the `derived` functions themselves are given.
    pub(crate) fn count(self, derived: Option<&DerivedFunctions>) -> usize {
        derived.map_or(self.definition().shifts.len(), DerivedFunctions::count)
    }

    /// Returns whether the functions depend on a level structure, and not on the curve alone.
    pub(crate) fn has_level_structure(self) -> bool {
        self.definition().level != Level::One
    }

    /// Returns whether the polynomials are not real, since complex conjugation moves the level structure.
    pub(crate) fn is_complex(self) -> bool {
        self.definition().level == Level::IdealAboveTwo
    }

    /// Returns the number of CM types whose points Galois mixes. It is 2, except for the absolute invariants of a
    /// cyclic field, whose two types have the same curves.
    pub(crate) fn type_count(self, field: &CmField) -> usize {
        if self.has_level_structure() { 2 } else { field.type_count() }
    }

    /// Returns whether the upper half of the coefficients determines the rest, by the symmetry of `result/symmetry.rs`.
    pub(crate) fn is_symmetric(self) -> bool {
        self.definition().functions == Functions::Theta && self.separator == 0
    }

    /// Returns the field over which the polynomials of the points of one CM type are defined.
    pub(crate) fn coefficient_field(self, field: &CmField) -> CoefficientField {
        (self.definition().coefficient_field)(field)
    }

    /// Returns the exponents of 2 that make t, i2, i3, … integral at ordinary points.
    pub(crate) fn shifts(self) -> Vec<usize> {
        self.with_exponent_of_root(self.definition().shifts)
    }

    /// Returns, for each of H1, Ĥ2, Ĥ3, …, the highest power of the modular form in the denominators of its functions.
    /// `derived` must hold the functions if they are derived.
    pub(crate) fn pole_orders(self, derived: Option<&DerivedFunctions>) -> Vec<usize> {
        let own = derived.map_or_else(|| self.definition().poles.orders.to_vec(), DerivedFunctions::pole_orders);
        let orders = self.with_exponent_of_root(&own);
        orders.iter().map(|&order| order.max(orders[0])).collect()
    }

    /// Returns the power of 2 that stands beside the modular form in the denominator of function number k, where the
    /// root t has the number 0.
    pub(crate) fn pole_shift(self, k: usize) -> usize {
        self.with_exponent_of_root(self.definition().poles.shifts).get(k).copied().unwrap_or(0)
    }

    /// Returns the exponents of one factor in the denominators of t, i2, i3, …, given those of i1, i2, i3, ….
    fn with_exponent_of_root(self, exponents: &[usize]) -> Vec<usize> {
        let mut exponents = exponents.to_vec();
        if self.separator != 0 {
            exponents[0] = exponents.iter().copied().fold(0, usize::max);
        }
        exponents
    }

    /// Returns t, i2, i3, … at the theta null point (1 : 2x₁ : 2x₂ : 2x₃), each times its power of 2 in the shifts.
    ///
    /// The point is given by the elementary symmetric functions of the x_i if there is a level structure, and by those
    /// of the x_i² if there is none. The functions must not be derived ones.
    pub(crate) fn scaled_at<R: Ring>(self, theta_point: &[El<R>; 3]) -> Vec<El<R>> {
        let values = match self.definition().functions {
            Functions::Absolute(kind) => ModularForms::of_theta_point(theta_point).absolute(kind).into(),
            Functions::Theta => theta::functions(theta_point).into(),
            Functions::Derived => unreachable!("derived functions are not symmetric in the coordinates"),
        };
        let of_root = self.shifts()[0];
        let shifts = self.definition().shifts;
        self.combined(values, |j| 1 << (of_root - shifts[j]))
    }

    /// Returns t, i2, i3, …, given i1, i2, i3, …. Value number j enters t multiplied by `scale(j)`.
    pub(crate) fn combined<R: Ring>(self, mut values: Vec<El<R>>, scale: impl Fn(usize) -> i64) -> Vec<El<R>> {
        if self.separator != 0 {
            let term = |j: usize| &values[j] * (self.separator.pow(j as u32) * scale(j));
            values[0] = (1..values.len()).fold(term(0), |sum, j| sum + term(j));
        }
        values
    }

    /// Returns i1, i2, i3, …, given t, i2, i3, ….
    pub(crate) fn uncombined<R: Ring>(self, mut values: Vec<El<R>>) -> Vec<El<R>> {
        for j in 1..values.len() {
            values[0] = &values[0] - &values[j] * self.separator.pow(j as u32);
        }
        values
    }

    /// Returns t, i2, i3, … at the same surface with the conjugate level structure, given their values with its own.
    /// The polynomials of the new values are the complex conjugates.
    pub(crate) fn for_conjugate_structure<R: Ring>(self, values: Vec<El<R>>) -> Vec<El<R>> {
        match self.definition().functions {
            Functions::Absolute(_) | Functions::Derived => values,
            Functions::Theta => {
                self.combined(theta::for_conjugate_ideal(&triple(self.uncombined(values))).into(), |_| 1)
            }
        }
    }

    /// Returns the Igusa–Clebsch invariants of the curve at which t, i2, i3, … have these values.
    /// The numbers 2, 3 and 5 must be units. `None` means that another divisor is not known to be a unit.
    ///
    /// Derived functions have their [own way back](derived::WayBack), so for them the result is `None`.
    pub(crate) fn igusa_clebsch<R: Ring>(self, values: Vec<El<R>>) -> Option<IgusaClebsch<R>> {
        let invariants = self.uncombined(values);
        match self.definition().functions {
            Functions::Absolute(kind) => Some(IgusaClebsch::from_absolute(kind, &triple(invariants))),
            Functions::Theta => theta::igusa_clebsch(theta::modular_forms(&triple(invariants))),
            Functions::Derived => None,
        }
    }
}

/// Returns the values of a set that has three functions, as an array.
fn triple<R: Ring>(values: Vec<El<R>>) -> [El<R>; 3] {
    values.try_into().unwrap_or_else(|_| unreachable!("the definition states three functions"))
}
