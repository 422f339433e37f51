//! The integral roots of a squarefree polynomial over a [`LocalField`], also where they meet modulo ϖ.
//!
//! Derived here, from the Newton polygon. For a residue class c + ϖ^k·O, divide f(c + ϖ^k·y) by the power of ϖ that its
//! coefficients share, and reduce it modulo ϖ. The roots of this residual polynomial, with their multiplicities, are
//! the next digits of the roots of f in the class, over the algebraic closure. So a simple root in F_q belongs to one
//! root in the field itself, by Hensel's lemma. A multiple root gives a smaller class, to be treated in the same way.
//!
//! The digits do not depend on the precision. So the search can stop when that is too low, and go on with more.
//!
//! A polynomial is the list of its coefficients, from the constant term.

use super::local_field::{Local, LocalField, ResidueField};
use crate::arith::poly::{Poly, multiplicity};
use crate::arith::ring::{El, Ring};
use crate::context::{Random, fixed_random};
use crate::error::Result;
use crate::sys::finite::modular::extension::ExtensionRoots;

/// A residue class modulo ϖ^k, in which roots of a polynomial f are sought.
#[derive(Clone)]
pub(crate) struct ResidueClass {
    /// The k lowest digits in base ϖ, which all elements of the class share.
    digits: Vec<El<ResidueField>>,
    /// How many roots of f, over the algebraic closure, are congruent to the centre modulo more than ϖ^(k−1).
    /// If k is 0, this is the degree of f.
    roots: usize,
}

/// A residue class, with the roots of its residual polynomial that are still to be followed.
struct Branch {
    class: ResidueClass,
    residual: Poly<ResidueField>,
    next_digits: ExtensionRoots,
    /// The random numbers that split the residual polynomial, unless the search has its own.
    random: Random,
}

/// What one call of [`RootSearch::advance`] has found.
pub(crate) enum Step {
    /// This residue class holds exactly one root, which is nearer to its centre than all others.
    Isolated(ResidueClass),
    /// The search can go on only with more digits of the polynomial.
    NeedsDigits,
    /// No root is left.
    Done,
}

/// A search for the roots of one polynomial, depth first.
pub(crate) struct RootSearch {
    branches: Vec<Branch>,
    /// The residue class to be looked into next.
    pending: Option<ResidueClass>,
    /// The random numbers that all branches draw from. If it is `None`, each starts anew from a fixed seed.
    random: Option<Random>,
}

impl ResidueClass {
    /// Returns the whole ring of integers, as the class for a polynomial of this `degree`.
    pub(crate) fn whole_ring(degree: usize) -> Self {
        Self { digits: Vec::new(), roots: degree }
    }

    /// Returns the class modulo ϖ of a `residue` at which the primitive multiple of f has a root of this multiplicity.
    pub(crate) fn modulo_uniformiser(residue: El<ResidueField>, multiplicity: usize) -> Self {
        Self { digits: vec![residue], roots: multiplicity }
    }

    /// Returns the element of the class whose further digits are all 0.
    pub(super) fn centre(&self, field: &LocalField) -> Local {
        let uniformiser = field.uniformiser_power(1);
        self.digits.iter().rev().fold(field.int(0), |sum, digit| sum * &uniformiser + field.lift(digit))
    }

    /// Returns the residual polynomial of `f` on this class, or `None` if `f` has too few digits to determine it.
    fn residual(&self, f: &[Local]) -> Option<Poly<ResidueField>> {
        let field = &f[0].ring;
        let depth = self.digits.len();
        // The centre must have all its digits.
        if depth > field.digits() {
            return None;
        }
        let radius = field.uniformiser_power(depth as i64);
        // The terms of a degree above the number of roots vanish modulo ϖ.
        let shifted = field.taylor_coefficients(f, &self.centre(field), self.roots + 1);
        let scaled: Vec<Local> = shifted.iter().zip(radius.powers()).map(|(c, power)| c * power).collect();
        let content = scaled.iter().filter_map(Local::valuation).min()?;
        let scale = field.uniformiser_power(-content);
        let residues: Option<Vec<_>> = scaled.iter().map(|c| (c * &scale).residue()).collect();
        Some(Poly::new(field.residue_field(), residues?))
    }

    /// Splits this class into classes that hold one root of `f` each, in an order that depends on `f` alone.
    /// Returns `None` if `f` has too few digits to tell its roots apart.
    pub(crate) fn isolate_roots(self, f: &[Local]) -> Result<Option<Vec<Self>>> {
        let mut search = RootSearch { branches: Vec::new(), pending: Some(self), random: None };
        let mut classes = Vec::new();
        loop {
            match search.advance(f)? {
                Step::Isolated(class) => classes.push(class),
                Step::NeedsDigits => return Ok(None),
                Step::Done => return Ok(Some(classes)),
            }
        }
    }

    /// Returns a ball around the root of `f` that this class isolates, or `None` if `f` has too few digits.
    pub(crate) fn root(&self, f: &[Local]) -> Option<Local> {
        self.root_from(self.centre(&f[0].ring), f)
    }

    /// Returns a ball around the root of `f` that this class isolates, by Newton's method from an element `x` of the
    /// class. Returns `None` if `f` has too few digits.
    ///
    /// Newton's step is f/f′ = 1/Σ 1/(x − root). The nearest root dominates that sum, so the step is as large as the
    /// distance to it, and gets nearer.
    pub(super) fn root_from(&self, mut x: Local, f: &[Local]) -> Option<Local> {
        loop {
            let [value, slope] = <[Local; 2]>::try_from(x.ring.taylor_coefficients(f, &x, 2)).ok()?;
            let step = value * slope.inverse()?;
            let root = &x - &step;
            if step.valuation().is_none() {
                return (step.least_valuation() >= self.digits.len() as i64).then_some(root);
            }
            x = root.centre();
        }
    }
}

impl Branch {
    fn new(class: ResidueClass, residual: Poly<ResidueField>) -> Result<Self> {
        let modulus = residual.base().modulus();
        let next_digits = ExtensionRoots::new(&residual.value, modulus.base().modulus(), &modulus.value)?;
        Ok(Self { class, residual, next_digits, random: fixed_random() })
    }

    /// Returns the class with one digit more that the next root of the residual polynomial gives, or `None` after the
    /// last. The order is decided by `random`, or without it by the branch's own random numbers.
    fn next_class(&mut self, random: Option<&mut Random>) -> Result<Option<ResidueClass>> {
        let Some(digit) = self.next_digits.next_root(random.unwrap_or(&mut self.random))? else { return Ok(None) };
        let digit = self.residual.base().wrap(digit);
        let roots = multiplicity(self.residual.coefficients().collect(), &digit);
        Ok(Some(ResidueClass { digits: [self.class.digits.clone(), vec![digit]].concat(), roots }))
    }
}

impl RootSearch {
    /// Starts a search for all integral roots of a polynomial of this `degree`, in an order that `random` decides.
    pub(crate) fn new(degree: usize, random: Random) -> Self {
        Self { branches: Vec::new(), pending: Some(ResidueClass::whole_ring(degree)), random: Some(random) }
    }

    /// Goes on until the next root of `f` is isolated. Each call must pass the same polynomial, at any precision.
    pub(crate) fn advance(&mut self, f: &[Local]) -> Result<Step> {
        loop {
            if let Some(class) = self.pending.take_if(|class| class.roots == 1 && !class.digits.is_empty()) {
                return Ok(Step::Isolated(class));
            }
            if let Some(class) = &self.pending {
                let Some(residual) = class.residual(f) else { return Ok(Step::NeedsDigits) };
                self.branches.push(Branch::new(class.clone(), residual)?);
            }
            let Some(branch) = self.branches.last_mut() else { return Ok(Step::Done) };
            self.pending = branch.next_class(self.random.as_mut())?;
            if self.pending.is_none() {
                self.branches.pop();
            }
        }
    }
}

/// Returns the square roots that the field holds of an integral `x` other than 0, in an order that does not depend on
/// the precision. Returns `None` if `x` has too few digits.
pub(crate) fn square_roots(x: &Local) -> Result<Option<Vec<Local>>> {
    let f = [-x, x.ring.int(0), x.ring.int(1)];
    Ok(match RootSearch::new(2, fixed_random()).advance(&f)? {
        Step::Isolated(class) => class.root(&f).map(|root| vec![-&root, root]),
        Step::NeedsDigits => None,
        Step::Done => Some(Vec::new()),
    })
}
