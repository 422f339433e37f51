//! The polynomials that are to be proved, as one monic triple.

use std::borrow::Cow;

use crate::classpoly::result::{ClassPolynomials, Component, polynomial_name};
use crate::cm::{CoefficientField, Embedding, W};
use crate::error::{Error, Result, ensure, error};
use crate::sys::int::Int;

/// The position of one coefficient in a triple (H1, Ĥ2, Ĥ3).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    /// The index of the polynomial: 0 for H1, 1 for Ĥ2 and 2 for Ĥ3.
    pub(super) polynomial: usize,
    /// The exponent of the power of x that the coefficient belongs to.
    pub(super) exponent: usize,
}

impl Position {
    /// Returns all positions in a triple. H1 comes first, and each polynomial runs from its leading coefficient down.
    pub(super) fn all(triple: &Component) -> Vec<Self> {
        let degree = triple.degree();
        let of_polynomial = |polynomial: usize| {
            (0..degree + usize::from(polynomial == 0)).rev().map(move |exponent| Self { polynomial, exponent })
        };
        (0..triple.polynomials.len()).flat_map(of_polynomial).collect()
    }

    /// Returns the error which says that the coefficient at this position is wrong. `which_triple` follows the name of
    /// the polynomial in the message, and is empty or a phrase such as " of component 2".
    pub(super) fn error(self, which_triple: &str) -> Error {
        error!(
            Check,
            "the coefficient of x^{} in {}{which_triple} is wrong",
            self.exponent,
            polynomial_name(self.polynomial)
        )
    }
}

/// The polynomials that are to be proved, as one triple (H1, Ĥ2, Ĥ3) whose coefficients are read as
/// (u + v·w + (s + t·w)·z)/Δ, with integers u, v, s, t and Δ.
pub(super) struct Candidate<'a> {
    pub(super) triple: Cow<'a, Component>,
    /// The denominator Δ of each polynomial, once all are divided by the leading coefficient of H1.
    pub(super) denominators: Vec<Int>,
    /// The field of the coefficients.
    pub(super) field: &'a CoefficientField,
    /// The embeddings of that field into C under which the polynomials may be those of the points of CM type 0.
    pub(super) embeddings: Vec<Embedding>,
}

/// Checks that a triple has the form that `result` claims: its coefficients lie in the stated field, its lengths agree,
/// and H1 is monic, or in an integral result is primitive with a positive leading coefficient.
pub(super) fn check_shape(triple: &Component, result: &ClassPolynomials) -> Result<()> {
    let is_integral = result.is_integral;
    ensure!(triple.field_degree() <= result.coefficients.degree(), Check, "a coefficient lies outside its field");
    let degree = triple.degree();
    let h1 = &triple.polynomials[0];
    ensure!(
        degree > 0 && triple.polynomials[1..].iter().all(|hat| hat.len() == degree),
        Check,
        "a triple has the wrong lengths"
    );
    let [leading, irrational @ ..] = h1.numerator::<4>(degree)?;
    let is_normalised =
        irrational.iter().all(Int::is_zero) && if is_integral { leading.sign() > 0 } else { leading == h1.denominator };
    if !is_normalised {
        return Err(Position { polynomial: 0, exponent: degree }.error(""));
    }
    if is_integral {
        let mut content = leading;
        for exponent in 0..degree {
            if content == 1 {
                break;
            }
            content = h1.numerator::<4>(exponent)?.iter().fold(content, |content, c| content.gcd(c));
        }
        ensure!(content == 1 && h1.denominator == 1, Check, "H1 is not integral and primitive");
    }
    Ok(())
}

impl<'a> Candidate<'a> {
    /// Returns the candidate for some `components` of a result, which must have the same functions and hold all their
    /// coefficients. If there are several, they are multiplied out exactly.
    pub(super) fn new(result: &'a ClassPolynomials, components: &'a [Component]) -> Result<Self> {
        let triple = match components {
            [] => return Err(error!(Check, "there are no polynomials")),
            [single] => Cow::Borrowed(single),
            several => {
                result.load()?;
                Cow::Owned(Component::join_all(several.to_vec(), &result.coefficients))
            }
        };
        // A product of integral polynomials is integral, so the leading coefficient is an integer.
        let leading = triple.leading_numerator()?.div(&triple.polynomials[0].denominator);
        let denominators = triple.polynomials.iter().map(|f| &f.denominator * &leading).collect();
        let field = &result.coefficients;
        // The two signs of w give different subfields of C for Q(z), unless it is cyclic.
        // Type 0 has the subfield with w > 0, and derived functions are written with w > 0 too.
        let has_any_sign = !result.invariants.is_derived && (field.z_squared().is_none() || result.field.is_cyclic());
        let embeddings = field.embeddings().filter(|embedding| has_any_sign || embedding.sign(W) > 0).collect();
        Ok(Self { triple, denominators, field, embeddings })
    }

    pub(super) fn degree(&self) -> usize {
        self.triple.degree()
    }

    /// Returns the integers u, v, s and t in the numerator of the coefficient at this position.
    pub(super) fn numerator(&self, position: Position) -> Result<[Int; 4]> {
        self.triple.polynomials[position.polynomial].numerator(position.exponent)
    }

    /// Returns the bits of the largest integer in the numerator of the coefficient at this position, without reading
    /// it from the disk.
    pub(super) fn bits_at(&self, position: Position) -> usize {
        self.triple.polynomials[position.polynomial].bits_at(position.exponent)
    }
}
