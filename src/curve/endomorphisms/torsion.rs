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

/// The bits of the size of the largest field over which a test is planned.
pub(crate) const MAX_FIELD_BITS: usize = 4096;

/// The bits of the size of the least field over which a test is planned. Over a smaller field, random points are not
/// evenly spread.
const MIN_FIELD_BITS: usize = 8;

/// A field whose extensions of large degree are fields of the same kind.
pub(crate) trait Extensible: FiniteField {
    /// A map from this field into one of its extensions.
    type Embedding: Send + Sync;

    /// Builds an extension of this degree, and returns an embedding into it.
    fn embedding(&self, degree: usize) -> Self::Embedding;
    /// Returns the curve over the extension into which the embedding maps.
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
    /// The image of the generator t, which determines an embedding.
    type Embedding = El<Self>;

    fn embedding(&self, degree: usize) -> El<Self> {
        self.generator_in_extension(degree)
    }

    fn extend(curve: &Equation<Self>, t: &El<Self>) -> Equation<Self> {
        curve.map(&t.ring, |c| Self::representative(&c).evaluate(t, |digit| t.ring.big(digit.value.numerator())))
    }
}

/// One test of the endomorphism ring at a prime ℓ, on the points over one extension F_(q^k). Failing a trial is a
/// proof; a curve that should fail passes one with probability about 1/ℓ at most.
pub(crate) struct TorsionTest<F: Extensible = BinaryField> {
    /// The prime ℓ.
    pub(crate) prime: Int,
    /// The degree k of the extension.
    degree: usize,
    /// The logarithm to base 2 of the size q^k of the extension, rounded down.
    pub(crate) field_bits: usize,
    /// Whether the test is on the quadratic twist, where π is negated.
    on_twist: bool,
    /// The part that is prime to ℓ of the number of points over the extension.
    cofactor: Int,
    /// The elements β = ω·(π^k − 1) that must kill the ℓ-part of the group, as polynomials in π over Z.
    annihilators: Vec<Vec<Int>>,
    /// The embedding into the extension, which is built for the first trial.
    embedding: OnceLock<F::Embedding>,
}

/// The tests of an order at one prime.
pub(crate) struct LocalTests<F: Extensible = BinaryField> {
    pub(crate) prime: Int,
    /// The tests, in the order of their fields from the smallest.
    pub(crate) tests: Vec<TorsionTest<F>>,
    /// Whether a ring that passes all the tests contains the order at this prime. It is false if that needs too large a
    /// field.
    pub(crate) is_complete: bool,
}

/// Returns the seconds that one trial takes over the binary field of 2^field_bits elements, by a fit to measurements.
pub(crate) fn trial_seconds(field_bits: usize) -> f64 {
    let n = field_bits as f64;
    3e-6 * n * (15.0 + 0.06 * n + 4e-5 * n * n)
}

/// Returns the coordinates of an element x of Q(π) on the powers of π, times their common denominator.
fn integer_coordinates(x: &El<Extension<Q>>) -> Vec<Int> {
    let polynomial = x.lift();
    let coefficients: Vec<Rational> = (0..x.ring.degree()).map(|i| polynomial.coefficient(i).value).collect();
    let (numerators, _) = Rational::over_common_denominator(&coefficients);
    numerators
}

/// An order of Q(π) at a prime ℓ, given by generators that are cleared of their denominators. A submodule is the
/// lattice of the integer combinations of the generators that lie in it.
struct LocalOrder<'a> {
    prime: &'a Int,
    pi: El<Extension<Q>>,
    /// The largest power of ℓ in a denominator of a generator.
    denominator: Int,
    /// The generators times that power of ℓ and times units at ℓ, so that they are polynomials in π over Z.
    cleared: Vec<El<Extension<Q>>>,
}

impl<'a> LocalOrder<'a> {
    /// Returns the order at `prime` that the polynomials `generators` in π span, where χ is the polynomial of π.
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

    /// Returns π as an element of Z[π] modulo the denominator.
    fn residue_of_pi(&self) -> El<Extension<PrimeField>> {
        let (chi, _) = Rational::over_common_denominator(&self.pi.ring.modulus().value);
        Extension::new(&Poly::from_ints(&PrimeField::new(&self.denominator), &chi)).generator()
    }

    /// Returns the lattice of the ω in the order for which ω·γ lies in Z_ℓ[π]. It depends only on γ modulo the
    /// denominator.
    fn integral_with(&self, gamma: &El<Extension<Q>>) -> Matrix {
        let size = self.pi.ring.degree();
        let multiples = Matrix::from_fn(size, size, |i, j| if i == j { self.denominator.clone() } else { Int::ZERO });
        let products: Vec<_> = self.cleared.iter().map(|g| integer_coordinates(&(g * gamma))).collect();
        Matrix::from_rows(&products).preimage(&multiples)
    }

    /// Returns the number of points in the kernel of the endomorphism γ, which is its norm.
    fn kernel_order(&self, gamma: &El<Extension<Q>>) -> Int {
        let basis = self.pi.powers().take(self.pi.ring.degree());
        let rows: Vec<_> = basis.map(|x| integer_coordinates(&(x * gamma))).collect();
        Matrix::from_rows(&rows).determinant().abs()
    }

    /// Returns β = ω·γ as a polynomial in π modulo ℓ^exponent, where ω is given by its coordinates on the generators.
    fn annihilator(&self, omega: &[Int], gamma: &El<Extension<Q>>, exponent: usize) -> Vec<Int> {
        let field = &self.pi.ring;
        let cleared_omega = omega.iter().zip(&self.cleared).fold(field.int(0), |sum, (c, g)| sum + field.big(c) * g);
        let modulus = self.prime.pow(exponent);
        let cleared_beta = integer_coordinates(&(cleared_omega * gamma));
        cleared_beta.iter().map(|c| c.div(&self.denominator).modulo(&modulus)).collect()
    }
}

/// Returns the Hermite normal form of the sum of two lattices, each given by its rows.
fn lattice_sum(a: &Matrix, b: &Matrix) -> Matrix {
    let rows: Vec<_> = a.rows().chain(b.rows()).map(<[Int]>::to_vec).collect();
    Matrix::from_rows(&rows).hermite()
}

/// Returns whether the vector is an integer combination of the rows of `lattice`.
fn lattice_contains(lattice: &Matrix, vector: &[Int]) -> bool {
    let multipliers = Matrix::from_rows(&[vector.to_vec()]).preimage(lattice);
    multipliers[0][0] == 1
}

impl<F: Extensible> LocalTests<F> {
    /// Plans the tests at `prime` of the order that the polynomials `generators` in π span, for curves over F_q whose
    /// Frobenius π has the polynomial χ. They are on the quadratic twist if that needs smaller fields.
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

    /// Returns the bits of the largest field of a test, or 0 if there is no test.
    fn largest_field(&self) -> usize {
        self.tests.last().map_or(0, |test| test.field_bits)
    }

    /// Plans the tests on the curve, or on its quadratic twist if `on_twist`. χ and the generators must be those of the
    /// one that is tested.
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
    /// Returns the number of trials that a curve that should fail passes with probability at most 2^−bits.
    pub(crate) fn trials(&self, bits: usize) -> usize {
        (bits as f64 / self.prime.log2()).ceil() as usize
    }

    /// Returns whether the group that `group_of` makes of the curve passes one trial. All the curves that one test is
    /// used for must be over one field. In odd characteristic h must be zero.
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
