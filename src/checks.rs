//! The record of the checks that a result has passed: what each one claims, and how sure it makes that claim.

/// How sure a claim is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// The claim is proved, without any hypothesis.
    Proved,
    /// The claim is proved under the generalised Riemann hypothesis.
    ProvedUnderGrh,
    /// The claim passed tests that a wrong result is very unlikely to pass. This is no proof.
    Checked,
}

/// What a [`Check`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The characteristic p, or the order of a subgroup, is prime.
    Primality,
    /// The curve is smooth, and a point of its Jacobian has the subgroup order.
    Subgroup,
    /// The curve has the stated Frobenius polynomial, and so its Jacobian has the stated order.
    Frobenius,
    /// Frobenius generates the CM field.
    Field,
    /// Class polynomials have the degree that the class groups predict, and distinct roots.
    Degree,
    /// Modulo a prime, the roots of class polynomials give curves with the predicted Frobenius polynomial.
    Roots,
    /// The denominators of class polynomials obey the bound of Goren and Lauter.
    Denominators,
    /// The endomorphism ring is, or is not, maximal.
    Maximality,
    /// Class polynomials, or components of them, are exactly those of their field.
    Polynomials,
}

/// One check that a result went through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The kind of statement that was checked.
    pub claim: Claim,
    /// How sure the check makes its claim.
    pub certainty: Certainty,
    /// The check in words, with its numbers. The wording may change.
    pub description: String,
}

impl Check {
    pub(crate) fn new(claim: Claim, certainty: Certainty, description: impl Into<String>) -> Self {
        Self { claim, certainty, description: description.into() }
    }

    /// Returns a check that proves its claim.
    pub(crate) fn proved(claim: Claim, description: impl Into<String>) -> Self {
        Self::new(claim, Certainty::Proved, description)
    }
}

/// The checks that a curve or class polynomials passed. A failed check is an error instead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// A line that names what was verified, and says whether it was proved or only checked.
    pub summary: String,
    /// How sure the result is as a whole.
    pub certainty: Certainty,
    /// The checks that ran.
    pub checks: Vec<Check>,
    /// The things that no check covers, each in words.
    pub left_out: Vec<String>,
    /// Whether the caller asked for a proof. If so it was given, since a proof that fails is an error.
    pub(crate) is_proof: bool,
}
