//! What the two stored forms share: versions, names, and the checks of what the rest of the crate takes for granted.

use crate::classpoly::invariants::derived::FunctionTables;
use crate::classpoly::invariants::{ClassInvariants, Invariants, MAX_SEPARATOR};
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, ProofStatus, Symmetry, polynomial_name};
use crate::cm::{CmField, CoefficientField};
use crate::error::{ErrorKind, Result, bail, ensure, error};
use crate::sys::int::Int;
use crate::sys::pari;

/// The value of `format` in the JSON of class polynomials.
pub(crate) const POLYNOMIALS: &str = "g2cm class polynomials";
/// The value of `format` in the JSON of a curve.
pub(crate) const CURVE: &str = "g2cm curve";

/// The version of the first release. A result is always written in the lowest version that can hold it.
pub(crate) const FIRST_VERSION: usize = 1;
/// The version from which the binary form has four lists of coordinates, and states the degree of each component.
pub(super) const REFLEX_FIELD_VERSION: usize = 2;
/// The version that a curve needs if its field is not F_p with p ≥ 7.
pub(crate) const ANY_FIELD_VERSION: usize = 2;
/// The version from which the binary form states a proof. JSON has a name for that, which earlier releases pass over.
pub(super) const PROOF_VERSION: usize = 3;
/// The version from which each component states its own functions. It serves only for such components.
pub(super) const FUNCTIONS_VERSION: usize = 4;
const LAST_VERSION: usize = FUNCTIONS_VERSION;

/// The names in JSON of the coordinates of a numerator, on the basis 1, w, z, w·z.
pub(crate) const COORDINATES: [&str; 4] = ["u", "v", "s", "t"];

/// The values of `points` in JSON. The binary form stores a position in this table, so a new entry goes at the end.
pub(crate) const SCOPES: [(Components, &str); 3] =
    [(Components::Joined, "all"), (Components::Each, "factored"), (Components::One, "component")];
/// The status that the polynomials had for the writer of a file. The binary form stores a position in this table.
pub(super) const STATUSES: [ProofStatus; 3] = [ProofStatus::Unproved, ProofStatus::Proved, ProofStatus::Claimed];

/// Refuses a version of the formats that this release cannot read.
pub(super) fn check_version(version: &Int) -> Result<()> {
    ensure!(
        version.to_usize().is_some_and(|version| (FIRST_VERSION..=LAST_VERSION).contains(&version)),
        Input,
        "the file has format version {version:.20}, and this g2cm reads up to version {LAST_VERSION}; a later g2cm may read it"
    );
    Ok(())
}

/// Returns the field that a file names by its [D,A,B]. If there is no such field, the error says that the file is
/// wrong.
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
    pub(crate) kind: Invariants,
    pub(crate) separator: i64,
    /// The integer w², or 1 if the polynomials are over Q.
    pub(crate) radicand: Int,
    pub(crate) scope: Components,
    pub(crate) is_integral: bool,
    pub(super) claims_proof: bool,
}

/// Returns the number of polynomials in a component whose functions have these tables. Over Q there is one more than
/// there are functions if any has the factor z.
pub(super) fn polynomial_count(tables: &FunctionTables, is_over_q: bool) -> usize {
    tables.forms.len().saturating_sub(1) + usize::from(is_over_q && tables.times_z.iter().any(|flag| *flag == 1))
}

impl Header {
    /// Checks the header, and returns a result without components, to which those of the file are then added.
    pub(super) fn without_polynomials(self) -> Result<ClassPolynomials> {
        let Self { field, kind, separator, radicand, scope, is_integral, claims_proof } = self;
        ensure!((0..=MAX_SEPARATOR).contains(&separator), Check, "the separator is not between 0 and {MAX_SEPARATOR}");
        let invariants = ClassInvariants { separator, ..ClassInvariants::new(kind, &field)? };
        let coefficients =
            if radicand == 1 { CoefficientField::RATIONALS } else { invariants.coefficient_field(&field) };
        ensure!(
            radicand == *coefficients.radicand() && (invariants.type_count(&field) == 2 || radicand == 1),
            Check,
            "the coefficients are not in the real reflex field of {field}"
        );
        let status = if claims_proof { ProofStatus::Claimed } else { ProofStatus::Unproved };
        Ok(ClassPolynomials { field, invariants, coefficients, scope, is_integral, components: Vec::new(), status })
    }
}

impl ClassPolynomials {
    /// Returns the lowest version of the JSON form that can hold these polynomials.
    pub(crate) fn json_version(&self) -> usize {
        self.invariants.definition().stored_version
    }

    /// Returns the lowest version of the binary form that can hold these polynomials and their status.
    pub(super) fn binary_version(&self) -> usize {
        self.json_version().max(if self.status == ProofStatus::Unproved { FIRST_VERSION } else { PROOF_VERSION })
    }

    /// Checks the shape of a component from a file, and adds it in lowest terms, halved if the result is held so.
    pub(super) fn push_stored(&mut self, mut component: Component) -> Result<()> {
        match (self.invariants.is_derived, component.functions.is_some()) {
            (true, false) => {
                bail!(Check, "{} is not ordinary at 2, so each component must state its functions", self.field)
            }
            (false, true) => bail!(Check, "a component states functions, but these invariants have fixed ones"),
            _ => {}
        }
        let degree = component.degree();
        ensure!(degree > 0, Check, "H1 has the wrong number of coefficients");
        let held = degree - component.symmetry().map_or(0, Symmetry::omitted);
        for (k, f) in component.polynomials.iter_mut().enumerate() {
            let fits = f.len() == held + usize::from(k == 0)
                && f.coordinates.iter().all(|list| list.is_empty() || list.len() == f.len());
            ensure!(fits, Check, "{} has the wrong number of coefficients", polynomial_name(k));
            ensure!(!f.denominator.is_zero(), Check, "{} has the denominator 0", polynomial_name(k));
            *f = std::mem::replace(f, Polynomial::new([Vec::new()], Int::ONE)).in_lowest_terms()?;
        }
        match self.coefficients.degree() {
            1 => ensure!(component.field_degree() == 1, Check, "a polynomial over Q has coefficients with w"),
            2 => ensure!(component.field_degree() <= 2, Check, "a polynomial over Q(w) has coefficients with z"),
            _ => {}
        }

        let h1 = &component.polynomials[0];
        let [leading] = h1.numerator(held)?;
        let is_normalised = if self.is_integral { h1.denominator == 1 } else { leading == h1.denominator };
        ensure!(
            leading.sign() > 0 && h1.coordinates[1..].iter().all(|list| list.bits_at(held) == 0) && is_normalised,
            Check,
            "H1 has the wrong leading coefficient"
        );

        if self.is_halved() && component.symmetry().is_none() {
            let folded = component.clone().folded(&self.coefficients);
            let is_symmetric = *folded.whole() == component.polynomials;
            ensure!(is_symmetric, Check, "the polynomials lack the symmetry of theta class invariants");
            component = folded;
        }
        // The components of one genus stay together.
        let last_of_genus = self.components.iter().rposition(|other| other.functions == component.functions);
        self.components.insert(last_of_genus.map_or(self.components.len(), |last| last + 1), component);
        Ok(())
    }
}
