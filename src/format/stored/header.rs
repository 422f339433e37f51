//! What the two stored forms share: versions, names, and the checks of what the rest of the crate takes for granted.

use crate::classpoly::invariants::{ClassInvariants, Invariants, MAX_SEPARATOR};
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, ProofStatus, Symmetry};
use crate::cm::{CmField, CoefficientField};
use crate::error::{ErrorKind, Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::pari;

pub(crate) const POLYNOMIALS: &str = "g2cm class polynomials";
pub(crate) const CURVE: &str = "g2cm curve";

/// A result is written in the lowest version that can hold it.
pub(crate) const FIRST_VERSION: usize = 1;
pub(super) const THETA_VERSION: usize = 2;
/// A curve over any field but F_p with p ≥ 7.
pub(crate) const ANY_FIELD_VERSION: usize = 2;
/// Only the binary form needs it. JSON has a new name for a proof, which earlier releases pass over.
pub(super) const PROOF_VERSION: usize = 3;
const LAST_VERSION: usize = PROOF_VERSION;

pub(crate) const NAMES: [&str; 3] = ["H1", "H2hat", "H3hat"];

/// The binary form stores positions in these tables, so new entries go at the end.
pub(super) const INVARIANTS: [(Invariants, &str); 3] = [
    (Invariants::Streng, Invariants::Streng.name()),
    (Invariants::Igusa, Invariants::Igusa.name()),
    (Invariants::Theta, Invariants::Theta.name()),
];
pub(crate) const SCOPES: [(Components, &str); 3] =
    [(Components::Joined, "all"), (Components::Each, "factored"), (Components::One, "component")];
/// The status that the polynomials had for the writer of the file.
pub(super) const STATUSES: [ProofStatus; 3] = [ProofStatus::Unproved, ProofStatus::Proved, ProofStatus::Claimed];

pub(super) fn check_version(version: &Int) -> Result<()> {
    ensure!(
        version.to_usize().is_some_and(|version| (FIRST_VERSION..=LAST_VERSION).contains(&version)),
        Input,
        "the file has format version {version:.20}, and this g2cm reads up to version {LAST_VERSION}; a later g2cm may read it"
    );
    Ok(())
}

/// The field that a file names. If there is no such field, the file is wrong.
pub(crate) fn stated_field(dab: &[Int]) -> Result<CmField> {
    ensure!(
        dab.len() == 3 && dab.iter().all(|n| n.bits() <= 256),
        Check,
        "the field of the file is not of the form [D,A,B]"
    );
    let field = pari::vector(dab).parse::<CmField>();
    field.map_err(|cause| {
        if cause.kind() == ErrorKind::Input { error!(Check, "the field of the file is wrong: {cause}") } else { cause }
    })
}

/// What a file says of its class polynomials.
pub(crate) struct Header {
    pub(crate) field: CmField,
    pub(crate) invariants: ClassInvariants,
    /// w², or 1 over Q.
    pub(crate) radicand: Int,
    pub(crate) scope: Components,
    pub(crate) is_integral: bool,
    pub(super) claims_proof: bool,
}

impl Header {
    pub(super) fn without_polynomials(self) -> Result<ClassPolynomials> {
        let Self { field, invariants, radicand, scope, is_integral, claims_proof } = self;
        ensure!(
            (0..=MAX_SEPARATOR).contains(&invariants.separator),
            Check,
            "the separator is not between 0 and {MAX_SEPARATOR}"
        );
        ensure!(
            !invariants.has_level_structure() || field.is_ordinary_at_two()?,
            Check,
            "{field} is not ordinary at 2, so it has no theta class invariants"
        );
        let coefficients =
            if radicand == 1 { CoefficientField::RATIONALS } else { invariants.coefficient_field(&field) };
        ensure!(
            radicand == coefficients.radicand && !(field.is_cyclic() && coefficients.degree() == 2),
            Check,
            "the coefficients are not in the real reflex field of {field}"
        );
        let status = if claims_proof { ProofStatus::Claimed } else { ProofStatus::Unproved };
        Ok(ClassPolynomials { field, invariants, coefficients, scope, is_integral, components: Vec::new(), status })
    }
}

impl ClassPolynomials {
    pub(crate) fn json_version(&self) -> usize {
        if self.invariants.has_level_structure() { THETA_VERSION } else { FIRST_VERSION }
    }

    pub(super) fn binary_version(&self) -> usize {
        if self.status == ProofStatus::Unproved { self.json_version() } else { PROOF_VERSION }
    }

    /// Adds a component from a file, in the form in which it is held.
    pub(super) fn push_stored(&mut self, mut component: Component) -> Result<()> {
        let degree = component.degree();
        ensure!(degree > 0, Check, "H1 has the wrong number of coefficients");
        let held = degree - component.symmetry().map_or(0, Symmetry::omitted);
        for (k, f) in component.polynomials.iter_mut().enumerate() {
            let fits = f.len() == held + usize::from(k == 0)
                && f.coordinates().iter().all(|list| list.is_empty() || list.len() == f.len());
            ensure!(fits, Check, "{} has the wrong number of coefficients", NAMES[k]);
            ensure!(!f.denominator.is_zero(), Check, "{} has the denominator 0", NAMES[k]);
            *f = std::mem::replace(f, Polynomial::new(Vec::new(), Vec::new(), Int::ONE)).in_lowest_terms()?;
        }
        match self.coefficients.degree() {
            1 => ensure!(component.field_degree() == 1, Check, "a polynomial over Q has coefficients with w"),
            2 => ensure!(component.field_degree() <= 2, Check, "a polynomial over Q(w) has coefficients with z"),
            _ => {}
        }

        let h1 = &component.polynomials[0];
        let [leading, others @ ..] = h1.numerator(held)?;
        let is_normalised = if self.is_integral { h1.denominator == 1 } else { leading == h1.denominator };
        ensure!(
            leading.sign() > 0 && others.iter().all(Int::is_zero) && is_normalised,
            Check,
            "H1 has the wrong leading coefficient"
        );

        if self.is_halved() && component.symmetry().is_none() {
            let folded = component.clone().folded(&self.coefficients);
            let is_symmetric = *folded.whole() == component.polynomials;
            ensure!(is_symmetric, Check, "the polynomials lack the symmetry of theta class invariants");
            component = folded;
        }
        self.components.push(component);
        Ok(())
    }
}
