//! The canonical lift in theta coordinates of level 2.
//!
//! The theta null point (1 : 2x₁ : 2x₂ : 2x₃) of the lift is the solution of the duplication formula
//!
//! ```text
//! x_i²·(1 + 4·(y₁² + y₂² + y₃²)) = y_i + 2·y_j·y_k,    y = σx,    (x₁², x₂², x₃²) ≡ (bc, ac, ab).
//! ```
//!
//! The formula is θ_(k,0)(τ)² = Σ θ_(l,0)(2τ)·θ_(k+l,0)(2τ) [FLINT manual], divided by its case k = 0; σ doubles τ,
//! as in the AGM of [Mestre 2002]. The scaling by 2 and the residues are derived here, and Richelot's equations
//! confirm them.
//!
//! The formula is symmetric in the three coordinates, so it makes sense for every shape of h.

use std::io::{self, Read, Write};

use super::derivative::Derivative;
use super::newton::{self, System};
use super::witt::{WittRing, tuple_of_residues};
use crate::arith::fft::transform::FftSize;
use crate::arith::finite::FiniteField;
use crate::arith::padic::zq::{Coordinates, Spectra, Tuple, Zq};
use crate::arith::ring::{El, Ring};
use crate::curve::binary::Moduli;
use crate::curve::invariants::AbsoluteInvariants;
use crate::curve::modular::ModularForms;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::serialise::{Serialise, read_words, write_words};

/// The duplication formula, as a system for the x_i of the theta null point (1 : 2x₁ : 2x₂ : 2x₃) of the canonical
/// lift.
struct Duplication;

/// Returns the squares x_i² of the entries of a triple x, to `limbs` limbs. `spectra` is the Fourier transform of x, of
/// the size `fft_size`.
fn squares(ring: &Zq, x: &Tuple, spectra: &Spectra, fft_size: &FftSize, limbs: usize) -> Tuple {
    ring.sum(&x.permutation, fft_size, 0..limbs, |i| vec![(&spectra[i], &spectra[i])])
}

/// Returns the triple (x₂·x₃, x₃·x₁, x₁·x₂), to `limbs` limbs. `spectra` is the Fourier transform of the triple x, of
/// the size `fft_size`.
fn pair_products(ring: &Zq, x: &Tuple, spectra: &Spectra, fft_size: &FftSize, limbs: usize) -> Tuple {
    ring.sum(&x.permutation, fft_size, 0..limbs, |i| vec![(&spectra[(i + 1) % 3], &spectra[(i + 2) % 3])])
}

/// Returns the three elementary symmetric functions of a triple x. The third is computed as Σ x_i·(x_j·x_k)/3.
fn elementary_symmetric(ring: &Zq, x: &Tuple) -> [El<Zq>; 3] {
    let limbs = ring.limbs;
    let fft_size = ring.fft_size(2 * limbs);
    let spectra = ring.transform(x, limbs, &fft_size);
    let products = pair_products(ring, x, &spectra, &fft_size, limbs);
    let cofactors = ring.transform(&products, limbs, &fft_size);
    let thrice = ring.sum(&[0], &fft_size, 0..limbs, |_| (0..3).map(|i| (&spectra[i], &cofactors[i])).collect());
    [ring.element(x.sum()), ring.element(products.sum()), ring.element(thrice.sum()) / 3]
}

/// The equations are Φ_i(x, y) = x_i²·(1 + 4·Σ y_k²) − y_i − 2·y_j·y_k = 0, where y = σx and {i, j, k} = {1, 2, 3}.
impl System for Duplication {
    fn residual(&self, ring: &Zq, x: &Tuple) -> Tuple {
        let limbs = ring.limbs;
        // s_i = x_i² and x_j·x_k, on a transform that suits the precision of x.
        let short = ring.fft_size(2 * x.limbs());
        let x_spectra = ring.transform(x, limbs, &short);
        let s = squares(ring, x, &x_spectra, &short, limbs);
        let products = pair_products(ring, x, &x_spectra, &short, limbs);
        drop(x_spectra);

        // x_i²·Σ y_k² = Σ s_i·σs_k
        let fft_size = ring.fft_size(2 * limbs);
        let s_spectra = ring.transform(&s, limbs, &fft_size);
        let y_squares = s_spectra.frobenius(ring);
        let terms = |i: usize| (0..3).map(|k| (&s_spectra[i], &y_squares[k])).collect();
        let quartic = ring.sum(&x.permutation, &fft_size, 0..limbs, terms);

        // y_i + 2·y_j·y_k = σ(x_i + 2·x_j·x_k)
        let right = x.map(|i, x| Coordinates::combine(&[(1, x), (2, &products.entries[i])], limbs)).frobenius(ring);
        s.map(|i, s| Coordinates::combine(&[(1, s), (4, &quartic.entries[i]), (-1, &right.entries[i])], limbs))
    }

    fn derivative(&self, ring: &Zq, x: &Tuple) -> Derivative {
        let limbs = ring.limbs;
        let fft_size = ring.fft_size(2 * limbs);
        let x_spectra = ring.transform(x, limbs, &fft_size);
        let x_squares = ring.transform(&squares(ring, x, &x_spectra, &fft_size, limbs), limbs, &fft_size);
        let y = x.frobenius(ring);
        let y_spectra = x_spectra.frobenius(ring);
        let y_squares = x_squares.frobenius(ring);
        let one = ring.int(1);

        // ∂Φ_i/∂y_k is 8·x_i²·y_k, minus 1 on the diagonal and minus twice the third y off it.
        let terms = |f: usize| vec![(&x_squares[f / 3], &y_spectra[f % 3])];
        let in_image = ring.sum(&x.matrix_permutation(), &fft_size, 0..limbs, terms).map(|f, product| {
            let i = f / 3;
            let k = f % 3;
            let rest = if i == k { (-1, one.coordinates()) } else { (-2, &y.entries[3 - i - k]) };
            Coordinates::combine(&[(8, product), rest], limbs)
        });

        // ∂Φ_i/∂x_i = 8·x_i·Σ y_k² + 2·x_i
        let terms = |i: usize| (0..3).map(|k| (&x_spectra[i], &y_squares[k])).collect();
        let cubic = ring.sum(&x.permutation, &fft_size, 0..limbs, terms);
        let in_point = cubic.map(|i, cubic| Coordinates::combine(&[(8, cubic), (2, &x.entries[i])], limbs));
        Derivative { in_image, in_point }
    }
}

/// The theta null point (1 : 2x₁ : 2x₂ : 2x₃) of a canonical lift. If the ring is a product of copies of Z_q, each copy
/// holds the point of one curve.
#[derive(Clone)]
pub(crate) struct ThetaPoint {
    /// The triple (x₁, x₂, x₃). Over F_(2^d), σ^d permutes it as it does the roots of the curve's cubic form h.
    pub(crate) coordinates: Tuple,
}

impl ThetaPoint {
    /// Returns the theta null points of the canonical lifts of the `curves`, to `limbs` limbs of 64 bits. There may be
    /// one curve for each copy of Z_q in the ring `witt`, and all must have its field and its shape.
    pub(crate) fn new(witt: &WittRing, curves: &[&Moduli], limbs: usize) -> Result<Self> {
        // (x₁, x₂, x₃) ≡ (√bc, √ca, √ab)
        let residues_of = |moduli: &&Moduli| {
            let [a, b, c] = &witt.normal_form(moduli);
            [b * c, c * a, a * b].iter().filter_map(|square| square.ring.sqrt(square)).collect()
        };
        let residues: Vec<_> = curves.iter().map(residues_of).collect();
        let start = tuple_of_residues(&witt.ring, &witt.shape.permutation(), &residues);
        Ok(Self { coordinates: newton::solve(&Duplication, &witt.ring, &start, limbs)? })
    }

    /// Returns this point at the higher precision of `limbs` limbs, by continuing Newton's iteration.
    pub(crate) fn extend(self, witt: &WittRing, limbs: usize) -> Result<Self> {
        Ok(Self { coordinates: newton::extend(&Duplication, &witt.ring, self.coordinates, limbs)? })
    }

    /// Returns the three elementary symmetric functions of x₁, x₂ and x₃, which lie in Z_q, at the precision of the
    /// ring.
    pub(crate) fn symmetric_functions_of_coordinates(&self, ring: &Zq) -> [El<Zq>; 3] {
        elementary_symmetric(ring, &self.coordinates.window(0..ring.limbs))
    }

    /// Returns the three elementary symmetric functions of the squares x₁², x₂² and x₃², at the precision of the ring.
    pub(crate) fn symmetric_functions(&self, ring: &Zq) -> [El<Zq>; 3] {
        let fft_size = ring.fft_size(2 * ring.limbs);
        let spectra = ring.transform(&self.coordinates, ring.limbs, &fft_size);
        elementary_symmetric(ring, &squares(ring, &self.coordinates, &spectra, &fft_size, ring.limbs))
    }

    /// Returns the absolute invariants of the lift, times the powers of 2 in [`AbsoluteInvariants::shifts`]. They have
    /// the precision of the ring, but their top 16 bits may be wrong.
    pub(crate) fn invariants(&self, ring: &Zq, kind: AbsoluteInvariants) -> [El<Zq>; 3] {
        ModularForms::of_theta_point(&self.symmetric_functions(ring)).absolute(kind)
    }
}

impl Serialise for ThetaPoint {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let tuple = &self.coordinates;
        tuple.permutation.write(out)?;
        [tuple.limbs(), tuple.entries[0].words().len()].write(out)?;
        tuple.entries.iter().try_for_each(|entry| write_words(entry.words(), out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let permutation = Vec::<usize>::read(input, budget)?;
        let [limbs, words] = Serialise::read(input, budget)?;
        let entries = permutation.iter().map(|_| Ok(Coordinates::from_words(read_words(words, input)?, limbs)));
        let entries = entries.collect::<io::Result<_>>()?;
        Ok(Self { coordinates: Tuple { permutation, entries } })
    }
}
