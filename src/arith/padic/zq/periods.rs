//! A normal basis of real Gaussian periods for the unramified ring of degree n, or for two copies of it.
//!
//! Take a prime p ≡ 1 mod 2r, and number the classes of (Z/p)^× modulo r-th powers by Z/r so that 2
//! lies in class `slots`, where r = n·slots. The basis element b_i is minus the sum of ζ_p^k over
//! class i. Then Σ b_i = 1, and σ takes b_i to b_(i+slots). For 4 | n the congruence makes 2 a square,
//! hence two slots. The coordinates of an element of a subring are periodic.
//!
//! [Kim et al. 2002] lift on a Gaussian normal basis; the real periods and the two slots are derived here.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use rand::Rng;

use super::coordinates::Coordinates;
use crate::arith::fft::circulant::Circulant;
use crate::arith::fft::transform::Rounding;
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::ring::{El, Ring};
use crate::context::fixed_random;
use crate::sys::kernels::fft::root_of_unity;
use crate::sys::primes::Primes;

/// A basis of real Gaussian periods b_i for the unramified extension of Z_2 of some degree n, or for two copies of it.
pub(crate) struct Periods {
    /// The number of copies of the extension: 2 if 4 divides its degree, and otherwise 1.
    pub(crate) slots: usize,
    /// The record of the FFT's rounding errors in all products on this basis.
    pub(crate) rounding: Rounding,
    /// The prime p for which the periods are sums of p-th roots of unity.
    pub(super) conductor: usize,
    /// The real value of each basis element.
    values: Vec<f64>,
    /// The real embeddings of each subring, at the index of its rank over Z_2. Each is computed on first use.
    embeddings: Vec<OnceLock<RealEmbedding>>,
    /// The maps between coordinates modulo 2 and elements of the residue field.
    residues: ResidueMaps,
    /// The values that [`Self::first_period`] has computed, by their number of limbs.
    first_periods: Mutex<BTreeMap<usize, Coordinates>>,
}

/// The matrix from coordinates to real embeddings, and its inverse.
pub(super) struct RealEmbedding {
    pub(super) forward: Circulant,
    pub(super) inverse: Circulant,
}

/// The ring modulo 2, as one copy of a field F_2(t) for each slot.
struct ResidueMaps {
    field: BinaryField,
    /// The matrix whose row s·n + j holds the coordinates modulo 2 of t^j in slot s, where n is the degree of t.
    to_coordinates: Vec<Bits>,
    /// The matrix from the coordinates modulo 2 to the coefficients of the powers of t in each slot.
    from_coordinates: Vec<Bits>,
}

impl Periods {
    /// Returns the basis of the least conductor for the extension of this `degree`.
    pub(super) fn new(degree: usize) -> Self {
        let slots = if degree.is_multiple_of(4) { 2 } else { 1 };
        let rank = degree * slots;
        let class_of = Primes::above(2).find_map(|p| classes(p as usize, rank, slots));
        let class_of = class_of.expect("Chebotarev's theorem gives a prime");
        let conductor = class_of.len();
        // b_i = −Σ cos(2πk/p), over the k in class i.
        let mut values = vec![0.0; rank];
        for k in 1..conductor {
            values[class_of[k]] -= root_of_unity(k, conductor).re;
        }
        Self {
            slots,
            rounding: Rounding::default(),
            conductor,
            values,
            embeddings: (0..=rank).map(|_| OnceLock::new()).collect(),
            residues: ResidueMaps::new(&class_of, degree, slots),
            first_periods: Mutex::default(),
        }
    }

    /// Returns the residue field, which is the same for each slot.
    pub(crate) fn residue_field(&self) -> &BinaryField {
        &self.residues.field
    }

    /// Returns the factor by which the coordinates of a sum of a few products exceed a product of integers.
    pub(super) fn growth(&self) -> f64 {
        2.0 * self.conductor as f64 / (self.values.len() as f64).sqrt()
    }

    /// Returns the factor by which a sum of a few products, or the trace of a product, exceeds a product of integers.
    pub(super) fn trace_growth(&self) -> f64 {
        self.growth().max(self.conductor as f64 * (self.residue_field().degree() as f64).sqrt())
    }

    /// Returns the real embeddings of the subring of the given rank over Z_2.
    pub(super) fn embedding(&self, rank: usize) -> &RealEmbedding {
        self.embeddings[rank].get_or_init(|| self.compute_embedding(rank))
    }

    fn compute_embedding(&self, rank: usize) -> RealEmbedding {
        if rank == 1 {
            return RealEmbedding { forward: Circulant::new(&[1.0]), inverse: Circulant::new(&[1.0]) };
        }
        let values: Vec<f64> = (0..rank).map(|i| self.values[i..].iter().step_by(rank).sum()).collect();
        // The trace form is p·δ_ij − f, where each period has f terms. So the dual basis is (b_i + f)/p.
        let terms = ((self.conductor - 1) / rank) as f64;
        let duals: Vec<f64> = values.iter().map(|value| (value + terms) / self.conductor as f64).collect();
        RealEmbedding { forward: Circulant::new(&values), inverse: Circulant::new(&duals) }
    }

    /// Returns the coordinates modulo 2 of the element with these `residues` in its slots. If there are fewer residues
    /// than slots, the last is repeated.
    pub(crate) fn coordinates_of(&self, residues: &[El<BinaryField>]) -> Bits {
        let mut sum = Bits::default();
        for (slot, rows) in self.residues.to_coordinates.chunks(self.residue_field().degree()).enumerate() {
            let residue = &residues[slot.min(residues.len() - 1)];
            sum = sum.plus(&residue.value.apply(rows));
        }
        sum
    }

    /// Returns the residue in each slot of an element of a subring, given which of its coordinates are `odd`.
    pub(super) fn residues_of(&self, odd: &[bool]) -> Vec<El<BinaryField>> {
        let coordinates = Bits::from_ones((0..self.values.len()).filter(|i| odd[i % odd.len()]));
        let all_slots = coordinates.apply(&self.residues.from_coordinates);
        let field = self.residue_field();
        let degree = field.degree();
        (0..self.slots).map(|slot| field.wrap(all_slots.high(slot * degree).low(degree))).collect()
    }

    /// Returns the value in the first of two slots of b_0 + b_2 + b_4 + …, to `limbs` limbs. `compute` supplies it, and
    /// is called once for each precision.
    pub(super) fn first_period(&self, limbs: usize, compute: impl FnOnce() -> Coordinates) -> Coordinates {
        let mut known = self.first_periods.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(limbs).or_insert_with(compute).clone()
    }
}

/// Returns the class in Z/rank of each residue modulo the prime p, for a homomorphism from (Z/p)^× onto Z/rank that
/// takes −1 to 0 and 2 to `slots`. Returns `None` if there is no such homomorphism.
fn classes(p: usize, rank: usize, slots: usize) -> Option<Vec<usize>> {
    if !(p - 1).is_multiple_of(2 * rank) {
        return None;
    }
    let logarithms = (2..p).find_map(|base| logarithms(base, p))?;
    // The class is scale·log modulo r, for a unit `scale` that puts 2 into class `slots`.
    let is_unit = |t: usize| (1..rank).all(|k| !(t * k).is_multiple_of(rank));
    let scale = (1..=rank).find(|&t| t * logarithms[2] % rank == slots % rank && is_unit(t))?;
    Some(logarithms.iter().map(|logarithm| scale * logarithm % rank).collect())
}

/// Returns the discrete logarithm to this `base` of each residue modulo p, or `None` if the base is no primitive root.
fn logarithms(base: usize, p: usize) -> Option<Vec<usize>> {
    let mut logarithms = vec![0; p];
    let mut power = 1;
    for exponent in 1..p - 1 {
        power = power * base % p;
        if power == 1 {
            return None;
        }
        logarithms[power] = exponent;
    }
    Some(logarithms)
}

/// Returns the coordinates modulo 2 of x·y on the basis of periods, by a product in F_2\[ζ_p\]. `class_of` gives the
/// period to which each power of ζ_p belongs.
fn multiply_modulo_two(x: &Bits, y: &Bits, class_of: &[usize], rank: usize) -> Bits {
    let p = class_of.len();
    let in_zeta = |x: &Bits| Bits::from_ones((1..p).filter(|&k| x.get(class_of[k])));
    let product = in_zeta(x).times(&in_zeta(y));
    // ζ^p = 1, and 1 is the sum of the other powers of ζ.
    let coefficient = |k: usize| product.get(k) ^ product.get(k + p);
    let mut odd = vec![false; rank];
    for k in 1..p {
        odd[class_of[k]] = coefficient(k) ^ coefficient(0);
    }
    Bits::from_ones((0..rank).filter(|&i| odd[i]))
}

impl ResidueMaps {
    /// Finds a generator t of the first slot modulo 2. The second slot is the image of the first under
    /// b_i ↦ b_(i+1).
    fn new(class_of: &[usize], degree: usize, slots: usize) -> Self {
        let rank = degree * slots;
        let idempotent = Bits::from_ones((0..rank).step_by(slots));
        let into_slot = |x: &Bits, slot: usize| Bits::from_ones(x.ones().map(|i| (i + slot) % rank));
        let mut random = fixed_random();
        loop {
            let t = Bits::from_ones((0..rank).filter(|_| random.random()));
            let mut powers = vec![idempotent.clone()];
            for j in 0..degree {
                powers.push(multiply_modulo_two(&powers[j], &t, class_of, rank));
            }
            let mut to_coordinates = Vec::new();
            for slot in 0..slots {
                to_coordinates.extend(powers[..degree].iter().map(|power| into_slot(power, slot)));
            }
            if let Some(from_coordinates) = Bits::invert_matrix(&to_coordinates) {
                // The minimal polynomial writes t^n in the lower powers.
                let modulus = powers[degree].apply(&from_coordinates).plus(&Bits::from_ones([degree]));
                return Self { field: BinaryField::new(&modulus), to_coordinates, from_coordinates };
            }
        }
    }
}
