//! Points on Mestre's conic over a number field, or the places at which it has none.
//!
//! The conic is Q(x, x) = 0 for a bilinear form Q on k³. As in [Simon 2005], the form is first made as nearly
//! unimodular as it can be, by enlarging an integral lattice L, and then has a short isotropic vector if it has any.
//!
//! Q is scaled so that its determinant is a square. Then at an odd prime, a maximal lattice equals its dual L^♯ exactly
//! if the conic has a local point [O'Meara 1963]. For a curve that has a model, the determinant is the
//! square of the invariant of degree 15, times primes of bad reduction. That square is removed without being factored.

use super::factoring::CoprimeBase;
use super::lattice::{Lattice, Vector, plus_multiple, scaled, unit_vectors};
use super::metric::Metric;
use super::number_field::{Number, NumberField};
use super::prime::Prime;
use super::sextic::Sextic;
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::curve::conic_and_cubic::Form;
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// A homogeneous form of the given degree in three variables, over a number field.
pub(super) type Ternary<const DEGREE: usize> = Form<Extension<Q>, DEGREE>;

/// The places at which a conic has no point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Obstruction {
    /// The prime number below each finite place without a point, in increasing order.
    pub(crate) primes: Vec<Int>,
    /// The number of real places without a point.
    pub(crate) real_places: usize,
}

impl Obstruction {
    /// Tests whether the conic has a point at every place.
    pub(crate) fn is_empty(&self) -> bool {
        self.primes.is_empty() && self.real_places == 0
    }

    /// Returns the name of each place for a message: the prime number below it, or "infinity".
    pub(crate) fn names(&self) -> Vec<String> {
        self.primes.iter().map(Int::to_string).chain(vec!["infinity".into(); self.real_places]).collect()
    }
}

/// A smooth conic Q(x, x) = 0 over a number field k, with a lattice L in k³ on which Q is integral. L is maximal at all
/// primes that are known.
pub(super) struct Conic<'a> {
    field: &'a NumberField,
    /// The equation of the conic as it was given.
    form: &'a Ternary<2>,
    /// The matrix of the bilinear form Q, which is a multiple of `form` with a square determinant.
    matrix: Vec<Vector>,
    lattice: Lattice<'a>,
    /// The places at which the conic is known to have no point. The list is complete if `unfactored` is 1.
    pub(super) obstruction: Obstruction,
    /// A composite factor of the determinant at whose primes nothing is known, or 1.
    pub(super) unfactored: Int,
}

impl<'a> Conic<'a> {
    /// Finds a maximal lattice for the smooth conic `form` = 0, and the places at which that conic has no point.
    pub(super) fn new(field: &'a NumberField, form: &'a Ternary<2>, factors: &mut CoprimeBase) -> Result<Self> {
        // Times its determinant, and then times a square that makes it integral.
        let determinant = form.determinant();
        let entries: Vector = (0..9).map(|k| form.get([k / 3, k % 3]) * &determinant).collect();
        let square = field.common_denominator(&entries).square();
        let matrix = entries.chunks(3).map(|row| scaled(row, &square)).collect();

        let lattice = Lattice::standard(field, 3);
        let mut conic =
            Self { field, form, matrix, lattice, obstruction: Obstruction::default(), unfactored: Int::ONE };
        let exponent = conic.remove_squares(factors)?;
        let (primes, unfactored) = factors.known_primes(&exponent);
        conic.unfactored = unfactored;
        let mut odd_primes = Vec::new();
        for prime in primes.iter().flat_map(|p| Prime::above(field, p)) {
            if !conic.make_maximal_at(&prime) && prime.p != 2 {
                odd_primes.push(prime.p);
            }
        }
        conic.obstruction = conic.obstruction_with(odd_primes)?;
        Ok(conic)
    }

    /// Returns the coefficients of the linear form Q(x, ·).
    fn linear_form(&self, x: &[Number]) -> Vector {
        self.matrix.iter().map(|row| self.field.ring.dot(row.iter().zip(x))).collect()
    }

    /// Returns the value Q(x, y) of the bilinear form of the conic.
    fn product(&self, x: &[Number], y: &[Number]) -> Number {
        self.field.ring.dot(self.linear_form(x).iter().zip(y))
    }

    /// Returns the Gram matrix of Tr(Q/δ) on the lattice L, where δ generates the different. The dual of L over Z for
    /// this form is its dual L^♯ for Q.
    fn trace_form(&self) -> Matrix {
        let inverse_different = self.field.ring.int(1) / self.field.different();
        self.lattice.gram(|x, y| self.field.trace(&(self.product(x, y) * &inverse_different)))
    }

    /// Returns the dual L^♯ of the lattice L for the form Q.
    fn dual(&self) -> Lattice<'a> {
        self.lattice.dual(&self.trace_form())
    }

    /// Enlarges the lattice L until the exponent of L^♯/L has no square factor that can be found, where L^♯ is the dual
    /// for Q. Returns that exponent.
    ///
    /// Derived here: L + a·(L^♯ ∩ L/a²) is integral for any a, as Q(a·x, a·y) = Q(a²·x, y). It is larger than L if a²
    /// divides the exponent.
    fn remove_squares(&mut self, factors: &mut CoprimeBase) -> Result<Int> {
        loop {
            let gram = self.trace_form();
            let divisors = gram.elementary_divisors();
            divisors.iter().for_each(|divisor| drop(factors.factor(divisor)));
            let exponent = divisors.into_iter().next().unwrap_or(Int::ONE);
            let root: Int = factors.factor(&exponent).iter().map(|(factor, power)| factor.pow(power / 2)).product();
            if root > 1 {
                let a = self.field.ring.big(&root);
                let torsion = self.lattice.dual(&gram).scaled(&a.square()).intersection(&self.lattice);
                self.lattice = self.lattice.plus(&torsion.scaled(&(self.field.ring.int(1) / a)));
            } else if !factors.split_further(&exponent)? {
                return Ok(exponent);
            }
        }
    }

    /// Makes the lattice L maximal at a prime 𝔭: adds vectors x of L^♯ ∩ L/𝔭 with integral Q(x, x) while there are any.
    /// Returns whether L then equals its dual L^♯ at 𝔭.
    fn make_maximal_at(&mut self, prime: &Prime) -> bool {
        loop {
            let torsion = self.dual().intersection(&self.lattice.times(&prime.power(-1)));
            if torsion == self.lattice {
                return true;
            }
            let vectors = torsion.vectors();
            let pairs = vectors.iter().flat_map(|x| vectors.iter().map(move |y| (x, y)));
            let isotropic = pairs.flat_map(|(x, y)| {
                // π·Q(x + t·y, x + t·y) must vanish modulo 𝔭.
                let coefficients = [self.product(x, x), self.product(x, y) * 2, self.product(y, y)];
                let condition = Poly::new(&self.field.ring, coefficients).scaled(&prime.uniformiser);
                prime.roots(&condition).into_iter().map(move |t| plus_multiple(x, &t, y))
            });
            let Some(larger) = isotropic.into_iter().find(|x| !self.lattice.contains(x)) else { return false };
            self.lattice = self.lattice.plus(&Lattice::span(self.field, &[larger]));
        }
    }

    /// Returns a basis of k³ that is orthogonal for the form Q of the conic.
    fn orthogonal_basis(&self) -> [Vector; 3] {
        let one = self.field.ring.int(1);
        let mut rest = unit_vectors(self.field, 3);
        [(); 3].map(|()| {
            // If Q vanishes on all generators of a regular space, it does not on the sum of some two.
            let sums = rest.iter().flat_map(|x| rest.iter().map(|y| plus_multiple(x, &one, y)));
            let mut candidates = rest.iter().cloned().chain(sums);
            let axis = candidates.find(|x| !self.product(x, x).is_zero()).expect("the conic is smooth");
            let length = self.product(&axis, &axis);
            rest = rest.iter().map(|x| plus_multiple(x, &-(self.product(x, &axis) / &length), &axis)).collect();
            axis
        })
    }

    /// Returns all places at which the conic has no point, given the prime numbers below the odd ones. Signs decide at
    /// the real places, and Hilbert's symbol at those above 2.
    fn obstruction_with(&self, odd_primes: Vec<Int>) -> Result<Obstruction> {
        let [a, b, c] = self.orthogonal_basis().map(|x| self.product(&x, &x));
        // a·x² + b·y² + c·z² = 0 has a solution where the symbol (−a/c, −b/c) is 1.
        let [first, second] = [-a / &c, -b / &c];
        let signs = self.field.signs(&first).into_iter().zip(self.field.signs(&second));
        let real_places = signs.filter(|&signs| signs == (-1, -1)).count();

        let mut primes = Vec::new();
        for prime in Prime::above(self.field, &2.into()) {
            if prime.dyadic_hilbert_symbol(&first, &second)? == -1 {
                primes.push(prime.p);
            }
        }
        primes.extend(odd_primes);
        ensure!(
            self.unfactored != 1 || (primes.len() + real_places).is_multiple_of(2),
            Internal,
            "the places at which Mestre's conic has no point contradict Hilbert's reciprocity law"
        );
        Ok(Obstruction { primes, real_places })
    }

    /// Returns a metric that bounds |Q| in every embedding. It is about Σ |q_i|·|x_i|², where Q = Σ q_i·x_i².
    fn majorant(&self) -> Metric<'a> {
        // x_i = Q(axis, x)/q_i
        let term = |axis: Vector| {
            let size = self.field.near_absolute_value(&self.product(&axis, &axis));
            (self.field.ring.int(1) / size, self.linear_form(&axis))
        };
        Metric { field: self.field, terms: self.orthogonal_basis().map(term).into() }
    }

    /// Returns the shortest vector x ≠ 0 of the lattice with Q(x, x) = 0. The conic must have a point over the field.
    pub(super) fn point(&self) -> Result<Vector> {
        let enumeration = self.majorant().enumeration(&self.lattice)?;
        // The coordinates of Q on the reduced basis, modulo 2⁶⁴: a quick test that every isotropic vector passes.
        let word_form = |k: usize| {
            let gram = self.lattice.gram(|x, y| self.field.coordinates(&self.product(x, y)).swap_remove(k));
            let to_word = |entry: &Int| entry.low_bits(64).to_limbs(1)[0] as i64;
            gram.on_basis(&enumeration.basis).rows().map(|row| row.iter().map(to_word).collect()).collect()
        };
        let word_forms: Vec<Vec<Vec<i64>>> = (0..self.field.degree()).map(word_form).collect();
        let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).fold(0i64, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)));
        let value = |gram: &[Vec<i64>], x: &[i64]| {
            gram.iter().zip(x).fold(0i64, |sum, (row, c)| sum.wrapping_add(dot(row, x).wrapping_mul(*c)))
        };

        let mut bound = enumeration.minimum()?;
        loop {
            let found = enumeration.within(&bound, |x| word_forms.iter().all(|gram| value(gram, x) == 0))?;
            let mut vectors = found.iter().map(|weights| self.lattice.combination(weights));
            if let Some(point) = vectors.find(|x| self.product(x, x).is_zero()) {
                return Ok(point);
            }
            bound = bound * 2;
        }
    }

    /// Returns the sextic that `cubic` becomes when the conic is parametrised by the lines through `point`.
    ///
    /// Their directions are two short vectors that span the lattice L modulo that point, so the parametrisation has
    /// good reduction wherever L is unimodular.
    pub(super) fn sextic(&self, cubic: &Ternary<3>, point: &Vector) -> Result<Sextic> {
        let majorant = self.majorant();
        let projections: Vec<Vector> = self.lattice.vectors().iter().map(|x| majorant.projected(x, point)).collect();
        let [first, second] = majorant.short_basis(&Lattice::span(self.field, &projections))?;
        let direction = [0, 1, 2].map(|i| Poly::new(&self.field.ring, [second[i].clone(), first[i].clone()]));
        Ok(cubic.along(self.form, &[0, 1, 2].map(|i| Poly::constant(&point[i])), &direction))
    }

    /// Returns four short vectors (x, y, 1) of a multiple of the lattice. The z-axis must be orthogonal for Q to the
    /// plane z = 0.
    pub(super) fn short_vectors_off_plane(&self) -> Result<Vec<Vector>> {
        let ring = &self.field.ring;
        let vectors = self.lattice.vectors();
        let in_plane: Vec<Vector> = vectors.iter().map(|v| vec![v[0].clone(), v[1].clone(), ring.int(0)]).collect();
        let [first, second] = self.majorant().short_basis(&Lattice::span(self.field, &in_plane))?;
        let height = Lattice::ideal(self.field, vectors.iter().map(|v| v[2].clone())).numbers().swap_remove(0);
        let sums = [1, -1].map(|sign| plus_multiple(&first, &ring.int(sign), &second));
        let lifted = |v: Vector| vec![&v[0] / &height, &v[1] / &height, ring.int(1)];
        Ok([first, second].into_iter().chain(sums).map(lifted).collect())
    }
}
