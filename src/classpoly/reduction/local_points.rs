//! The CM points over any finite field F_q, of p-rank 1 or 2.
//!
//! Derived here. Let a Jacobian over F_q have CM by the maximal order. With that action and its CM type, it lifts to
//! the compositum E of Q_q and the completion of the reflex field [Shimura 1998]. If it is ordinary, the primes above p
//! decide the type, so this completion is Q_p. If it has p-rank 1, the completion is Q_p(w), of degree 2. So E is Q_q,
//! or Q_q(w) if w ramifies, and it holds the coefficients and the roots of the class polynomials.
//!
//! Igusa's J2, …, J10 are formed in E, since they serve in every characteristic. For p-rank 1 the absolute invariants
//! say nothing in the characteristics 2, 3 and 5, where I4 vanishes.

use super::curves::local_curve;
use super::invariants::Reduction;
use crate::arith::padic::local_field::{Local, LocalField, ResidueField};
use crate::arith::padic::roots::{ResidueClass, RootSearch, Step, square_roots};
use crate::arith::ring::Ring;
use crate::classpoly::result::{ClassPolynomials, Component, Images, Polynomial, values_at_root};
use crate::cm::coefficients::{W, Z, element, with_generator};
use crate::context::{Context, Random};
use crate::curve::invariants::Igusa;
use crate::error::{Result, ensure};
use crate::sys::int::Int;

/// The bits of precision that are always allowed. Large polynomials get more.
const SPARE_BITS: usize = 1 << 13;

/// The invariants of a CM point over F_q, or `None` if the point does not reduce to a curve.
pub(crate) type Reduced = Option<Igusa<ResidueField>>;

/// The points over F_q of one component, under one embedding of its coefficients into the p-adic field E that holds
/// them all. The roots of H1 must be distinct.
pub(crate) struct LocalPoints<'a> {
    polynomials: &'a ClassPolynomials,
    component: &'a Component,
    /// The field E, at the present precision.
    field: LocalField,
    /// The place of the embedding in the list of [`embeddings`].
    embedding: usize,
    /// The image of w, unless the polynomials are over Q.
    w: Option<Local>,
    images: Images<LocalField>,
    /// An integer s whose product with the root of H1 is integral at each Jacobian.
    root_scale: Int,
    /// The image of H1(x/s), whose integral roots are sought.
    scaled_h1: Vec<Local>,
    search: RootSearch,
}

/// Returns the image of the basis of the coefficients under each embedding into `field`, up to complex conjugation.
/// Returns `None` if `field` has too few digits.
fn embeddings(polynomials: &ClassPolynomials, field: &LocalField) -> Result<Option<Vec<Vec<Local>>>> {
    let mut bases = vec![vec![field.int(1)]];
    for (generator, square) in polynomials.coefficients.squares.iter().enumerate() {
        for basis in std::mem::take(&mut bases) {
            let Some(roots) = square_roots(&element(square, &basis))? else { return Ok(None) };
            // Complex conjugation changes only the level structure, so one sign of z gives all curves.
            let signs = if generator == Z { 1 } else { 2 };
            bases.extend(roots.iter().take(signs).map(|root| with_generator(&basis, root)));
        }
    }
    Ok(Some(bases))
}

/// Returns a power of p whose product with each root of H1 is integral at all primes above p, by the Newton polygon.
fn power_above_roots(h1: &Polynomial, p: &Int) -> Result<Int> {
    let degree = h1.len() - 1;
    let [leading] = h1.numerator(degree)?;
    let (of_leading, _) = leading.remove(p);
    let mut exponent = 0;
    for i in 0..degree {
        for c in h1.numerator::<4>(i)?.iter().filter(|c| !c.is_zero()) {
            exponent = exponent.max(of_leading.saturating_sub(c.remove(p).0).div_ceil(degree - i));
        }
    }
    Ok(p.pow(exponent))
}

impl<'a> LocalPoints<'a> {
    /// Returns the points of `component` over `residue_field` under the embedding with this number, in an order that
    /// `random` decides. Returns `None` if there are fewer embeddings.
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
        let root_scale = match component.derived() {
            None => Int::power_of_two(polynomials.invariants.shifts()[0]),
            // A derived function may have a pole at a Jacobian.
            Some(_) => power_above_roots(component.h1(), residue_field.base().modulus())?,
        };
        let (images, scaled_h1) = Default::default();
        let mut points =
            Self { polynomials, component, field, embedding, w: None, images, root_scale, scaled_h1, search };
        Ok(points.embed()?.then_some(points))
    }

    /// Embeds the polynomials at the present precision, or at the next that tells the embeddings apart. Returns whether
    /// the embedding exists.
    fn embed(&mut self) -> Result<bool> {
        let Some(embeddings) = embeddings(self.polynomials, &self.field)? else { return self.double_digits() };
        let Some(basis) = embeddings.get(self.embedding) else { return Ok(false) };
        self.w = basis.get(1 << W).cloned();
        self.images = self.component.whole().iter().map(|f| f.image(basis)).collect::<Result<_>>()?;
        let inverse_scale = self.field.int(1) / self.field.big(&self.root_scale);
        self.scaled_h1 = self.images[0].iter().zip(inverse_scale.powers()).map(|(c, power)| c * power).collect();
        Ok(true)
    }

    /// Doubles the precision and embeds the polynomials again. Returns whether the embedding exists.
    ///
    /// Fails once the precision is far above the height of the polynomials: the valuations that decide about a root are
    /// those of numbers that are not much larger than the coefficients.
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

    /// Returns the reduction of the surface at the root that `class` isolates, or `None` if the digits are too few.
    fn reduction(&self, class: &ResidueClass) -> Option<Reduction<5>> {
        let root = class.root(&self.scaled_h1)? / self.field.big(&self.root_scale);
        let curve =
            local_curve(self.polynomials, self.component, values_at_root(&self.images, &root)?, self.w.as_ref())?;
        Reduction::of(&curve.igusa().to_array(), Igusa::<LocalField>::WEIGHTS)
    }

    /// Returns the point of the next root of H1 in E, or `None` after the last.
    pub(crate) fn next_point(&mut self, context: &Context) -> Result<Option<Reduced>> {
        let mut isolated = None;
        loop {
            if isolated.is_none() {
                match self.search.advance(&self.scaled_h1)? {
                    Step::Isolated(class) => isolated = Some(class),
                    Step::NeedsDigits => {}
                    Step::Done => return Ok(None),
                }
            }
            if let Some(reduction) = isolated.as_ref().and_then(|class| self.reduction(class)) {
                return Ok(Some(reduction.curve().map(|invariants| Igusa::new(invariants).normalised())));
            }
            context.stage("raising the p-adic precision", 0)?;
            self.double_digits()?;
        }
    }
}
