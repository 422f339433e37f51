//! A set of class invariants: its three functions, the field of their polynomials, and the way back to a curve.
//!
//! An engine supplies theta null points, over Z_q or over C, and knows nothing more of the invariants.

pub(crate) mod theta;

#[cfg(test)]
mod tests;

use crate::arith::finite::PrimeField;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::{CmField, CoefficientField};
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::curve::modular::ModularForms;
use crate::sys::int::Int;

/// The three functions that class polynomials are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Invariants {
    /// I4·I6′/I10, I2·I4²/I10 and I4⁵/I10², where I6′ = (I2·I4 − 3·I6)/2: as in CMH and RECIP.
    /// They are those of [Streng 2014].
    #[default]
    Streng,
    /// J2⁵/J10, J2³·J4/J10 and J2²·J6/J10, of about three times the height.
    /// They are those of [GHKRW, §5].
    Igusa,
    /// Functions of the theta null point, of about an eleventh of the height, with polynomials over the reflex field.
    /// The field must be ordinary at 2. They are defined in docs/conventions.md.
    Theta,
}

impl Invariants {
    /// Every set of invariants, in the order in which the program and the Python package list them.
    #[doc(hidden)]
    pub const ALL: &'static [Invariants] = &[Self::Streng, Self::Igusa, Self::Theta];

    /// Returns the name of this set, as users type it and as files store it.
    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Streng => "streng",
            Self::Igusa => "igusa",
            Self::Theta => "theta",
        }
    }

    /// Returns the line that describes this set in the help of the program.
    #[doc(hidden)]
    pub const fn summary(self) -> &'static str {
        match self {
            Self::Streng => "I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, as in CMH and RECIP",
            Self::Igusa => "J2^5/J10, J2^3*J4/J10, J2^2*J6/J10",
            Self::Theta => {
                "Functions of the theta null point, with polynomials eleven times smaller; for fields that are ordinary at 2"
            }
        }
    }

    /// `None` if they depend on more than the curve.
    pub(crate) fn absolute(self) -> Option<AbsoluteInvariants> {
        match self {
            Self::Streng => Some(AbsoluteInvariants::Streng),
            Self::Igusa => Some(AbsoluteInvariants::Igusa),
            Self::Theta => None,
        }
    }
}

/// The greatest k that is tried in the first function.
pub(crate) const MAX_SEPARATOR: i64 = 8;

/// One of the two level structures, which complex conjugation swaps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Structure {
    Own,
    Conjugate,
}

/// The functions t = i1 + k·i2 + k²·i3, i2 and i3. The values of t are the roots of H1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ClassInvariants {
    pub(crate) kind: Invariants,
    /// The least k for which t separates the points; nearly always 0. [GHKRW, §7.2] suggests such a combination.
    pub(crate) separator: i64,
}

impl ClassInvariants {
    /// Whether the null point must be that of the level structure which an ideal above 2 gives.
    pub(crate) fn has_level_structure(self) -> bool {
        self.kind.absolute().is_none()
    }

    /// Whether the upper half of the coefficients determines the rest.
    pub(crate) fn is_symmetric(self) -> bool {
        self.has_level_structure() && self.separator == 0
    }

    /// The field over which the points of one CM type are defined.
    pub(crate) fn coefficient_field(self, field: &CmField) -> CoefficientField {
        if self.has_level_structure() { field.whole_reflex_field() } else { field.real_reflex_field() }
    }

    /// The exponents of 2 that make the three functions integral at ordinary points.
    pub(crate) fn shifts(self) -> [usize; 3] {
        let [s1, s2, s3] = self.kind.absolute().map_or([0; 3], AbsoluteInvariants::shifts);
        [if self.separator == 0 { s1 } else { s3 }, s2, s3]
    }

    /// The three functions, each times its power of 2, at the theta null point (1 : 2x₁ : 2x₂ : 2x₃). That is given by
    /// the elementary symmetric functions of the x_i if there is a level structure, and else by those of the x_i².
    pub(crate) fn scaled_at<R: Ring>(self, theta_point: &[El<R>; 3]) -> [El<R>; 3] {
        self.combined(match self.kind.absolute() {
            Some(kind) => ModularForms::of_theta_point(theta_point).absolute(kind),
            None => theta::functions(theta_point),
        })
    }

    /// From i1, i2 and i3 to the three functions, all times their powers of 2.
    fn combined<R: Ring>(self, [i1, i2, i3]: [El<R>; 3]) -> [El<R>; 3] {
        let k = self.separator;
        if k == 0 {
            return [i1, i2, i3];
        }
        let [s1, s2, s3] = Self { separator: 0, ..self }.shifts();
        let t = i1 * (1 << (s3 - s1)) + &i2 * (k << (s3 - s2)) + &i3 * (k * k);
        [t, i2, i3]
    }

    /// From the values of the three functions to i1, i2 and i3.
    pub(crate) fn uncombined<R: Ring>(self, [t, i2, i3]: [El<R>; 3]) -> [El<R>; 3] {
        let i1 = t - (&i2 + &i3 * self.separator) * self.separator;
        [i1, i2, i3]
    }

    /// The values at the same surface with the conjugate level structure. Their polynomials are the complex conjugates.
    pub(crate) fn for_conjugate_structure<R: Ring>(self, values: [El<R>; 3]) -> [El<R>; 3] {
        if self.has_level_structure() {
            self.combined(theta::for_conjugate_ideal(self.uncombined(values)))
        } else {
            values
        }
    }

    /// The way back to a curve, over a field of characteristic 0. `None` if a divisor is not known to be a unit.
    pub(crate) fn igusa_clebsch<R: Ring>(self, values: [El<R>; 3]) -> Option<IgusaClebsch<R>> {
        let invariants = self.uncombined(values);
        match self.kind.absolute() {
            Some(kind) => Some(IgusaClebsch::from_absolute(kind, &invariants)),
            None => theta::igusa_clebsch(theta::modular_forms(&invariants)),
        }
    }

    /// The way back to a curve modulo p, from values in Q_p that are right to `accuracy` digits after the point.
    /// The outer `None` means that those are too few, and the inner one that the surface is no Jacobian modulo p.
    pub(crate) fn reduction(
        self,
        values: [El<Q>; 3],
        accuracy: i64,
        p: &Int,
    ) -> Option<Option<IgusaClebsch<PrimeField>>> {
        let invariants = self.uncombined(values);
        match self.kind.absolute() {
            Some(kind) => absolute_reduction(kind, &invariants, accuracy, p),
            None => theta::reduction(&invariants, accuracy, p),
        }
    }
}

fn absolute_reduction(
    kind: AbsoluteInvariants,
    absolute: &[El<Q>; 3],
    accuracy: i64,
    p: &Int,
) -> Option<Option<IgusaClebsch<PrimeField>>> {
    // The way back scales by one of the invariants, whose valuation must be known.
    let [i1, _, i3] = absolute;
    let pivot = if kind == AbsoluteInvariants::Streng { i3 } else { i1 };
    if pivot.is_zero() || pivot.valuation(p).max(0) >= accuracy {
        return None;
    }
    // Scale the weighted point so that I10 is a unit. The surface is a Jacobian if the others are then integral.
    let IgusaClebsch { i2, i4, i6, i10 } = IgusaClebsch::from_absolute(kind, absolute);
    let field = PrimeField::new(p);
    let jacobian = || {
        let excess = usize::try_from(i10.valuation(p)).ok()? / 5;
        let reduced = |i: &El<Q>, weight: usize| field.fraction(&(i / Q.big(&p.pow(excess * weight))).value);
        Some(IgusaClebsch { i2: reduced(&i2, 1)?, i4: reduced(&i4, 2)?, i6: reduced(&i6, 3)?, i10: reduced(&i10, 5)? })
    };
    Some(jacobian())
}
