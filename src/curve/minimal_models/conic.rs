//! Points on Mestre's conic over a number field, or the places at which it has none.
//!
//! The conic is Q(x, x) = 0 for a bilinear form Q on k³. As in [Simon 2005], the form is first made as nearly
//! unimodular as it can be, by enlarging an integral lattice L, and then has a short isotropic vector if it has any.
//!
//! Q is scaled so that its determinant is a square. Then at an odd prime, a maximal lattice equals its dual L^♯ exactly
//! if the conic has a local point [O'Meara 1963]. For a curve that has a model, the determinant is the
//! square of the invariant of degree 15, times primes of bad reduction. That square is removed without being factored.

use super::factoring::CoprimeFactors;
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

pub(super) type Ternary<const DEGREE: usize> = Form<Extension<Q>, DEGREE>;

/// The places at which a conic has no point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Obstruction {
    /// The prime number below each finite one, in increasing order.
    pub(crate) primes: Vec<Int>,
    pub(crate) real_places: usize,
}

impl Obstruction {
    pub(crate) fn is_empty(&self) -> bool {
        self.primes.is_empty() && self.real_places == 0
    }

    /// The places in words.
    pub(crate) fn names(&self) -> Vec<String> {
        self.primes.iter().map(Int::to_string).chain(vec!["infinity".into(); self.real_places]).collect()
    }
}

/// A smooth conic, with an integral lattice that is maximal at the primes that are known.
pub(super) struct Conic<'a> {
    field: &'a NumberField,
    form: &'a Ternary<2>,
    /// The matrix of Q, which is a multiple of that form.
    matrix: Vec<Vector>,
    lattice: Lattice<'a>,
    /// Complete if nothing is `unfactored`.
    pub(super) obstruction: Obstruction,
    /// A composite number at whose primes nothing is known, or 1.
    pub(super) unfactored: Int,
}

impl<'a> Conic<'a> {
    pub(super) fn new(field: &'a NumberField, form: &'a Ternary<2>, factors: &mut CoprimeFactors) -> Result<Self> {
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

    /// The linear form Q(x, ·).
    fn linear_form(&self, x: &[Number]) -> Vector {
        self.matrix.iter().map(|row| self.field.ring.dot(row.iter().zip(x))).collect()
    }

    fn product(&self, x: &[Number], y: &[Number]) -> Number {
        self.field.ring.dot(self.linear_form(x).iter().zip(y))
    }

    /// The Gram matrix of Tr(Q/δ) on L, where δ generates the different. The dual of L for this form is L^♯.
    fn trace_form(&self) -> Matrix {
        let inverse_different = self.field.ring.int(1) / self.field.different();
        self.lattice.gram(|x, y| self.field.trace(&(self.product(x, y) * &inverse_different)))
    }

    fn dual(&self) -> Lattice<'a> {
        self.lattice.dual(&self.trace_form())
    }

    /// Enlarges L until the exponent of L^♯/L has no square factor that can be found. Returns that exponent.
    ///
    /// Derived here: L + a·(L^♯ ∩ L/a²) is integral for any a, as Q(a·x, a·y) = Q(a²·x, y). It is larger than L if
    /// a² divides the exponent.
    fn remove_squares(&mut self, factors: &mut CoprimeFactors) -> Result<Int> {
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

    /// Adds vectors x of L^♯ ∩ L/𝔭 with integral Q(x, x) while there are any. Returns whether L = L^♯ at 𝔭.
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

    /// A basis of k³ that is orthogonal for Q.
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

    /// All places without a point, given the odd ones. At 2, Hilbert's symbol decides.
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

    /// A metric that bounds |Q| in every embedding: about Σ |q_i|·|x_i|², where Q = Σ q_i·x_i².
    fn majorant(&self) -> Metric<'a> {
        // x_i = Q(axis, x)/q_i
        let term = |axis: Vector| {
            let size = self.field.near_absolute_value(&self.product(&axis, &axis));
            (self.field.ring.int(1) / size, self.linear_form(&axis))
        };
        Metric { field: self.field, terms: self.orthogonal_basis().map(term).into() }
    }

    /// The shortest isotropic vector of L. There must be one.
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

    /// The cubic along the lines through a point of the conic. Their directions are two short vectors that span L
    /// modulo that point, so the parametrisation has good reduction wherever L is unimodular.
    pub(super) fn sextic(&self, cubic: &Ternary<3>, point: &Vector) -> Result<Sextic> {
        let majorant = self.majorant();
        let projections: Vec<Vector> = self.lattice.vectors().iter().map(|x| majorant.projected(x, point)).collect();
        let [first, second] = majorant.short_basis(&Lattice::span(self.field, &projections))?;
        let direction = [0, 1, 2].map(|i| Poly::new(&self.field.ring, [second[i].clone(), first[i].clone()]));
        Ok(cubic.along(self.form, &[0, 1, 2].map(|i| Poly::constant(&point[i])), &direction))
    }

    /// For a form in which z is orthogonal to x and y: short vectors (x, y, 1) of a multiple of L.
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
