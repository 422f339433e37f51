//! The fixed sentences that say how sure class polynomials are. No text of a file goes into them.

use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, ProofStatus};

impl ClassPolynomials {
    /// Returns the statement that a proof of these polynomials shows.
    pub(crate) fn statement(&self) -> String {
        let subject = match self.scope {
            Components::Joined if self.invariants.is_derived => "H1 and the Hecke forms are exactly",
            Components::Joined => "H1, H2hat and H3hat are exactly",
            Components::Each => "the triples are exactly the irreducible components of",
            Components::One => "each triple is an irreducible component of",
        };
        let types = if self.w_squared().is_some() { "one CM type" } else { "all CM types" };
        format!("{subject} the class polynomials of all points with CM by the maximal order, of {types}")
    }

    /// Returns whether a component is marked as that of a given curve. No proof covers the mark.
    pub(crate) fn marks_a_curve(&self) -> bool {
        self.components.iter().any(|component| component.has_curve)
    }

    /// Returns the sentence that says whether the polynomials are checked, claimed to be proved, or proved.
    pub(crate) fn certainty(&self) -> String {
        match self.status {
            ProofStatus::Unproved => "checked, not proved; the degree assumes GRH".into(),
            ProofStatus::Claimed => {
                "read from a file that claims a proof, which was not checked; verify can prove it again".into()
            }
            ProofStatus::Proved => {
                let exception = if self.marks_a_curve() { "; the place of the given curve is not proved" } else { "" };
                format!("proved, without GRH: {}{exception}", self.statement())
            }
        }
    }
}
