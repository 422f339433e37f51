//! The CM points over any finite field F_q, of p-rank 1 or 2.
//!
//! Derived here. Let a Jacobian over F_q have CM by the maximal order. With that action and its CM type, it lifts to the
//! compositum E of Q_q and the completion of the reflex field [Shimura 1998]. If it is ordinary, the primes above p
//! decide the type, so this completion is Q_p. If it has p-rank 1, the completion is Q_p(w), of degree 2. So E is Q_q,
//! or Q_q(w) if w ramifies, and it holds the coefficients and the roots of the class polynomials.
//!
//! The roots are found in E, and Igusa's J2, …, J10 are formed and scaled there, before they are reduced. So it does no
//! harm if p divides a denominator, if roots meet, or if the three invariants say nothing modulo p. For p-rank 1 they
//! say nothing in the characteristics 2, 3 and 5, where I4 vanishes.

use crate::arith::padic::local_field::{LocalField, ResidueField};
use crate::arith::padic::local_roots::{Disc, RootSearch, Step, square_roots, taylor_coefficients};
use crate::arith::ring::{El, Ring};
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial};
use crate::context::{Context, Random};
use crate::curve::invariants::Igusa;
use crate::error::{Result, ensure};

type Local = El<LocalField>;

/// The bits of precision that are always allowed. Large polynomials get more.
const SPARE_BITS: usize = 1 << 13;

/// The invariants over F_q; `None` if the point does not reduce to a curve.
pub(crate) type Reduced = Option<Igusa<ResidueField>>;

/// The points of one component, under one embedding of its coefficients into E. The roots of H1 must be distinct.
pub(crate) struct LocalPoints<'a> {
    polynomials: &'a ClassPolynomials,
    component: &'a Component,
    field: LocalField,
    /// The place of the embedding in the list of [`embeddings`].
    embedding: usize,
    /// H1, Ĥ2 and Ĥ3 in E. The variable of H1 is scaled by [`Self::root_scale`].
    images: [Vec<Local>; 3],
    search: RootSearch,
}

/// The images of w and z under each embedding into E, with 0 for one that the coefficients lack. `None` if the
/// precision is too low.
fn embeddings(polynomials: &ClassPolynomials, field: &LocalField) -> Result<Option<Vec<[Local; 2]>>> {
    let Some(radicand) = polynomials.w_squared() else { return Ok(Some(vec![[field.int(0), field.int(0)]])) };
    let Some(roots) = square_roots(&field.big(radicand))? else { return Ok(None) };
    let mut embeddings = Vec::new();
    for w in roots {
        let Some([u, v]) = polynomials.z_squared() else {
            embeddings.push([w, field.int(0)]);
            continue;
        };
        let Some(roots) = square_roots(&(field.big(u) + field.big(v) * &w))? else { return Ok(None) };
        // Complex conjugation changes only the level structure, so one sign of z gives all curves.
        embeddings.extend(roots.into_iter().next().map(|z| [w, z]));
    }
    Ok(Some(embeddings))
}

fn image(f: &Polynomial, [w, z]: &[Local; 2]) -> Result<Vec<Local>> {
    let field = &w.ring;
    let scale = field.int(1) / field.big(f.denominator());
    let coefficient = |i: usize| {
        let [u, v, s, t] = f.numerator(i)?.map(|n| field.big(&n));
        Ok((u + v * w + (s + t * w) * z) * &scale)
    };
    (0..f.len()).map(coefficient).collect()
}

/// The weighted point modulo ϖ, scaled so that J10 is 1 or another unit. The outer `None` means that the digits are too
/// few, and the inner one that the surface is no Jacobian modulo ϖ.
///
/// The reduction is smooth just if each J_2k⁵/J10^k is integral [Igusa 1960]. The scaled J_2k is a fifth root of
/// that, so it vanishes modulo ϖ unless that is a unit. If any is a unit, 5 divides the valuation of J10.
fn reduction(point: &Igusa<LocalField>) -> Option<Reduced> {
    let field = &point.j10.ring;
    let residue_field = field.residue_field();
    let pole = point.j10.valuation()?;
    let mut residues = [0, 0, 0, 0, 1].map(|n| residue_field.int(n));
    for ((j, residue), k) in point.to_array().iter().zip(&mut residues).zip(1..) {
        if j.is_zero() || 5 * j.least_valuation() > k * pole {
            continue;
        }
        if 5 * j.valuation()? < k * pole {
            return Some(None);
        }
        *residue = (j * field.uniformiser_power(-j.least_valuation())).residue()?;
    }
    Some(Some(Igusa::new(residues).normalised()))
}

impl<'a> LocalPoints<'a> {
    /// The points under the embedding with this number, unless there are fewer embeddings.
    pub(crate) fn new(
        polynomials: &'a ClassPolynomials,
        component: &'a Component,
        embedding: usize,
        residue_field: &ResidueField,
        random: Random,
    ) -> Result<Option<Self>> {
        component.load()?;
        let field = LocalField::new(residue_field, &polynomials.field.reflex_radicand(), 1);
        let search = RootSearch::new(component.degree(), random);
        let mut points = Self { polynomials, component, field, embedding, images: Default::default(), search };
        Ok(points.embed()?.then_some(points))
    }

    /// The power of 2 that makes the roots of H1 integral at each Jacobian.
    fn root_scale(&self) -> Local {
        let shift = self.polynomials.invariants.shifts()[0];
        self.field.int(1 << shift)
    }

    /// Finds the images at the present precision, or at the next that serves. Returns whether the embedding exists.
    fn embed(&mut self) -> Result<bool> {
        let Some(embeddings) = embeddings(self.polynomials, &self.field)? else { return self.double_digits() };
        let Some(generators) = embeddings.get(self.embedding) else { return Ok(false) };
        let [h1, h2_hat, h3_hat] = [0, 1, 2].map(|k| image(&self.component.whole()[k], generators));
        let inverse_scale = self.field.int(1) / self.root_scale();
        let scaled = h1?.iter().zip(inverse_scale.powers()).map(|(c, power)| c * power).collect();
        self.images = [scaled, h2_hat?, h3_hat?];
        Ok(true)
    }

    /// The valuations that decide about a root are those of numbers that are not much larger than the coefficients.
    fn double_digits(&mut self) -> Result<bool> {
        let residue_field = self.field.residue_field();
        let p = residue_field.base().modulus();
        let digits = 2 * self.field.digits();
        let height = self.component.whole().iter().map(Polynomial::height).max().unwrap_or(0);
        ensure!(
            digits <= 16 || digits * (p.bits() - 1) <= SPARE_BITS + 8 * height,
            Check,
            "the polynomials do not determine a curve in characteristic {p}: these invariants vanish at a root of H1"
        );
        self.field = LocalField::new(residue_field, &self.polynomials.field.reflex_radicand(), digits);
        self.embed()
    }

    /// `None` if the digits are too few.
    fn point(&self, disc: &Disc) -> Option<Reduced> {
        let [h1, h2_hat, h3_hat] = &self.images;
        let scaled_root = disc.root(h1)?;
        let root = &scaled_root / self.root_scale();
        // ik = Ĥk/H1′.
        let slope = &taylor_coefficients(h1, &scaled_root, 2)[1] * self.root_scale();
        let inverse_slope = slope.inverse()?;
        let [i2, i3] = [h2_hat, h3_hat].map(|hat| &taylor_coefficients(hat, &root, 1)[0] * &inverse_slope);
        reduction(&self.polynomials.invariants.igusa_clebsch(vec![root, i2, i3])?.igusa())
    }

    /// The point of the next root in E.
    pub(crate) fn next_point(&mut self, context: &Context) -> Result<Option<Reduced>> {
        let mut isolated = None;
        loop {
            if isolated.is_none() {
                match self.search.advance(&self.images[0])? {
                    Step::Isolated(disc) => isolated = Some(disc),
                    Step::NeedsDigits => {}
                    Step::Done => return Ok(None),
                }
            }
            if let Some(point) = isolated.as_ref().and_then(|disc| self.point(disc)) {
                return Ok(Some(point));
            }
            context.stage("raising the p-adic precision", 0)?;
            self.double_digits()?;
        }
    }
}
