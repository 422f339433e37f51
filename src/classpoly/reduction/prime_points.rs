//! The CM points over F_p, for a prime p ≥ 7, from the roots of H1 in Z_p.
//!
//! Nearly every root is simple modulo p, and the way back to its curve divides only by units. Then that way is taken in
//! F_p itself, from polynomials that were reduced once for all embeddings. Only the other roots are followed into Q_p.
//! That needs the exact polynomials in memory, and is slower. Without the path in F_p, listing the 816 points of a
//! component of degree 408 modulo a prime of 128 bits takes 1.4 s in place of 1.05 s.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::curves::{CurvesModulo, local_curve};
use super::invariants::Reduction;
use crate::arith::finite::PrimeField;
use crate::arith::padic::local_field::{Local, LocalField};
use crate::arith::padic::roots::ResidueClass;
use crate::arith::poly::multiplicity;
use crate::arith::ring::{El, Ring};
use crate::classpoly::result::{ClassPolynomials, Component, Images, Polynomial, Residues, values_at_root};
use crate::cm::{Embedding, W};
use crate::context::{Context, Random};
use crate::curve::invariants::IgusaClebsch;
use crate::error::{Result, bail};
use crate::sys::finite::modular::{ModularPolynomial, Roots};
use crate::sys::int::Int;

/// The most bits of p-adic precision that are spent on one root.
const MAX_BITS: usize = 1 << 13;

/// The invariants of a CM point modulo p, or `None` if the point does not reduce to a curve.
pub(crate) type Reduced = Option<IgusaClebsch<PrimeField>>;

/// Some CM points over F_p, in an order that a random stream decides.
pub(crate) trait Points {
    /// Finds the roots of H1 modulo p, and returns how many distinct ones there are. `random` decides their order.
    fn start(&mut self, random: Random, context: &Context) -> Result<usize>;

    /// Returns the next point, or `None` after the last. [`Self::start`] must have been called.
    fn next_point(&mut self) -> Result<Option<Reduced>>;
}

/// The points over F_p of one component, under one embedding of its coefficients into Q_p.
pub(crate) struct PointsModulo<'a> {
    polynomials: &'a ClassPolynomials,
    component: &'a Component,
    p: &'a Int,
    embedding: Embedding,
    /// The coordinates of all coefficients modulo p, which the embeddings share. The cell holds `None` if p divides a
    /// denominator.
    residues: Rc<OnceCell<Option<Residues>>>,
    /// The polynomials over F_p. If p divides a denominator, this holds only the primitive multiple of H1.
    modulo_p: Images<PrimeField>,
    /// The way from the values at a root modulo p to its curve.
    curves: CurvesModulo<'a>,
    /// The polynomials over Q_p, by their number of digits.
    over_q_p: HashMap<usize, Images<LocalField>>,
    /// The roots of H1 modulo p that are still to be followed.
    roots: Option<Roots>,
    /// The number of roots of H1 that are not integral at p, as long as they are still to be followed.
    poles: usize,
    /// The points above the latest root modulo p that are still to be returned, the next one last.
    pending: Vec<Reduced>,
}

impl<'a> PointsModulo<'a> {
    /// Returns one source of the points of `component` for each embedding of its coefficients into Q_p.
    pub(crate) fn all(polynomials: &'a ClassPolynomials, component: &'a Component, p: &'a Int) -> Vec<Self> {
        let residues = Rc::new(OnceCell::new());
        let source = |embedding| Self {
            polynomials,
            component,
            p,
            embedding,
            residues: Rc::clone(&residues),
            modulo_p: Vec::new(),
            curves: CurvesModulo::new(polynomials, component, None),
            over_q_p: HashMap::new(),
            roots: None,
            poles: 0,
            pending: Vec::new(),
        };
        polynomials.coefficients.embeddings_at(p).into_iter().map(source).collect()
    }

    /// Returns the numerators of `f` in Z_p modulo p^digits, divided by the power of p that they share, and the
    /// exponent of that power.
    fn primitive_part(&self, f: &Polynomial, digits: usize) -> Result<(Vec<Int>, usize)> {
        f.primitive_at(
            |digits| self.polynomials.coefficients.padic_basis(self.embedding, self.p, digits),
            self.p,
            digits,
        )
    }

    /// Returns the polynomials over F_p, or only the primitive multiple of H1 if p divides a denominator.
    fn images_modulo_p(&self) -> Result<Images<PrimeField>> {
        if self.residues.get().is_none() {
            let _ = self.residues.set(Residues::new(self.component, &self.polynomials.coefficients, self.p)?);
        }
        if let Some(Some(residues)) = self.residues.get() {
            return residues.under(self.embedding);
        }
        self.component.load()?;
        let field = PrimeField::new(self.p);
        let (h1, _) = self.primitive_part(self.component.h1(), 1)?;
        Ok(vec![h1.iter().map(|c| field.big(c)).collect()])
    }

    /// Returns the image of w modulo p^digits, or `None` if the polynomials are over Q.
    fn w(&self, digits: usize) -> Result<Option<Int>> {
        Ok(self.polynomials.coefficients.padic_basis(self.embedding, self.p, digits)?.into_iter().nth(1 << W))
    }

    /// Returns the image of `f` over `field`, which is Q_p. A coefficient that vanishes stays exactly 0.
    fn image(&self, f: &Polynomial, field: &LocalField) -> Result<Vec<Local>> {
        let (numerators, shared) = self.primitive_part(f, field.digits())?;
        let (pole, unit) = f.denominator().remove(self.p);
        let inverse = field.big(&unit).inverse().expect("a denominator is not zero").representative(0);
        let coefficient = |(i, c): (usize, &Int)| match f.bits_at(i) {
            0 => field.int(0),
            _ => field.approximation(&(c * &inverse), shared as i64 - pole as i64, field.digits()),
        };
        Ok(numerators.iter().enumerate().map(coefficient).collect())
    }

    /// Returns the curve at a `root` of H1 modulo p, or `None` if the polynomials over F_p do not determine it.
    fn curve_modulo_p(&mut self, root: &El<PrimeField>) -> Option<IgusaClebsch<PrimeField>> {
        let values = values_at_root(&self.modulo_p, root)?;
        // Where all absolute invariants vanish, the way back returns y² = x⁵ − 1. That is right only over Q_p.
        if values.len() < self.component.polynomials.len() || values.iter().all(El::is_zero) {
            return None;
        }
        self.curves.prepare(&values);
        self.curves.curve(values)
    }

    /// Returns the points of all roots of H1 in Z_p that reduce to `residue`.
    fn points_above(&mut self, residue: &Int) -> Result<Vec<Reduced>> {
        let root = PrimeField::new(self.p).big(residue);
        if let Some(curve) = self.curve_modulo_p(&root) {
            return Ok(vec![Some(curve)]);
        }
        self.points_over_q_p(Some(residue), multiplicity(self.modulo_p[0].clone(), &root))
    }

    /// Returns the points of the roots of H1 in Q_p that reduce to `residue`, or without a residue of those that are
    /// not integral. `multiplicity` is the number of such roots in the algebraic closure.
    fn points_over_q_p(&mut self, residue: Option<&Int>, multiplicity: usize) -> Result<Vec<Reduced>> {
        let p = self.p;
        self.component.load()?;
        for digits in (0..).map(|k| 1 << k).take_while(|digits| digits * p.bits() <= MAX_BITS) {
            if !self.over_q_p.contains_key(&digits) {
                let field = LocalField::q_p(p, digits);
                let images = self.component.whole().iter().map(|f| self.image(f, &field)).collect::<Result<_>>()?;
                self.over_q_p.insert(digits, images);
            }
            let images = &self.over_q_p[&digits];
            let w = self.w(digits)?.map(|w| images[0][0].ring.approximation(&w, 0, digits));
            // The inverses of the roots that are not integral are the roots near 0 of the reversed polynomial.
            let reversed: Vec<Local> = images[0].iter().rev().filter(|_| residue.is_none()).cloned().collect();
            let h1 = if residue.is_some() { &images[0] } else { &reversed };
            let point = |class: &ResidueClass| {
                let root = if residue.is_some() { class.root(h1)? } else { class.root(h1)?.inverse()? };
                let values = values_at_root(images, &root)?;
                let curve = local_curve(self.polynomials, self.component, values, w.as_ref())?;
                let reduced = Reduction::of(&curve.to_array(), IgusaClebsch::<LocalField>::WEIGHTS)?.curve();
                Some(reduced.map(|invariants| IgusaClebsch::new(invariants.map(|i| i.lift().coefficient(0)))))
            };
            let digit = h1[0].ring.residue_field().big(residue.unwrap_or(&Int::ZERO));
            let class = ResidueClass::modulo_uniformiser(digit, multiplicity);
            if let Some(points) = class.isolate_roots(h1)?.and_then(|classes| classes.iter().map(point).collect()) {
                return Ok(points);
            }
        }
        let residue = residue.map_or("infinity".into(), Int::to_string);
        bail!(
            Check,
            "the polynomials do not determine a curve at the root {residue} modulo {p}: H1 has a repeated root, or these invariants vanish there"
        )
    }
}

impl Points for PointsModulo<'_> {
    fn start(&mut self, random: Random, context: &Context) -> Result<usize> {
        self.modulo_p = self.images_modulo_p()?;
        let w = self.w(1)?.map(|w| PrimeField::new(self.p).big(&w));
        self.curves = CurvesModulo::new(self.polynomials, self.component, w);
        let h1: Vec<Int> = self.modulo_p[0].iter().map(|c| c.value.clone()).collect();
        // Only a derived function can have a pole at a Jacobian.
        self.poles = self.component.derived().map_or(0, |_| h1.iter().rev().take_while(|c| c.is_zero()).count());
        Ok(self.roots.insert(ModularPolynomial::new(&h1, self.p).roots(random, context)?).total)
    }

    fn next_point(&mut self) -> Result<Option<Reduced>> {
        while self.pending.is_empty() {
            self.pending = match self.roots.as_mut().map(Roots::next_root).transpose()?.flatten() {
                Some(residue) => self.points_above(&residue)?,
                None => match std::mem::take(&mut self.poles) {
                    0 => return Ok(None),
                    poles => self.points_over_q_p(None, poles)?,
                },
            };
        }
        Ok(self.pending.pop())
    }
}
