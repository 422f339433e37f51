//! Whether an order is contained, at a prime ℓ, in the endomorphism ring of an ordinary variety over F_q.
//!
//! The points over F_(q^k) are the kernel of γ = π^k − 1. So if β = ω·γ lies in Z_ℓ[π], then ω is an
//! endomorphism exactly if β kills the ℓ-part of that group, which random points test. No torsion
//! basis is needed. The least k that serves is the field of definition of the torsion that matters,
//! and smaller k that serve for part of the order compare the structure of the group; they come first.
//!
//! At ℓ = p the rational points see only the étale part of the Tate module. That is enough, since the
//! Rosati involution swaps it with the other part. A power of π, which is a unit on the étale part and
//! small on the other, puts β into Z_p[π].
//!
//! Tests on torsion points are those of [GHKRW, §8] and [Freeman–Lauter 2008]. This form of them, and the
//! case ℓ = p, are derived here.

use std::sync::OnceLock;

use crate::arith::extension::Extension;
use crate::arith::finite::binary::{BinaryField, Embedding};
use crate::arith::finite::word_field::WordField;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::context::Random;
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

/// Tests are planned over fields of up to this many bits.
pub(crate) const MAX_FIELD_BITS: usize = 4096;

/// Over a smaller field, random points are not evenly spread.
const MIN_FIELD_BITS: usize = 8;

/// A field whose extensions of large degree are fields of the same kind.
pub(crate) trait Extensible: FiniteField {
    type Embedding: Send + Sync;

    /// An embedding into an extension of this degree.
    fn embedding(&self, degree: usize) -> Self::Embedding;
    fn extend(curve: &Equation<Self>, embedding: &Self::Embedding) -> Equation<Self>;
}

impl Extensible for BinaryField {
    type Embedding = Embedding;

    fn embedding(&self, degree: usize) -> Embedding {
        self.embed_into(&Self::of_degree(degree * self.degree()))
    }

    fn extend(curve: &Equation<Self>, embedding: &Embedding) -> Equation<Self> {
        curve.map(&embedding.target, |c| embedding.map(&c))
    }
}

impl Extensible for WordField {
    /// The image of t.
    type Embedding = El<Self>;

    fn embedding(&self, degree: usize) -> El<Self> {
        self.generator_in_extension(degree)
    }

    fn extend(curve: &Equation<Self>, t: &El<Self>) -> Equation<Self> {
        curve.map(&t.ring, |c| Self::representative(&c).evaluate(t, |digit| t.ring.big(digit.value.numerator())))
    }
}

/// One test over one extension. Failing it is a proof; a curve that should fail passes with
/// probability about 1/ℓ at most.
pub(crate) struct TorsionTest<F: Extensible = BinaryField> {
    pub(crate) prime: Int,
    /// The degree of the extension.
    degree: usize,
    /// The logarithm of its size, rounded down.
    pub(crate) field_bits: usize,
    /// The test is on the quadratic twist, where π is negated.
    on_twist: bool,
    /// The part of the order of the group that is prime to ℓ.
    cofactor: Int,
    /// The β, as polynomials in π.
    annihilators: Vec<Vec<Int>>,
    embedding: OnceLock<F::Embedding>,
}

/// The tests for one prime, and whether they decide it.
pub(crate) struct LocalTests<F: Extensible = BinaryField> {
    pub(crate) prime: Int,
    pub(crate) tests: Vec<TorsionTest<F>>,
    pub(crate) is_complete: bool,
}

/// The seconds that one trial takes over a binary field of this size, by a fit.
pub(crate) fn trial_seconds(field_bits: usize) -> f64 {
    let n = field_bits as f64;
    3e-6 * n * (15.0 + 0.06 * n + 4e-5 * n * n)
}

/// The numerators of an element of Q(π) on the powers of π.
fn integer_coordinates(x: &El<Extension<Q>>) -> Vec<Int> {
    let polynomial = x.lift();
    let coefficients: Vec<Rational> = (0..x.ring.degree()).map(|i| polynomial.coefficient(i).value).collect();
    let (numerators, _) = Rational::over_common_denominator(&coefficients);
    numerators
}

/// An order at ℓ, by generators that are cleared of their denominators. Its submodules are lattices of
/// combinations of the generators.
struct LocalOrder<'a> {
    prime: &'a Int,
    pi: El<Extension<Q>>,
    /// The largest power of ℓ in a denominator.
    denominator: Int,
    /// Each generator times that power and units at ℓ, which is a polynomial in π over Z.
    cleared: Vec<El<Extension<Q>>>,
}

impl<'a> LocalOrder<'a> {
    fn new(chi: &Poly<Q>, generators: &[Poly<Q>], prime: &'a Int) -> Self {
        let field = Extension::new(chi);
        let pi = field.generator();
        let exponent_in_denominator = |c: &Rational| {
            let (exponent, _) = c.denominator().remove(prime);
            exponent
        };
        let depth = generators.iter().flat_map(|g| &g.value).map(exponent_in_denominator).max().unwrap_or(0);
        let denominator = prime.pow(depth);
        let power_of_pi = pi.pow(if prime.divides(chi.value[0].numerator()) { 2 * depth } else { 0 });
        let clear = |g: &Poly<Q>| {
            let (_, own_denominator) = Rational::over_common_denominator(&g.value);
            let (_, unit) = own_denominator.remove(prime);
            field.reduce(g) * field.big(&(unit * &denominator)) * &power_of_pi
        };
        let cleared = generators.iter().map(clear).collect();
        Self { prime, pi, denominator, cleared }
    }

    /// π modulo the denominator.
    fn residue_of_pi(&self) -> El<Extension<PrimeField>> {
        let (chi, _) = Rational::over_common_denominator(&self.pi.ring.modulus().value);
        Extension::new(&Poly::from_ints(&PrimeField::new(&self.denominator), &chi)).generator()
    }

    /// The ω for which ω·γ lies in Z_ℓ[π]. They depend only on γ modulo the denominator.
    fn integral_with(&self, gamma: &El<Extension<Q>>) -> Matrix {
        let size = self.pi.ring.degree();
        let multiples = Matrix::from_fn(size, size, |i, j| if i == j { self.denominator.clone() } else { Int::ZERO });
        let products: Vec<_> = self.cleared.iter().map(|g| integer_coordinates(&(g * gamma))).collect();
        Matrix::from_rows(&products).preimage(&multiples)
    }

    /// The number of points in the kernel of γ, which is its norm.
    fn kernel_order(&self, gamma: &El<Extension<Q>>) -> Int {
        let basis = self.pi.powers().take(self.pi.ring.degree());
        let rows: Vec<_> = basis.map(|x| integer_coordinates(&(x * gamma))).collect();
        Matrix::from_rows(&rows).determinant().abs()
    }

    /// β = ω·γ as a polynomial in π, modulo ℓ^exponent.
    fn annihilator(&self, omega: &[Int], gamma: &El<Extension<Q>>, exponent: usize) -> Vec<Int> {
        let field = &self.pi.ring;
        let cleared_omega = omega.iter().zip(&self.cleared).fold(field.int(0), |sum, (c, g)| sum + field.big(c) * g);
        let modulus = self.prime.pow(exponent);
        let cleared_beta = integer_coordinates(&(cleared_omega * gamma));
        cleared_beta.iter().map(|c| c.div(&self.denominator).modulo(&modulus)).collect()
    }
}

fn lattice_sum(a: &Matrix, b: &Matrix) -> Matrix {
    let rows: Vec<_> = a.rows().chain(b.rows()).map(<[Int]>::to_vec).collect();
    Matrix::from_rows(&rows).hermite()
}

fn lattice_contains(lattice: &Matrix, vector: &[Int]) -> bool {
    let multipliers = Matrix::from_rows(&[vector.to_vec()]).preimage(lattice);
    multipliers[0][0] == 1
}

impl<F: Extensible> LocalTests<F> {
    /// Plans the tests of the order that the polynomials `generators` in π span at `prime`, for curves over F_q.
    pub(crate) fn new(chi: &Poly<Q>, generators: &[Poly<Q>], prime: &Int, q: &Int) -> Self {
        let own = Self::for_sign(chi, generators, prime, q, false);
        if (*prime == 2 && !q.bit(0)) || (own.is_complete && own.largest_field() <= 32) {
            return own;
        }
        // The twist, where π is negated, may need smaller fields.
        let negated = |f: &Poly<Q>| f.substitute_form(f.degree(), &-Poly::variable(&Q), &f.ring.int(1));
        let twisted_generators: Vec<_> = generators.iter().map(negated).collect();
        let twisted = Self::for_sign(&negated(chi), &twisted_generators, prime, q, true);
        let is_better = twisted.is_complete && (!own.is_complete || twisted.largest_field() < own.largest_field());
        if is_better { twisted } else { own }
    }

    fn largest_field(&self) -> usize {
        self.tests.last().map_or(0, |test| test.field_bits)
    }

    fn for_sign(chi: &Poly<Q>, generators: &[Poly<Q>], prime: &Int, q: &Int, on_twist: bool) -> Self {
        let order = LocalOrder::new(chi, generators, prime);
        let field = &order.pi.ring;
        let residue_of_pi = order.residue_of_pi();
        let least_k = (1..MIN_FIELD_BITS).find(|&k| q.pow(k).bits() > MIN_FIELD_BITS).unwrap_or(MIN_FIELD_BITS);
        let largest_k = MAX_FIELD_BITS / (q - 1).bits();

        // The part of the order that lies in Z_ℓ[π], or that the tests so far decide.
        let mut covered = order.integral_with(&field.int(1));
        let mut tests = Vec::new();
        for (k, power) in residue_of_pi.powers().enumerate().take(largest_k + 1).skip(least_k) {
            if covered.determinant() == 1 {
                break;
            }
            let residue_of_gamma = field.reduce(&Poly::from_ints(&Q, &(power - 1).value));
            let reached = order.integral_with(&residue_of_gamma);
            let joined = lattice_sum(&covered, &reached);
            if joined == covered {
                continue;
            }
            let gamma = order.pi.pow(k) - 1;
            let (exponent, cofactor) = order.kernel_order(&gamma).remove(prime);
            let new = reached.rows().filter(|omega| !lattice_contains(&covered, omega));
            tests.push(TorsionTest {
                prime: prime.clone(),
                degree: k,
                field_bits: q.pow(k).bits() - 1,
                on_twist,
                cofactor,
                annihilators: new.map(|omega| order.annihilator(omega, &gamma, exponent)).collect(),
                embedding: OnceLock::new(),
            });
            covered = joined;
        }
        Self { prime: prime.clone(), tests, is_complete: covered.determinant() == 1 }
    }
}

impl<F: Extensible> TorsionTest<F> {
    /// The number of trials after which a wrong curve has passed with probability 2^−bits.
    pub(crate) fn trials(&self, bits: usize) -> usize {
        (bits as f64 / self.prime.log2()).ceil() as usize
    }

    /// One trial on the group that `group_of` makes of the curve. All curves must share one field.
    /// In odd characteristic h must be zero.
    pub(crate) fn passes<G: Group>(
        &self,
        curve: &Equation<F>,
        group_of: impl Fn(Equation<F>) -> G,
        random: &mut Random,
    ) -> bool {
        let embedding = self.embedding.get_or_init(|| curve.field().embedding(self.degree));
        let curve = if self.on_twist { &curve.twist() } else { curve };
        let group = group_of(F::extend(curve, embedding));
        let point = group.multiple(&group.random(random), &self.cofactor);
        self.annihilators.iter().all(|beta| group.is_killed_by_polynomial(&point, beta, &curve.field().order()))
    }
}
