//! The lattice engine: the component of a given curve, from its lift alone.
//!
//! The polynomials of a *block* of k conjugate points have coefficients in a field of degree n/k over
//! Q(w). A lattice gives the minimal polynomial P of one coefficient y, and modified lattices give each
//! other one as G(y)/P′(y). The other roots of P lie in Z_2 as well, and there the same expressions give
//! the other blocks. Multiplying those 2-adically replaces the resultants, whose coefficients explode.
//!
//! In the plain form a block is a single point, so that P is H1 and the G are Ĥ2 and Ĥ3.
//! The lattices are those of [GHKRW, §7.1 and §7.3], and the blocks those of its §7.4.

use rayon::prelude::*;

use super::analytic::is_of_first_type;
use super::engine::Cost;
use super::height::{Heights, with_enough_bits};
use super::invariants::Structure;
use super::job::Job;
use super::recognise::Recognise;
use super::result::{Component, Polynomial};
use super::two_adic::{Lifts, component_of_curve};
use crate::arith::lattice::relations::Relations;
use crate::arith::padic::product_tree::Product;
use crate::arith::padic::zp::{all_roots, derivative, evaluate};
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::cm::{CoefficientField, Embedding, W};
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::error::{Result, bail};
use crate::run::budget::Budget;
use crate::run::memo::Memo;
use crate::run::vector::LimbVector;
use crate::sys::{int::Int, matrix::Matrix};

/// Returns what the lattice engine expects a job to take.
pub(super) fn cost(job: &Job, heights: &Heights) -> Result<Cost> {
    let degree = job.field.component_degree()? as f64;
    let height = heights.height(degree);
    let block = if job.single_root { 1.0 } else { job.curves[0].field().degree() as f64 };
    let dimension = 2.0 * (degree / block + 1.0);
    let lattice_seconds = Relations::seconds(dimension as usize, (1.5 * dimension * height) as usize);
    Ok(Cost {
        seconds: block * (3.0 * lattice_seconds + 0.06),
        least_bytes: 12.0 * heights.bytes(degree) + dimension * dimension * height,
        scratch_bytes: 0.0,
        root_bytes: heights.product_bytes(job.degree()? as f64),
    })
}

/// Returns the components that hold the curves of the job, all for one CM type.
pub(super) fn components(job: &Job, context: &Context) -> Result<Vec<Component>> {
    if may_form_one_block(job)? {
        if let Some(component) = Block::new(job, job.curves.clone(), context)?.component(1)? {
            return Ok(vec![component]);
        }
        context.note("the curves are not the orbit of a subgroup; taking them one at a time")?;
    }
    let mut components: Vec<Component> = Vec::new();
    for curve in &job.curves {
        if component_of_curve(curve, &components, &job.field, job.invariants)?.is_some() {
            continue;
        }
        let Some(component) = Block::new(job, vec![curve.clone()], context)?.component(3)? else {
            bail!(
                Check,
                "the lift has no minimal polynomial of degree {} and of the expected height; \
                 the endomorphism ring of the curve is probably not maximal",
                job.field.component_degree()?
            )
        };
        components.push(component);
    }
    if components.len() == 1 || job.field.is_cyclic() {
        return Ok(components);
    }
    // The curves may have both CM types, and a result holds the points of one.
    let of_first_type =
        |c: Component| Ok(if is_of_first_type(&c, job, context)? { c } else { c.under(|f| f.negating(W)) });
    components.into_iter().map(of_first_type).collect()
}

/// Returns whether the Frobenius orbits of all curves of the job should be tried as one block.
/// They form a block if they are the orbit of a subgroup, and then the lattice is smaller.
fn may_form_one_block(job: &Job) -> Result<bool> {
    let first = &job.curves[0];
    let is_like_first =
        |curve: &Moduli| curve.field().modulus() == first.field().modulus() && curve.shape() == first.shape();
    let points = job.curves.len() * first.field().degree();
    Ok(!job.single_root
        && job.curves.len() > 1
        && job.curves.iter().all(is_like_first)
        && job.field.component_degree()?.is_multiple_of(points))
}

/// The lifts of a block of CM points, from which their whole component is computed.
struct Block<'a> {
    job: &'a Job,
    context: &'a Context,
    lifts: Memo<'a, Lifts>,
    coefficients: CoefficientField,
    /// The number of points in the block.
    size: usize,
    /// The number of blocks in the component, which is the degree of P.
    count: usize,
    heights: Heights,
}

/// The coefficients of a block as exact algebraic numbers.
struct ExactBlock {
    /// The monic minimal polynomial P over Q(w) of one coefficient y.
    minimal: Polynomial,
    /// The polynomial G of each coefficient of the block, for which that coefficient is G(y)/P′(y).
    numerators: Vec<Polynomial>,
}

impl<'a> Block<'a> {
    fn new(job: &'a Job, curves: Vec<Moduli>, context: &'a Context) -> Result<Self> {
        let degree = job.field.component_degree()?;
        let size = if job.single_root { 1 } else { curves.len() * curves[0].field().degree() };
        Ok(Self {
            job,
            context,
            lifts: Memo::in_memory(Lifts::new(curves, job.invariants)),
            coefficients: job.coefficient_field(),
            size,
            count: degree / size,
            heights: Heights::new(&job.field, job.invariants)?,
        })
    }

    /// Returns the images in Z_2 of the basis 1, w of the field of the coefficients, to so many bits.
    fn basis(&self, bits: usize) -> Result<Vec<Int>> {
        self.coefficients.padic_basis(Embedding::FIRST, &2.into(), bits)
    }

    /// Returns the numbers to recognise, to so many limbs: the values of the functions if the block is one point, and
    /// the coefficients of its polynomials otherwise.
    fn numbers(&self, limbs: usize) -> Result<Vec<El<Zq>>> {
        if self.job.single_root {
            return self.lifts.functions(0, limbs);
        }
        let product = Product::join_all(self.lifts.all_products(limbs, Structure::Own)?)?;
        let z2 = Zq::z2(limbs);
        let places = (0..self.job.invariants.count(None)).flat_map(|k| (0..self.size).map(move |i| (k, i)));
        places.map(|(k, i)| Ok(z2.big(&product.coefficient(k, i)?))).collect()
    }

    /// Returns the candidate with the number `choice` for the coefficient y. The first is the trace, which has the
    /// least height.
    fn generator(&self, numbers: &[El<Zq>], choice: usize) -> El<Zq> {
        numbers[..self.size].iter().fold(numbers[0].ring.int(0), |sum, x| sum * choice as i64 + x)
    }

    /// Returns the linear relations over Z\[w\] among the numbers that `terms` computes to so many limbs, each as the
    /// polynomial with its coefficients. The precision grows up to `tries` times the expected one.
    fn relations(&self, terms: impl Fn(usize) -> Result<Vec<El<Zq>>>, tries: usize) -> Result<Vec<Polynomial>> {
        let stage = self.context.stage("reducing lattices", 0)?;
        let dimension = 2 * (self.count + 1);
        let columns = if self.job.single_root { self.lifts.source.orbit_length() } else { 1 };
        let coordinates = |x: &El<Zq>| x.coordinates().integers().map(Int::from_limbs).collect::<Vec<_>>();
        let as_polynomial = |relation: &Vec<Int>| {
            Polynomial::new([0, 1].map(|k| relation.iter().skip(k).step_by(2).cloned().collect()), Int::ONE)
        };
        let mut lattice = Relations::among(dimension, Relations::CERTAIN);
        for factor in 1..=tries {
            let limbs =
                (factor * dimension * self.heights.bound(self.size * self.count) * 4 / 3 / columns).div_ceil(64);
            let terms = terms(limbs)?;
            let w = terms[0].ring.big(&self.basis(64 * limbs)?[1 << W]);
            let rows: Vec<Vec<Int>> = terms.iter().flat_map(|x| [coordinates(x), coordinates(&(x * &w))]).collect();
            // A relation comes with its multiple by w.
            let found = lattice.search(&Matrix::from_rows(&rows), 64 * limbs, 2, &stage)?;
            if found.len() >= 2 {
                return Ok(found.iter().map(as_polynomial).collect());
            }
        }
        Ok(Vec::new())
    }

    /// Returns f divided by the leading numerator of g, or `None` if that is zero.
    fn over_leading(&self, f: &Polynomial, g: &Polynomial) -> Option<Polynomial> {
        let [u, v] = g.numerator(g.len() - 1).ok()?;
        let norm = Some(&u * &u - &v * &v * self.coefficients.radicand()).filter(|norm| !norm.is_zero())?;
        Some(f.times(&Polynomial::new([vec![u], vec![-v]], norm), &self.coefficients))
    }

    /// Returns the G for which number k is G(y)/P′(y), or `None` if no relation is found.
    /// The y is the candidate with the number `choice`, and `integral` is an integral multiple of its P.
    fn numerator(&self, k: usize, choice: usize, integral: &Polynomial, tries: usize) -> Result<Option<Polynomial>> {
        let terms = |limbs: usize| {
            let numbers = self.numbers(limbs)?;
            let y = self.generator(&numbers, choice);
            let modulus = Int::power_of_two(64 * limbs);
            let slope = derivative(&integral.numerators_modulo(&self.basis(64 * limbs)?, &modulus)?);
            let slope = slope.iter().rev().fold(y.ring.int(0), |sum, c| sum * &y + y.ring.big(c));
            Ok(y.powers().take(self.count).chain([-slope * &numbers[k]]).collect())
        };
        let relations = self.relations(terms, tries)?;
        let Some(monic) = relations.first().and_then(|relation| self.over_leading(relation, relation)) else {
            return Ok(None);
        };
        let lower_terms = monic.coordinates.iter().map(|list| list.iter().take(self.count).cloned().collect());
        Ok(self.over_leading(&Polynomial::new(lower_terms, monic.denominator.clone()), integral))
    }

    /// Returns the coefficients of the block as exact numbers, or `None` if they are not found.
    fn exact_block(&self, tries: usize) -> Result<Option<ExactBlock>> {
        for choice in 0..self.size.min(4) {
            let powers = |limbs: usize| {
                let y = self.generator(&self.numbers(limbs)?, choice);
                Ok(y.powers().take(self.count + 1).collect())
            };
            // A y of smaller degree has more relations than P and w·P.
            let integral = match &self.relations(powers, tries)?[..] {
                [] => return Ok(None),
                [relation, _] => relation.clone(),
                _ => continue,
            };
            let Some(minimal) = self.over_leading(&integral, &integral) else { continue };
            let wanted = usize::from(self.job.single_root)..self.job.invariants.count(None) * self.size;
            let numerator = |k: usize| self.numerator(k, choice, &integral, tries + 2);
            let numerators: Option<Vec<Polynomial>> = wanted.into_par_iter().map(numerator).collect::<Result<_>>()?;
            return Ok(numerators.map(|numerators| ExactBlock { minimal, numerators }));
        }
        Ok(None)
    }

    /// Returns the polynomials of the block at each root of P in Z_2, to `bits` bits.
    /// `None` means that as many spare bits are too few to find them.
    fn conjugate_blocks(&self, exact: &ExactBlock, bits: usize) -> Result<Option<Vec<Product>>> {
        let two = Int::from(2);
        let slack = bits;
        let digits = bits + 3 * slack;
        let modulus = Int::power_of_two(digits);
        let basis = self.basis(digits)?;

        let (primitive, _) = exact.minimal.primitive_at(|bits| self.basis(bits), &two, digits)?;
        let Some(roots) = all_roots(&primitive, &two, digits)? else { return Ok(None) };
        if roots.len() != self.count || roots.iter().any(|y| y.digits + slack < digits) {
            return Ok(None);
        }

        let minimal_slope = derivative(&exact.minimal.numerators_modulo(&basis, &modulus)?);
        let images: Vec<Vec<Int>> =
            exact.numerators.iter().map(|g| g.numerators_modulo(&basis, &modulus)).collect::<Result<_>>()?;
        // This is G(y)/P′(y), where both have their denominators cleared.
        let quotient = |k: usize, y: &Int, slope: &Int| {
            let dividend = evaluate(&images[k], y, &modulus) * &exact.minimal.denominator;
            let (twos, unit) = (slope * &exact.numerators[k].denominator).remove(&two);
            let inverse = unit.inverse_mod(&modulus).filter(|_| twos <= slack)?;
            Some(((&dividend >> twos) * inverse).to_limbs(bits / 64))
        };
        let block = |y: &Int| {
            let slope = evaluate(&minimal_slope, y, &modulus);
            let coefficients: Vec<Vec<u64>> =
                (0..images.len()).map(|k| quotient(k, y, &slope)).collect::<Option<_>>()?;
            Some(Product::new(coefficients.chunks(self.size).map(|f| LimbVector::from_words(f.concat(), bits / 64))))
        };
        Ok(roots.iter().map(|y| block(&y.value)).collect())
    }

    /// Returns the component that holds the block, or `None` if the lattices find no minimal polynomial.
    fn component(&self, tries: usize) -> Result<Option<Component>> {
        let Some(exact) = self.exact_block(tries)? else { return Ok(None) };
        if self.job.single_root {
            let polynomials = [vec![exact.minimal], exact.numerators].concat();
            return Component::new(polynomials).unscaled(&self.job.invariants.shifts()).map(Some);
        }
        let attempt = |bits| match self.conjugate_blocks(&exact, bits)? {
            Some(blocks) => {
                Product::join_all(blocks)?.recognise(None, self.job, &Budget::UNLIMITED, bits, self.context)
            }
            None => Ok(None),
        };
        with_enough_bits(self.heights.precision(self.size * self.count), self.context, attempt).map(Some)
    }
}
