//! The integral roots of a squarefree polynomial over a [`LocalField`], also where they meet modulo ϖ.
//!
//! Derived here, from the Newton polygon. For a disc c + ϖ^k·O, divide f(c + ϖ^k·y) by the power of ϖ that its
//! coefficients share, and reduce it modulo ϖ. The roots of this residual polynomial, with their multiplicities, are the
//! next digits of the roots of f in the disc, over the algebraic closure. So a simple root in F_q belongs to one root
//! in the field itself, by Hensel's lemma. A multiple root gives a smaller disc, to be treated in the same way.
//!
//! The digits do not depend on the precision. So the search can stop when that is too low, and go on with more.

use super::local_field::{LocalField, ResidueField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::{Random, fixed_random};
use crate::error::Result;
use crate::sys::finite::modular::extension::ExtensionRoots;

type Local = El<LocalField>;

/// The integers that start with these digits in base ϖ.
#[derive(Clone)]
pub(crate) struct Disc {
    digits: Vec<El<ResidueField>>,
    /// How many roots, over the algebraic closure, are nearer to the centre than the last digit tells.
    roots: usize,
}

/// A disc, with the roots of its residual polynomial that are still to be followed.
struct Branch {
    disc: Disc,
    residual: Poly<ResidueField>,
    next_digits: ExtensionRoots,
}

pub(crate) enum Step {
    /// A disc that holds one root, and no other is as near.
    Isolated(Disc),
    NeedsDigits,
    Done,
}

/// A search for the roots, depth first.
pub(crate) struct RootSearch {
    branches: Vec<Branch>,
    /// The disc to be looked into next.
    pending: Option<Disc>,
    random: Random,
}

/// The first `count` coefficients of f(x + y), by repeated division. Those of f are from the constant term.
pub(crate) fn taylor_coefficients<R: Ring>(f: &[El<R>], x: &El<R>, count: usize) -> Vec<El<R>> {
    let mut shifted = f.to_vec();
    if !x.is_zero() {
        for lowest in 0..count.min(f.len()) {
            for i in (lowest + 1..f.len()).rev() {
                shifted[i - 1] = &shifted[i - 1] + &shifted[i] * x;
            }
        }
    }
    shifted.resize(count, x.ring.int(0));
    shifted
}

impl Disc {
    fn centre(&self, field: &LocalField) -> Local {
        let uniformiser = field.uniformiser_power(1);
        self.digits.iter().rev().fold(field.int(0), |sum, digit| sum * &uniformiser + field.lift(digit))
    }

    /// `None` if f is not known well enough. The terms of a degree above the number of roots vanish modulo ϖ.
    fn residual(&self, f: &[Local]) -> Option<Poly<ResidueField>> {
        let field = &f[0].ring;
        let depth = self.digits.len();
        // The centre must have all its digits.
        if depth > field.digits() {
            return None;
        }
        let radius = field.uniformiser_power(depth as i64);
        let shifted = taylor_coefficients(f, &self.centre(field), self.roots + 1);
        let scaled: Vec<Local> = shifted.iter().zip(radius.powers()).map(|(c, power)| c * power).collect();
        let content = scaled.iter().filter_map(Local::valuation).min()?;
        let scale = field.uniformiser_power(-content);
        let residues: Option<Vec<_>> = scaled.iter().map(|c| (c * &scale).residue()).collect();
        Some(Poly::new(field.residue_field(), residues?))
    }

    /// A ball around the root of an isolated disc; `None` if f is not known well enough.
    ///
    /// Newton's step is f/f′ = 1/Σ 1/(x − root). The nearest root dominates that sum, so the step is as large as the
    /// distance to it, and gets nearer.
    pub(crate) fn root(&self, f: &[Local]) -> Option<Local> {
        let mut x = self.centre(&f[0].ring);
        loop {
            let [value, slope] = <[Local; 2]>::try_from(taylor_coefficients(f, &x, 2)).ok()?;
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
    fn new(disc: Disc, residual: Poly<ResidueField>) -> Result<Self> {
        let modulus = residual.base().modulus();
        let next_digits = ExtensionRoots::new(&residual.value, modulus.base().modulus(), &modulus.value)?;
        Ok(Self { disc, residual, next_digits })
    }

    fn next_disc(&mut self, random: &mut Random) -> Result<Option<Disc>> {
        let Some(digit) = self.next_digits.next_root(random)? else { return Ok(None) };
        let field = self.residual.base();
        let digit = field.wrap(digit);
        let factor = Poly::variable(field) - Poly::constant(&digit);
        let mut rest = self.residual.clone();
        let mut roots = 0;
        while rest.at(&digit).is_zero() {
            rest = rest.quotient(&factor);
            roots += 1;
        }
        Ok(Some(Disc { digits: [self.disc.digits.clone(), vec![digit]].concat(), roots }))
    }
}

impl RootSearch {
    /// For a polynomial of this degree. The random numbers decide the order of the roots.
    pub(crate) fn new(degree: usize, random: Random) -> Self {
        Self { branches: Vec::new(), pending: Some(Disc { digits: Vec::new(), roots: degree }), random }
    }

    /// Each call takes the same polynomial, at any precision.
    pub(crate) fn advance(&mut self, f: &[Local]) -> Result<Step> {
        loop {
            if let Some(disc) = &self.pending {
                let Some(residual) = disc.residual(f) else { return Ok(Step::NeedsDigits) };
                self.branches.push(Branch::new(disc.clone(), residual)?);
                self.pending = None;
            }
            let Some(branch) = self.branches.last_mut() else { return Ok(Step::Done) };
            match branch.next_disc(&mut self.random)? {
                Some(disc) if disc.roots == 1 => return Ok(Step::Isolated(disc)),
                Some(disc) => self.pending = Some(disc),
                None => drop(self.branches.pop()),
            }
        }
    }
}

/// The square roots that the field holds of an integer other than 0, in an order that does not depend on the precision.
/// `None` if that is too low.
pub(crate) fn square_roots(x: &Local) -> Result<Option<Vec<Local>>> {
    let f = [-x, x.ring.int(0), x.ring.int(1)];
    Ok(match RootSearch::new(2, fixed_random()).advance(&f)? {
        Step::Isolated(disc) => disc.root(&f).map(|root| vec![-&root, root]),
        Step::NeedsDigits => None,
        Step::Done => Some(Vec::new()),
    })
}
