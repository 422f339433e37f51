//! What was checked, and how sure it is.

/// How sure a claim is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certainty {
    /// Proved.
    Proved,
    /// Proved under the generalised Riemann hypothesis.
    ProvedUnderGrh,
    /// It passed tests that a wrong result is very unlikely to pass. This is no proof.
    Checked,
}

/// What a [`Check`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// p or the order of a subgroup is prime.
    Primality,
    /// The curve is smooth, and a point of its Jacobian has the subgroup order.
    Subgroup,
    /// The curve has its Frobenius polynomial, and so its order.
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
    /// What was checked.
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
}

/// The checks that a curve or class polynomials passed. A failed check is an error instead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// What was verified, in words.
    pub summary: String,
    /// How sure the result is as a whole.
    pub certainty: Certainty,
    /// The checks that ran.
    pub checks: Vec<Check>,
    /// What no check covers.
    pub left_out: Vec<String>,
    /// Whether a proof was asked for, and so given.
    pub(crate) is_proof: bool,
}

impl Verification {
    pub(super) fn descriptions(self) -> Vec<String> {
        self.checks.into_iter().map(|check| check.description).collect()
    }
}
