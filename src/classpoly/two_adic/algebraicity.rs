//! Picks out the curves of an order by their lifts, where a prime in the index is too large for a test on torsion.
//!
//! The trace of an invariant over a Frobenius orbit is algebraic. For the wanted order its degree and
//! height are known; for a suborder of large index ℓ the degree is about ℓ times larger. So a lattice
//! finds a polynomial for the wanted curves only. They are few when ℓ is large, which keeps it small.
//! The test is derived here; its lattice is that of [GHKRW, §7.1].

use rayon::prelude::*;

use crate::arith::lattice::relations::Relations;
use crate::cm::two_adic_root;
use crate::context::{Context, Stage};
use crate::error::{Result, bail, ensure};
use crate::run::units::duration;
use crate::sys::{int::Int, matrix::Matrix};

/// The seconds of processor time above which the search for the curves with maximal endomorphism ring is refused.
pub(crate) const TOO_LONG: f64 = 4.0 * 3600.0;

/// The 2-adic precision, in bits, at which a polynomial that was found for one curve is tried on the others.
const ROUGH_BITS: usize = 512;

/// A test that selects the Frobenius orbits of curves with a given endomorphism ring. It passes an orbit if the trace
/// of an invariant of its canonical lift is algebraic of the expected degree.
pub(crate) struct AlgebraicityTest {
    /// The number of Frobenius orbits that have the wanted endomorphism ring.
    pub(crate) wanted: usize,
    /// The degree of the trace of a wanted orbit over Q(√radicand), or over Q if there is no radicand.
    pub(crate) degree: usize,
    /// The square of the generator w of the field over which the minimal polynomial is sought, or `None` for Q.
    pub(crate) radicand: Option<Int>,
    /// A guess at the bits in the coefficients of the minimal polynomial of a trace.
    pub(crate) height: usize,
    /// The seconds that the canonical lift of one orbit takes for each bit of precision.
    pub(crate) lift_seconds_per_bit: f64,
}

/// Returns whether the linear combination of the `monomials` with the coefficients `relation` is zero modulo
/// 2^[`ROUGH_BITS`].
fn holds(relation: &[Int], monomials: &[Int]) -> bool {
    relation.iter().zip(monomials).map(|(c, x)| c * x).sum::<Int>().low_bits(ROUGH_BITS).is_zero()
}

impl AlgebraicityTest {
    /// Returns the dimension of the lattice, which is the number of integer coefficients in a minimal polynomial.
    fn dimension(&self) -> usize {
        (self.degree + 1) * (1 + usize::from(self.radicand.is_some()))
    }

    /// Returns the 2-adic precision at which the lattice should find a minimal polynomial of the guessed height.
    fn bits(&self) -> usize {
        self.dimension() * (self.height + Relations::CERTAIN)
    }

    /// Returns the expected seconds for finding the wanted orbits among this many candidates.
    pub(crate) fn seconds(&self, candidates: usize) -> f64 {
        let polynomials = self.wanted.div_ceil(self.degree);
        let tried = (candidates * polynomials) as f64 / (self.wanted + 1) as f64;
        let lifted_bits = tried * self.bits() as f64 + (candidates * 4 * ROUGH_BITS) as f64;
        lifted_bits * self.lift_seconds_per_bit + tried * Relations::seconds(self.dimension(), self.bits())
    }

    /// Fails with `OutOfReach` if the test of this many candidates would take more than [`TOO_LONG`] seconds.
    ///
    /// `untested` lists the primes that no test on torsion has decided, each with the seconds that such a test would
    /// take at least. The message names the last of them. If there is none, nothing is refused.
    pub(crate) fn refuse_if_too_long(&self, candidates: usize, untested: &[(Int, f64)]) -> Result<()> {
        let seconds = self.seconds(candidates);
        let Some((prime, torsion)) = untested.last().filter(|_| seconds > TOO_LONG) else { return Ok(()) };
        bail!(
            OutOfReach,
            "deciding the endomorphism rings at {prime} would take over {} by torsion points, and about {} by lattices; use the analytic method",
            duration(*torsion),
            duration(seconds)
        )
    }

    /// Returns the powers y^j modulo 2^bits, for j from 0 to the expected degree. If there is a radicand, each is
    /// preceded by w·y^j, where w is its square root in Z_2.
    fn monomials(&self, y: &Int, bits: usize) -> Vec<Int> {
        let w = self.radicand.as_ref().and_then(|radicand| two_adic_root(radicand, bits));
        let mut monomials = Vec::new();
        let mut power = Int::ONE;
        for _ in 0..=self.degree {
            monomials.extend(w.as_ref().map(|w| (w * &power).low_bits(bits)));
            monomials.push(power.clone());
            power = (power * y).low_bits(bits);
        }
        monomials
    }

    /// Returns a polynomial of at most the expected degree that vanishes at y modulo 2^bits, by its coefficients on the
    /// [monomials](Self::monomials). Returns `None` if the lattice shows no such polynomial.
    fn relation(&self, y: &Int, bits: usize, stage: &Stage) -> Result<Option<Vec<Int>>> {
        let monomials = self.monomials(y, bits);
        let column = Matrix::from_fn(monomials.len(), 1, |i, _| monomials[i].clone());
        let mut lattice = Relations::among(monomials.len(), Relations::CERTAIN);
        let relations = lattice.search(&column, bits, 1, &Context::new().stage("", 0)?)?;
        stage.advance(1)?;
        Ok(relations.into_iter().next())
    }

    /// Returns the sorted indices of the wanted orbits among the candidates. It is an error if the test finds more or
    /// fewer than are wanted.
    ///
    /// `traces(batch, limbs)` must return the traces of the `batch_size` candidates of one batch, modulo 2^(64·limbs).
    /// `passes_torsion_tests(index)` must return false for a candidate whose endomorphism ring is wrong at a small
    /// prime.
    pub(crate) fn choose(
        &self,
        candidates: usize,
        batch_size: usize,
        traces: impl Fn(usize, usize) -> Result<Vec<Int>> + Sync,
        passes_torsion_tests: impl Fn(usize) -> Result<bool>,
        context: &Context,
    ) -> Result<Vec<usize>> {
        let batches: Vec<usize> = (0..candidates.div_ceil(batch_size)).collect();
        let stage = context.stage("sifting the lifts", 0)?;
        let rough_traces = |&batch: &usize| stage.advance(1).and_then(|()| traces(batch, ROUGH_BITS / 64));
        let rough: Vec<Vec<Int>> = batches.par_iter().map(rough_traces).collect::<Result<_>>()?;
        let rough: Vec<Vec<Int>> = rough.iter().flatten().map(|y| self.monomials(y, ROUGH_BITS)).collect();

        let mut chosen = Vec::new();
        let mut is_settled = vec![false; candidates];
        for limbs in [1, 2, 4].map(|factor| (factor * self.bits()).div_ceil(64)) {
            let relations_of = |&batch: &usize| -> Result<Vec<_>> {
                traces(batch, limbs)?.iter().map(|y| self.relation(y, 64 * limbs, &stage)).collect()
            };
            for group in batches.chunks(2 * rayon::current_num_threads()) {
                let is_open =
                    |batch: &&usize| is_settled.iter().skip(**batch * batch_size).take(batch_size).any(|s| !s);
                let found: Vec<_> = group.par_iter().filter(is_open).map(relations_of).collect::<Result<_>>()?;

                // One polynomial settles all of its roots.
                for relation in found.into_iter().flatten().flatten() {
                    let is_new_root = |&i: &usize| !is_settled[i] && holds(&relation, &rough[i]);
                    let roots: Vec<usize> = (0..candidates).filter(is_new_root).collect();
                    roots.iter().for_each(|&i| is_settled[i] = true);
                    if !roots.is_empty() && passes_torsion_tests(roots[0])? {
                        chosen.extend(roots);
                    }
                }
                if chosen.len() >= self.wanted {
                    ensure!(chosen.len() == self.wanted, Check, "too many lifts have the expected degree");
                    chosen.sort_unstable();
                    return Ok(chosen);
                }
            }
        }
        bail!(Check, "too few lifts have the expected degree")
    }
}
