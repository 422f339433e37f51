//! The polynomials that are to be proved, as one monic triple.

use std::borrow::Cow;

use crate::classpoly::result::{ClassPolynomials, Component, polynomial_name};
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

/// The polynomials that are to be proved, as one triple (H1, Ĥ2, Ĥ3) whose coefficients are read as (u + v·w)/Δ, with
/// integers u, v and Δ.
pub(super) struct Candidate<'a> {
    pub(super) triple: Cow<'a, Component>,
    /// The denominator Δ of each polynomial, once all are divided by the leading coefficient of H1.
    pub(super) denominators: Vec<Int>,
    /// The integer w², or 1 if the polynomials are over Q.
    pub(super) radicand: &'a Int,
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
    let [leading, irrational] = h1.numerator(degree)?;
    let is_normalised =
        irrational.is_zero() && if is_integral { leading.sign() > 0 } else { leading == h1.denominator };
    if !is_normalised {
        return Err(Position { polynomial: 0, exponent: degree }.error(""));
    }
    if is_integral {
        let mut content = leading;
        for exponent in 0..degree {
            if content == 1 {
                break;
            }
            let [u, v] = h1.numerator(exponent)?;
            content = content.gcd(&u).gcd(&v);
        }
        ensure!(content == 1 && h1.denominator == 1, Check, "H1 is not integral and primitive");
    }
    Ok(())
}

impl<'a> Candidate<'a> {
    /// Returns the candidate for a result. If that has several triples, they are multiplied out exactly.
    pub(super) fn new(result: &'a ClassPolynomials) -> Result<Self> {
        let triple = match &result.components[..] {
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
        Ok(Self { triple, denominators, radicand: result.coefficients.radicand() })
    }

    pub(super) fn degree(&self) -> usize {
        self.triple.degree()
    }

    /// Returns the integers u and v of the coefficient (u + v·w)/Δ at this position.
    pub(super) fn numerator(&self, position: Position) -> Result<[Int; 2]> {
        self.triple.polynomials[position.polynomial].numerator(position.exponent)
    }

    /// Returns the bits of the larger of u and v in the coefficient (u + v·w)/Δ at this position, without reading these
    /// integers from the disk.
    pub(super) fn bits_at(&self, position: Position) -> usize {
        self.triple.polynomials[position.polynomial].bits_at(position.exponent)
    }
}
