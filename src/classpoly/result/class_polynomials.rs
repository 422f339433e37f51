//! The class polynomials of a field, in the normalisation of docs/conventions.md.

use super::component::Component;
use super::orientation::oriented;
use super::residues::split_primes;
use super::status::ProofStatus;
use crate::arith::smooth::factor_smooth;
use crate::classpoly::invariants::{ClassInvariants, Invariants};
use crate::classpoly::job::Components;
use crate::cm::{CmField, CoefficientField};
use crate::error::{Result, ensure};
use crate::sys::finite::modular::ModularPolynomial;
use crate::sys::int::Int;
use crate::sys::zpoly;

/// The Igusa class polynomials of a CM field.
///
/// By default they are checked, not proved: each coefficient was confirmed by at least 128 spare bits, the
/// denominators are smooth, and the degree is the one that the class numbers predict.
///
/// [`prove`](crate::ClassPolynomialsBuilder::prove) has them proved as they are computed, and [`proof`](Self::proof)
/// proves them later. The proof is that of docs/proof.md, and does not assume GRH. It speaks of the class polynomials
/// of all points with CM by the maximal order: over Q(w) those of one CM type, and over Q those of all.
///
/// | [`points`](Self::points) | what is proved |
/// |---|---|
/// | [`Joined`](Components::Joined) | H1, Ĥ2 and Ĥ3 are exactly these polynomials |
/// | [`Each`](Components::Each) | the triples are exactly their irreducible components |
/// | [`One`](Components::One) | each triple is an irreducible component of them |
///
/// It does not show which component is the first, or which holds a given curve.
/// `==` ignores the [`proof_status`](Self::proof_status).
///
/// ```
/// use g2cm::{ClassPolynomials, CmField, Context};
///
/// let polynomials = ClassPolynomials::of_field(&CmField::new(13, 41)?).compute(&Context::new())?;
/// let over_q = polynomials.over_rationals();
/// let h1 = over_q.components()[0].h1();
/// assert_eq!(h1.rational_numerators(), [13020304500, -3669057, 256]);
/// assert_eq!(*h1.denominator(), 256);
/// # Ok::<(), g2cm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ClassPolynomials {
    pub(crate) field: CmField,
    pub(crate) invariants: ClassInvariants,
    pub(crate) coefficients: CoefficientField,
    pub(crate) scope: Components,
    pub(crate) is_integral: bool,
    pub(crate) components: Vec<Component>,
    pub(crate) status: ProofStatus,
}

impl PartialEq for ClassPolynomials {
    fn eq(&self, other: &Self) -> bool {
        let Self { field, invariants, coefficients, scope, is_integral, components, status: _ } = self;
        *field == other.field
            && *invariants == other.invariants
            && *coefficients == other.coefficients
            && *scope == other.scope
            && *is_integral == other.is_integral
            && *components == other.components
    }
}

impl Eq for ClassPolynomials {}

impl ClassPolynomials {
    /// Returns the result that has these components, after choosing among their conjugates and sorting them.
    pub(crate) fn new(
        field: &CmField,
        invariants: ClassInvariants,
        coefficients: CoefficientField,
        components: Vec<Component>,
        scope: Components,
    ) -> Result<Self> {
        // The way back from derived functions needs the sign of w, which is positive at the points of CM type 0.
        let components =
            if invariants.is_derived { components } else { oriented(components, &coefficients, field.is_cyclic())? };
        let mut result = Self {
            field: field.clone(),
            invariants,
            coefficients,
            scope,
            is_integral: false,
            components,
            status: ProofStatus::Unproved,
        };
        if result.is_halved() {
            result.components = result.components.into_iter().map(|c| c.folded(&result.coefficients)).collect();
        }
        Ok(result.sorted())
    }

    /// Returns whether only the upper half of the coefficients is held and stored.
    pub(crate) fn is_halved(&self) -> bool {
        self.invariants.is_symmetric() && self.z_squared().is_some() && !self.is_integral
    }

    /// Puts the components in their fixed order, and drops any that is there twice.
    fn sorted(mut self) -> Self {
        self.components.sort();
        self.components.dedup_by(|a, b| a.polynomials == b.polynomials && a.functions == b.functions);
        self
    }

    /// Returns the CM field.
    pub fn field(&self) -> &CmField {
        &self.field
    }

    /// Returns the invariants that the polynomials describe.
    pub fn invariants(&self) -> Invariants {
        self.invariants.kind
    }

    /// Returns the k for which the roots of H1 are i1 + k·i2 + k²·i3. It is 0 unless two points share their i1.
    pub fn separator(&self) -> i64 {
        self.invariants.separator
    }

    /// Returns the squarefree w² of the real reflex field Q(w), or `None` if the polynomials are over Q.
    pub fn w_squared(&self) -> Option<&Int> {
        Some(self.coefficients.radicand()).filter(|radicand| **radicand != 1)
    }

    /// Returns the integers u and v of z² = u + v·w, if the polynomials are over the reflex field Q(z).
    pub fn z_squared(&self) -> Option<&[Int; 2]> {
        self.coefficients.z_squared()
    }

    /// Brings all coefficients into memory, if some are kept in a file. After that, no other method reads the file.
    pub fn load(&self) -> Result<()> {
        self.components.iter().try_for_each(Component::load)
    }

    /// Returns the triples of polynomials: one for all points, or one for each irreducible component.
    ///
    /// With theta class invariants of a field that is not ordinary at 2, all points may take two sets of polynomials,
    /// each with [its own functions](Component::formulas).
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// Returns the runs of components that have the same functions: one run, or one for each genus of derived
    /// functions.
    pub(crate) fn genera(&self) -> impl Iterator<Item = &[Component]> {
        self.components.chunk_by(|a, b| a.functions == b.functions)
    }

    /// Returns the number of CM points in all components.
    pub fn degree(&self) -> usize {
        self.components.iter().map(Component::degree).sum()
    }

    /// Returns the norm of the polynomials to Q, which holds the points of both CM types. The result must be
    /// [in memory](Self::load).
    ///
    /// A component with a function that has the factor z gets one more Hecke form, which gives z² at each root.
    #[must_use]
    pub fn over_rationals(mut self) -> Self {
        if self.coefficients.degree() == 1 {
            return self;
        }
        if self.is_integral {
            let monic = |c: &Component| c.scaled(&c.h1().denominator, &c.h1().coordinate(0)[c.degree()]);
            self.components = self.components.iter().map(monic).collect();
        }
        for component in &mut self.components {
            component.add_form_of_z_squared(self.field.z_squared(), &self.coefficients);
        }
        while self.coefficients.degree() > 1 {
            self.components = self.components.iter().map(|c| c.norm(&self.coefficients)).collect();
            self.coefficients = self.coefficients.subfield();
        }
        if self.is_integral { self.sorted().integral() } else { self.sorted() }
    }

    /// Multiplies each triple by the denominator of its H1, which makes H1 integral and primitive. The result must be
    /// [in memory](Self::load).
    #[must_use]
    pub fn integral(mut self) -> Self {
        self.components = self.components.iter().map(|c| c.scaled(&c.h1().denominator, &Int::ONE)).collect();
        Self { is_integral: true, ..self }
    }

    /// Returns whether each H1 is integral and primitive. Otherwise each is monic.
    pub fn is_integral(&self) -> bool {
        self.is_integral
    }

    /// Returns which CM points the polynomials hold, and whether they are split into irreducible components.
    pub fn points(&self) -> Components {
        self.scope
    }

    /// Returns whether the polynomials are proved. [`over_rationals`](Self::over_rationals) and
    /// [`integral`](Self::integral) are exact, so they keep the status.
    pub fn proof_status(&self) -> ProofStatus {
        self.status
    }

    /// Returns whether the product of all H1 and their conjugates is squarefree modulo one of three primes. That proves
    /// that no two points share a root, and a squarefree product is squarefree modulo most primes.
    /// Points of different genera may share a root, since they have different functions.
    pub(crate) fn separates_points(&self) -> Result<bool> {
        'genera: for components in self.genera() {
            for p in split_primes(&self.coefficients, 40).take(3) {
                let norm = self.norm_modulo(components, &p)?;
                if norm.map_or(Ok(false), |norm| ModularPolynomial::new(&norm, &p).is_squarefree())? {
                    continue 'genera;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Returns the product of the H1 of some components and their conjugates, modulo a prime that splits completely in
    /// their field. `None` means that the prime divides a denominator.
    fn norm_modulo(&self, components: &[Component], p: &Int) -> Result<Option<Vec<Int>>> {
        let mut norm = vec![Int::ONE];
        for component in components {
            let Some(conjugates) = component.conjugates_of_h1_modulo(&self.coefficients, p)? else { return Ok(None) };
            for h1 in conjugates {
                norm = zpoly::multiply(&norm, &h1).iter().map(|c| c.modulo(p)).collect();
            }
        }
        Ok(Some(norm))
    }

    /// Checks the primes in all denominators against the bound of [Goren–Lauter 2007], and returns the largest.
    ///
    /// The bound holds for the theta class invariants of a field that is ordinary at 2. Their poles are zeros of theta
    /// constants of the surfaces A/A\[𝔞\] and A/A\[𝔞̄\], which have CM by the same order. So at an odd prime of a
    /// denominator, one of those is no Jacobian. Derived functions may have any primes in their denominators, so for
    /// them the result is `None`.
    pub(crate) fn check_denominators(&self) -> Result<Option<u64>> {
        if self.invariants.is_derived {
            return Ok(None);
        }
        let mut common = Int::ONE;
        for component in &self.components {
            common = common.lcm(&component.leading_numerator()?);
            common = component.polynomials.iter().fold(common, |common, f| common.lcm(&f.denominator));
        }
        let bound = self.field.denominator_prime_bound();
        let factors = factor_smooth(&common, bound);
        ensure!(factors.is_some(), Check, "a denominator has a prime factor above the Goren–Lauter bound {bound}");
        Ok(factors.map(|factors| factors.last().map_or(1, |(prime, _)| *prime)))
    }
}
