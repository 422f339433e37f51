//! Hilbert class polynomials by theta constants, with a proved bound on every error.
//!
//! This is the analytic engine of genus 2 without its walk by isogenies. A reduced form (a, b, c) has τ = (−b + √D)/2a,
//! so every exp(πi·τ) is a root of ±exp(πi·√D). A short series at 2^k·τ and k steps of the duplication formula give the
//! null point (Θ0 : Θ1), where Θ_a is the sum of exp(πi·m²·τ/2) over m ≡ a modulo 2.

use std::f64::consts::{LN_2, PI};

use super::order::{QuadraticOrder, ReducedForm, reduced_forms};
use crate::arith::complex::balls::Balls;
use crate::arith::complex::discs::Discs;
use crate::arith::complex::product_tree::{FixedProduct, Layout};
use crate::arith::fft::convolution::Exactness;
use crate::arith::ring::{El, Ring};
use crate::classpoly::analytic::Exponentials;
use crate::classpoly::height::with_enough_bits;
use crate::cm::Period;
use crate::context::Context;
use crate::error::{Result, error};
use crate::run::budget::Demand;
use crate::run::limits::MemoryLimit;
use crate::run::runner::{Resources, Runner};
use crate::run::tree::Tree;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// The index m up to about which the theta series is summed. Further terms would cost more than the step of the
/// duplication formula that they save. The value is measured.
const LAST_TERM: f64 = 9.0;

/// Returns the theta constants Θ0 and Θ1, the sums of r^(m²) over the even and over the odd integers m, at the
/// precision of r = exp(πi·τ/2). The radii cover the tails. For a reduced τ, |r| < 0.26.
fn series(r: &El<Discs>) -> [El<Discs>; 2] {
    let ring = r.ring;
    let mut sums = [ring.int(1), r * 2];
    let r_squared = r.square();
    // r^(m²), and r^(2m − 1).
    let mut term = r.clone();
    let mut ratio = r.clone();
    let mut m = 1;
    loop {
        let next_size = term.magnitude() * ratio.magnitude() * r_squared.magnitude();
        let needed_bits = 64 * ring.limbs as i64 - (r.magnitude().bits() - next_size.bits());
        if needed_bits <= 0 || r.magnitude().bits() >= 0 {
            // The terms at least halve, and each is there twice.
            let tail = if r.magnitude().bits() < 0 { next_size.shifted(2) } else { Magnitude::infinite() };
            return sums.map(|sum| sum.widened(tail));
        }
        let short = Discs { limbs: ring.limbs.min(needed_bits as usize / 64 + 2) };
        m += 1;
        ratio = ratio.at(short) * &r_squared;
        term = term.at(short) * &ratio;
        sums[m % 2] = ring.linear(&[(1, &sums[m % 2]), (2, &term)]);
    }
}

/// Returns a disc that holds j(τ), where τ = (−b + √D)/2a is the root of a reduced form (a, b, c) of the discriminant
/// D. The `exponentials` must be those for the basis w = 0, z1 = √D, z2 = 0.
fn j_invariant(form: &ReducedForm, discriminant: i64, exponentials: &Exponentials, ring: Discs) -> Result<El<Discs>> {
    let tau = Period::new([-form.b, 0, 1, 0].map(Int::from), Int::from(2 * form.a));
    let nome = |level: usize, ring: Discs| exponentials.of(&tau.shifted(level, 1), ring);
    let bits_in_nome = PI * (-discriminant as f64).sqrt() / (4.0 * form.a as f64) / LN_2;
    let top = (64.0 * ring.limbs as f64 / bits_in_nome / LAST_TERM.powi(2)).log2().ceil() as usize;

    let mut point = series(&nome(top, ring));
    let mut squares = point.each_ref().map(El::square);
    for level in (0..top).rev() {
        // Θ0(τ/2)² = Θ0(τ)² + Θ1(τ)², and Θ1(τ/2)² = 2·Θ0(τ)·Θ1(τ).
        squares = [&squares[0] + &squares[1], &point[0] * &point[1] * 2];
        if level > 0 {
            let rough = series(&nome(level, Discs::with_bits(32)));
            for a in 0..2 {
                let root = squares[a].any_square_root();
                let sign =
                    rough[a].sign_against(&root).ok_or_else(|| error!(Internal, "a theta constant has no sign"))?;
                point[a] = root * sign;
            }
        }
    }
    // With x = Θ0⁴ and y = Θ1⁴: E4 = x² + 14·x·y + y², and 16·Δ = x·y·(x − y)⁴.
    let [x, y] = squares.map(|square| square.square());
    let product = &x * &y;
    let difference_squared = (x - y).square();
    Ok(ring.linear(&[(1, &difference_squared), (16, &product)]).pow(3) * 16 / (product * difference_squared.square()))
}

/// Returns the coefficients of the Hilbert class polynomial of the order, from the constant term. They are integers,
/// and the precision is raised until the error is below 1/2, so the result is proved.
pub(crate) fn class_polynomial(order: &QuadraticOrder, context: &Context) -> Result<Vec<Int>> {
    let discriminant = order.discriminant;
    let forms = reduced_forms(discriminant);
    // The product has as many bits before the point as after it.
    let demand = Demand { root: order.class_number as f64 * order.height as f64 / 4.0, ..Demand::default() };
    let runner = Runner::start("", &Resources::default(), MemoryLimit::least(None), demand, context)?;
    // The estimate takes 1/q for j, which is a little low where both are small.
    with_enough_bits(order.height + order.class_number / 2 + 64, context, |bits| {
        let ring = Discs::with_bits(bits + 64);
        let basis = move |bits: usize| {
            let balls = Balls { precision: bits + 32 };
            [balls.int(0), balls.int(discriminant).sqrt(), balls.int(0)]
        };
        let exponentials = Exponentials::new(Box::new(basis), ring);
        let layout = Layout { fraction: bits / 64, is_complex: false, exactness: Exactness::Proved };
        let leaf = |index: usize| {
            let j = j_invariant(&forms[index], discriminant, &exponentials, ring)?;
            // The form (a, −b, c) has the conjugate value, and that of an ambiguous one is real.
            let polynomial = if forms[index].is_ambiguous() { vec![-j] } else { vec![&j * j.conjugate(), j * -2] };
            FixedProduct::new(&[polynomial.iter().map(El::real_part).collect()], layout)
        };
        let join_bytes = |leaves: usize| 2 * FixedProduct::join_bytes(1, 2 * leaves, bits);
        let tree = Tree {
            name: "hilbert",
            stage: "evaluating theta constants",
            leaves: forms.len(),
            leaf: &leaf,
            join_bytes: &join_bytes,
        };
        let Some(product) = tree.root(&runner)?.filter(|product| product.error(0).bits() < 0) else {
            return Ok(None);
        };
        let nearest_integer = |i: usize| Ok(product.coefficient(0, i)?[0].round_shift(bits));
        (0..=product.degree()).map(nearest_integer).collect::<Result<_>>().map(Some)
    })
}
