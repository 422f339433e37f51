//! From an approximation of one number, 2-adic or real, to an exact element of Q(w). The method is derived here.
//!
//! Let W and C stand for w and a number c: their residues modulo 2^N, or their values times 2^N. If Δ·c = u + v·w,
//! then in both cases Δ·C ≡ e + v·W modulo 2^N with e and v of about the height; e is u, or a rounding error. So
//! (Δ·C, 0) is close to the lattice {(e, v): e + v·W ≡ 0}. On a reduced basis its two coordinates are nearly integers,
//! and their fractional parts give (e, v).
//!
//! Of two conjugate primes, mostly one alone divides the denominator of a coefficient. So the coefficients span a
//! module M, the inverse of their denominator as an ideal, that is much smaller than Z\[w\]/Δ. Only the sublattice that
//! belongs to M is kept. It is sparser, and numbers of size S then need N = 2·log S + log (M : Z\[w\]) and the spare
//! bits.
//!
//! M starts as Z\[w\]. The coordinates of a number outside it are nearly fractions, which are then added to the
//! lattice.

use super::fractions::{common_denominator, simultaneous_denominator};
use super::quotient::quotient;
use crate::arith::complex::discs::integer_product;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::classpoly::height::SPARE_BITS;
use crate::cm::two_adic_root;
use crate::error::{Result, error};
use crate::sys::{int::Int, matrix::Matrix, rational::Rational};

/// The place of Q(w) at which a number is approximated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    TwoAdic,
    Real,
}

/// The column of a basis that holds the e of each vector (e, v) of the lattice.
const E: usize = 0;
/// The column of a basis that holds the v of each vector (e, v) of the lattice.
const V: usize = 1;
/// The column of a basis that holds the u of the element u + v·w that each vector stands for.
const U: usize = 2;

const WITNESS_BITS: usize = 61;
/// The Mersenne prime 2^61 − 1, modulo which a truncated product is checked.
const WITNESS: u64 = (1 << WITNESS_BITS) - 1;

/// The lattice of pairs (e, v) that belongs to a module M, which is spanned by Z\[w\] and the coefficients found so
/// far.
#[derive(Clone)]
pub(crate) struct Lattice {
    place: Place,
    /// The precision N of the approximations.
    bits: usize,
    /// The integer w².
    radicand: Int,
    /// The integer W that approximates w.
    w: Int,
    /// The least Δ that takes M into Z\[w\].
    denominator: Int,
    /// The binary logarithm of the index of Z\[w\] in M.
    index_bits: f64,
    /// A reduced basis of the lattice, as two rows with the columns [`E`], [`V`] and [`U`].
    basis: Matrix,
    /// The coordinates of the vector (Δ·2^N, 0) on the basis.
    multipliers: [Int; 2],
}

/// Returns the last convergent of x with at most `bits` bits in its denominator, and the next one.
fn convergents(x: &Rational, bits: usize) -> [Rational; 2] {
    let quotients = x.partial_quotients(usize::MAX);
    // The denominators obey q_n/q_(n−1) = a_n + q_(n−2)/q_(n−1).
    let mut denominator_bits = 0.0;
    let mut ratio = 0.0;
    let mut count = 1;
    while count + 1 < quotients.len() && denominator_bits < bits as f64 {
        let growth = quotients[count].to_i64().map_or(quotients[count].log2(), |a| (a as f64 + ratio).log2());
        denominator_bits += growth;
        ratio = (-growth).exp2();
        count += 1;
    }
    [count.max(2) - 1, count.max(2)].map(|count| Rational::from_partial_quotients(&quotients[..count]))
}

impl Lattice {
    /// Returns the lattice of the module Z\[w\], for approximations of so many bits, which must be a multiple of 64.
    pub(crate) fn new(place: Place, radicand: &Int, bits: usize) -> Result<Self> {
        let w = match place {
            Place::TwoAdic => {
                two_adic_root(radicand, bits).ok_or_else(|| error!(Internal, "{radicand} is not a 2-adic square"))?
            }
            Place::Real => (radicand << (2 * bits)).root(2),
        };
        // Two convergents of W/2^N give a reduced basis, of determinant 2^N if the first e is positive.
        let vector = |x: Rational| {
            let e = (x.numerator() << bits) - x.denominator() * &w;
            let u = if place == Place::TwoAdic { e.clone() } else { -x.numerator() };
            vec![e, x.denominator().clone(), u]
        };
        let mut rows = convergents(&Rational::new(w.clone(), Int::power_of_two(bits)), bits / 2).map(vector);
        if rows[0][E].sign() < 0 {
            rows.swap(0, 1);
        }
        let multipliers = [rows[1][V].clone(), -&rows[0][V]];
        Ok(Self {
            place,
            bits,
            radicand: radicand.clone(),
            w,
            denominator: Int::ONE,
            index_bits: 0.0,
            basis: Matrix::from_rows(&rows),
            multipliers,
        })
    }

    /// Returns the numbers that an approximation is multiplied by to give its two coordinates, times 2^N.
    pub(crate) fn multipliers(&self) -> &[Int; 2] {
        &self.multipliers
    }

    pub(super) fn bits(&self) -> usize {
        self.bits
    }

    pub(super) fn denominator(&self) -> &Int {
        &self.denominator
    }

    pub(super) fn index_bits(&self) -> f64 {
        self.index_bits
    }

    /// Returns the bits of the largest e or v in the basis.
    fn basis_bits(&self) -> usize {
        self.basis.rows().map(|row| row[E].bits().max(row[V].bits())).max().unwrap_or(0)
    }

    /// Enlarges M by the numbers with these fractional parts of their coordinates, and returns the factor by which Δ
    /// grows. `None` means that the precision is too low to see the fractions.
    pub(super) fn enlarge(&mut self, coordinates: &[Int]) -> Result<Option<Int>> {
        common_denominator(coordinates, self.bits).map_or(Ok(None), |m| self.enlarge_by_fractions(coordinates, m))
    }

    /// Enlarges M by one number with these fractional parts of its coordinates, and returns the factor by which Δ
    /// grows. It is slower than [`Self::enlarge`], but sees a denominator at three times its bits and not only at four.
    pub(super) fn enlarge_by_lll(&mut self, coordinates: &[Int]) -> Result<Option<Int>> {
        let right_bits = (self.bits as f64 - self.index_bits) as usize / 2;
        let denominator = simultaneous_denominator(coordinates, self.bits, right_bits)?;
        denominator.map_or(Ok(None), |m| self.enlarge_by_fractions(coordinates, m))
    }

    /// Enlarges M by the numbers whose coordinates are nearly fractions over m, and returns the factor by which Δ
    /// grows.
    fn enlarge_by_fractions(&mut self, coordinates: &[Int], m: Int) -> Result<Option<Int>> {
        let numerators: Vec<Int> = coordinates.iter().map(|fraction| (fraction * &m).round_shift(self.bits)).collect();
        self.enlarge_by(&numerators, m)
    }

    /// Enlarges M by its multiples by the real number c/2^N, which is right to so many bits after the point, if that
    /// number shows as a quotient of two elements of Z\[w\].
    pub(super) fn enlarge_by_quotient(&mut self, c: &Int, right_bits: usize) -> Result<()> {
        let found = quotient(c, &self.w, &self.radicand, self.bits, right_bits)?;
        found.map_or(Ok(()), |number| self.enlarge_by_multiples(&number).map(drop))
    }

    /// Enlarges M by its multiples by the number (a + b·w)/d, and returns the factor by which Δ grows, if M does.
    pub(super) fn enlarge_by_multiples(&mut self, [a, b, d]: &[Int; 3]) -> Result<Option<Int>> {
        let elements = Matrix::from_fn(2, 2, |i, j| self.basis[i][[U, V][j]].clone());
        let multiplication = Matrix::from_rows(&[vec![a.clone(), b.clone()], vec![b * &self.radicand, a.clone()]]);
        let Some((adjugate, determinant)) = elements.inverse() else { return Ok(None) };
        let on_basis = &(&elements * &multiplication) * &adjugate;
        let denominator = (determinant * d).abs();
        let common = on_basis.rows().flatten().fold(denominator.clone(), |common, x| common.gcd(x));
        let m = denominator.div(&common);
        self.enlarge_by(&on_basis.rows().flatten().map(|x| x.div(&common).modulo(&m)).collect::<Vec<_>>(), m)
    }

    /// Adds the vectors whose coordinates are these numerators over m, two for each vector, and returns the factor by
    /// which Δ grows. `None` means that the lattice stays as it is.
    fn enlarge_by(&mut self, numerators: &[Int], m: Int) -> Result<Option<Int>> {
        if m == 1 {
            return Ok(None);
        }
        // These rows span m times the new lattice, on the old basis.
        let mut generators = vec![vec![m.clone(), Int::ZERO], vec![Int::ZERO, m.clone()]];
        generators.extend(numerators.chunks(2).map(<[Int]>::to_vec));
        let unreduced = Matrix::from_rows(&generators).hermite();

        // The top bits of the old basis are enough to reduce it.
        let dropped = self.basis_bits().saturating_sub(m.bits() + 64);
        let vectors = &unreduced * &Matrix::from_fn(2, 2, |i, j| &self.basis[i][j] >> dropped);
        if vectors.determinant().is_zero() {
            return Ok(None);
        }
        let change = &(&vectors * &vectors.transpose()).reduce_gram()? * &unreduced;
        let determinant = change.determinant();
        self.index_bits += 2.0 * m.log2() - determinant.abs().log2();

        // Coordinates change by the inverse of change/m.
        let [a, b] = &self.multipliers;
        let by_adjugate = [a * &change[1][1] - b * &change[1][0], b * &change[0][0] - a * &change[0][1]];
        self.multipliers = by_adjugate.map(|x| (x * &m).div(&determinant));

        // The new basis is over Δ·m, and a part of m cancels.
        let basis = &change * &self.basis;
        let common = basis.rows().flat_map(|row| [&row[U], &row[V]]).fold(m.clone(), |common, x| common.gcd(x));
        self.basis = Matrix::from_fn(2, 3, |i, j| basis[i][j].div(&common));
        let factor = m.div(&common);
        self.denominator = &self.denominator * &factor;
        Ok(Some(factor))
    }

    /// Prepares the lattice for reading many approximations.
    pub(super) fn reader(&self) -> Reader<'_> {
        let ring = Zq::z2(self.bits / 64);
        // Only so many top bits of the fractional parts matter for a result that is an integer.
        let kept = self.bits.min(self.basis_bits() + 4);
        let wide_ring = Zq::z2((kept + self.basis_bits()).div_ceil(64));
        let columns = [E, V].map(|column| [0, 1].map(|row| wide_ring.big(&self.basis[row][column])));
        Reader { lattice: self, multipliers: self.multipliers.each_ref().map(|m| ring.big(m)), kept, columns }
    }
}

/// A lattice with its numbers in rings Z/2^k, where a factor keeps its transform from one product to the next.
pub(super) struct Reader<'a> {
    lattice: &'a Lattice,
    multipliers: [El<Zq>; 2],
    /// The number of top bits of a fractional part that matter for a numerator.
    kept: usize,
    /// The columns e and v of the basis.
    columns: [[El<Zq>; 2]; 2],
}

impl Reader<'_> {
    /// Returns the fractional parts of the two coordinates of an approximation c, times 2^N.
    fn fractional_parts(&self, c: &Int) -> [Int; 2] {
        let c = self.multipliers[0].ring.big(c);
        self.multipliers.each_ref().map(|m| (&c * m).to_int().low_bits_centred(self.lattice.bits))
    }

    /// Returns the fractional parts of the two coordinates of each approximation in turn, times 2^N.
    pub(super) fn coordinates(&self, numbers: &[Int]) -> Vec<Int> {
        numbers.iter().flat_map(|c| self.fractional_parts(c)).collect()
    }

    /// Returns whether the product of `parts` with a column of the basis is entry·2^N, modulo the prime [`WITNESS`].
    fn is_exact(&self, parts: &[Int; 2], column: usize, entry: &Int) -> bool {
        let Lattice { basis, bits, .. } = self.lattice;
        let small = |x: &Int| Int::from(x.residue(WITNESS));
        let sum = small(&parts[0]) * small(&basis[0][column]) + small(&parts[1]) * small(&basis[1][column]);
        (sum - (&small(entry) << (bits % WITNESS_BITS))).residue(WITNESS) == 0
    }

    /// Returns the (u, v) of Δ·c = u + v·w, from the small fractional parts of the coordinates of c.
    /// `None` means that they give no vector of the lattice.
    fn numerator(&self, c: &Int, parts: &[Int; 2]) -> Option<[Int; 2]> {
        let Lattice { place, bits, w, denominator, .. } = self.lattice;
        let ring = &self.columns[E][0].ring;
        let tops = parts.each_ref().map(|part| ring.big(&(part >> (bits - self.kept))));
        let entry = |column: usize| {
            let sum = ring.dot(tops.iter().zip(&self.columns[column]));
            let entry = sum.to_int().low_bits_centred(64 * ring.limbs).round_shift(self.kept);
            self.is_exact(parts, column, &entry).then_some(entry)
        };
        let v = entry(V)?;
        let u = match place {
            Place::TwoAdic => entry(E)?,
            Place::Real => {
                // u = Δ·c − v·w is an integer, so a few bits after the point are enough.
                let product = |integer: &Int, real: &Int| {
                    let dropped = bits.saturating_sub(integer.bits() + 8);
                    &integer_product(integer, &(real >> dropped)) << dropped
                };
                (product(denominator, c) - product(&v, w)).round_shift(*bits)
            }
        };
        Some([u, v])
    }

    /// Returns the u and v of Δ·c = u + v·w for each number c in turn, if all lie in M and the precision is enough.
    /// Otherwise the error holds the fractional parts of their coordinates.
    pub(super) fn numerators(&self, numbers: &[Int]) -> std::result::Result<Vec<Int>, Vec<Int>> {
        let coordinates = self.coordinates(numbers);
        if coordinates.iter().any(|part| part.bits() + SPARE_BITS > self.lattice.bits) {
            return Err(coordinates);
        }
        let pairs = numbers.iter().zip(coordinates.as_chunks().0).map(|(c, parts)| self.numerator(c, parts));
        pairs.collect::<Option<Vec<_>>>().map(|pairs| pairs.concat()).ok_or(coordinates)
    }
}
