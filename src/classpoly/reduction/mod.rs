//! The CM points modulo a prime p.
//!
//! Roots are found in Z_p and not in F_p. So it does no harm if p divides a denominator, if two roots
//! meet modulo p, or if the invariant that the others are scaled by vanishes modulo p.

pub(crate) mod local_points;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::result::{ClassPolynomials, Component, Residues};
use crate::arith::finite::PrimeField;
use crate::arith::padic::padic_roots::{self, Approximation, derivative, evaluate};
use crate::arith::ring::{El, Q, Ring};
use crate::cm::Embedding;
use crate::context::{Context, Random};
use crate::curve::invariants::IgusaClebsch;
use crate::error::{Result, bail};
use crate::sys::finite::modular::Roots;
use crate::sys::int::Int;

/// The most bits of p-adic precision that are spent on one root.
const MAX_BITS: usize = 1 << 13;

/// The invariants modulo p; `None` if the point does not reduce to a curve.
pub(crate) type Reduced = Option<IgusaClebsch<PrimeField>>;

/// Some CM points over F_p, in an order that a random stream decides.
pub(crate) trait Points {
    /// Finds the roots modulo p, and returns their number.
    fn start(&mut self, random: Random, context: &Context) -> Result<usize>;

    fn next_point(&mut self) -> Result<Option<Reduced>>;
}

/// A polynomial over Q_p, to some digits: p^exponent·numerators/unit.
struct Image {
    numerators: Vec<Int>,
    exponent: i64,
    unit: Int,
}

/// The points of one component, under one embedding of its coefficients into Q_p.
pub(crate) struct PointsModulo<'a> {
    polynomials: &'a ClassPolynomials,
    component: &'a Component,
    p: &'a Int,
    embedding: Embedding,
    /// What the embeddings share: one digit of all coordinates, which nearly always suffices.
    first_digits: Rc<OnceCell<Option<Residues>>>,
    /// H1, Ĥ2 and Ĥ3, by number of digits.
    images: HashMap<usize, [Image; 3]>,
    roots: Option<Roots>,
    pending: Vec<Reduced>,
}

impl<'a> PointsModulo<'a> {
    /// One source of points for each embedding.
    pub(crate) fn all(polynomials: &'a ClassPolynomials, component: &'a Component, p: &'a Int) -> Vec<Self> {
        let first_digits = Rc::new(OnceCell::new());
        let source = |embedding| Self {
            polynomials,
            component,
            p,
            embedding,
            first_digits: Rc::clone(&first_digits),
            images: HashMap::new(),
            roots: None,
            pending: Vec::new(),
        };
        polynomials.coefficients.embeddings_at(p).into_iter().map(source).collect()
    }

    /// The polynomials modulo p, unless p divides a denominator.
    fn images_modulo_p(&self) -> Result<Option<[Image; 3]>> {
        if self.first_digits.get().is_none() {
            let _ = self.first_digits.set(Residues::new(self.component, &self.polynomials.coefficients, self.p)?);
        }
        let Some(Some(residues)) = self.first_digits.get() else { return Ok(None) };
        let image = |f: Vec<_>| {
            let numerators = f.into_iter().map(|c: El<PrimeField>| c.value).collect();
            Image { numerators, exponent: 0, unit: Int::ONE }
        };
        Ok(Some({
            let images = residues.under(self.embedding)?;
            [0, 1, 2].map(|k| image(images[k].clone()))
        }))
    }

    fn images_in_z_p(&self, digits: usize) -> Result<[Image; 3]> {
        self.component.load()?;
        let generators = |digits| self.polynomials.coefficients.padic_basis(self.embedding, self.p, digits);
        let [h1, h2_hat, h3_hat] = [0, 1, 2].map(|k| &self.component.whole()[k]).map(|f| -> Result<Image> {
            let (numerators, shared) = f.primitive_at(generators, self.p, digits)?;
            let (pole, unit) = f.denominator.remove(self.p);
            Ok(Image { numerators, exponent: shared as i64 - pole as i64, unit: unit.modulo(&self.p.pow(digits)) })
        });
        Ok([h1?, h2_hat?, h3_hat?])
    }

    fn images(&mut self, digits: usize) -> Result<&[Image; 3]> {
        if !self.images.contains_key(&digits) {
            let quick = if digits == 1 { self.images_modulo_p()? } else { None };
            let images = quick.map_or_else(|| self.images_in_z_p(digits), Ok)?;
            self.images.insert(digits, images);
        }
        Ok(&self.images[&digits])
    }

    fn points_above(&mut self, residue: &Int) -> Result<Vec<Reduced>> {
        let p = self.p;
        for digits in (0..).map(|k| 1 << k).take_while(|digits| digits * p.bits() <= MAX_BITS) {
            let roots = padic_roots::roots_above(&self.images(digits)?[0].numerators, residue, p, digits)?;
            if let Some(points) = roots.and_then(|roots| roots.iter().map(|root| self.point(root, digits)).collect()) {
                return Ok(points);
            }
        }
        bail!(
            Check,
            "the polynomials do not determine a curve at the root {residue} modulo {p}: H1 has a repeated root, or these invariants vanish there"
        )
    }

    /// Whether the component is the one point at which all three absolute invariants vanish: y² = x⁵ − 1.
    fn is_origin(&self) -> bool {
        self.polynomials.invariants.kind.absolute().is_some()
            && self.component.degree() == 1
            && self.component.polynomials.iter().all(|f| f.bits_at(0) == 0)
    }

    /// `None` if the root is not precise enough.
    fn point(&self, root: &Approximation, digits: usize) -> Option<Reduced> {
        let p = self.p;
        if self.is_origin() {
            let field = PrimeField::new(p);
            return Some(Some(IgusaClebsch {
                i2: field.int(0),
                i4: field.int(0),
                i6: field.int(0),
                i10: field.int(1),
            }));
        }
        let [h1, hats @ ..] = &self.images[&digits];
        let known = root.digits.min(digits);
        let at_root = |f: &[Int]| Q.big(&evaluate(f, &root.value, &p.pow(known)));
        let slope = Some(at_root(&derivative(&h1.numerators))).filter(|slope| !slope.is_zero())?;

        // ik = Ĥk/H1′ is the value of the numerators of Ĥk, times this ratio.
        let scale = |f: &Image| {
            let power = Q.big(&p.pow(f.exponent.unsigned_abs() as usize));
            (if f.exponent < 0 { Q.int(1) / power } else { power }) / Q.big(&f.unit)
        };
        let ratios = hats.each_ref().map(|hat| scale(hat) / scale(h1) / &slope);
        let lost = ratios.iter().map(|ratio| slope.valuation(p) - ratio.valuation(p)).fold(0, i64::max);
        let [i2, i3] = [0, 1].map(|k| at_root(&hats[k].numerators) * &ratios[k]);
        self.polynomials.invariants.reduction(vec![Q.big(&root.value), i2, i3], known as i64 - lost, p)
    }
}

impl Points for PointsModulo<'_> {
    fn start(&mut self, random: Random, context: &Context) -> Result<usize> {
        let p = self.p;
        self.roots = padic_roots::residue_roots(&self.images(1)?[0].numerators, p, random, context)?;
        Ok(self.roots.as_ref().map_or(0, |roots| roots.total))
    }

    /// The point of the next root in Z_p.
    fn next_point(&mut self) -> Result<Option<Reduced>> {
        while self.pending.is_empty() {
            let Some(residue) = self.roots.as_mut().map(Roots::next_root).transpose()?.flatten() else {
                return Ok(None);
            };
            self.pending = self.points_above(&residue)?;
        }
        Ok(self.pending.pop())
    }
}
