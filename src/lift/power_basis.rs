//! Elements of Z_q as polynomials in a root t of a modulus m with coefficients 0 and 1.
//!
//! The coefficient of t^j in x is Σ m_(j+1+k)·Tr(x·t^k/m′(t)), since the dual basis comes from m(X)/(X − t).
//! Powers of t are taken in baby and giant steps, as sums and traces cost little.

use crate::arith::finite::binary::BinaryField;
use crate::arith::padic::zq::Zq;
use crate::arith::ring::{El, Ring};
use crate::sys::int::Int;

/// The powers 1, t, …, t^stride of an element t of Z_q, for the method of baby steps and giant steps.
struct BabySteps {
    stride: usize,
    powers: Vec<El<Zq>>,
}

impl BabySteps {
    fn new(t: &El<Zq>, stride: usize) -> Self {
        Self { stride, powers: t.powers().take(stride + 1).collect() }
    }

    /// Returns t^stride, the highest power that is stored.
    fn giant_step(&self) -> &El<Zq> {
        &self.powers[self.stride]
    }

    /// Returns f(t) by Horner's rule in t^stride. The coefficients of f start with the constant term.
    fn evaluate(&self, f: &[i64]) -> El<Zq> {
        let value_of_part = |part: &[i64]| {
            let terms: Vec<_> = part.iter().copied().zip(&self.powers).collect();
            self.giant_step().ring.linear(&terms)
        };
        let parts = f.chunks(self.stride).map(value_of_part);
        parts.rev().reduce(|sum, part| sum * self.giant_step() + part).expect("the modulus is not constant")
    }

    /// Returns the traces Tr(y·t^k) to Z_2 for k < count, which must be at most stride². If the ring is a product of
    /// copies of Z_q, they are those in the first copy.
    fn traces(&self, y: El<Zq>, count: usize) -> Vec<Int> {
        let giants = std::iter::successors(Some(y), |y| Some(y * self.giant_step()));
        let giants: Vec<_> = giants.take(self.stride).collect();
        let trace = |k: usize| {
            let giant = &giants[k / self.stride];
            let baby = &self.powers[k % self.stride];
            giant.ring.trace_of_product(giant, baby).slot_values()[0].to_int()
        };
        (0..count).map(trace).collect()
    }
}

/// Returns the coefficients of each element on the basis 1, t, t², …, modulo 2^bits.
///
/// Here t is the root of m that reduces to `root`, and m is the modulus of `field`, lifted with coefficients 0 and 1.
pub(super) fn on_power_basis(
    elements: &[El<Zq>; 3],
    field: &BinaryField,
    root: &El<BinaryField>,
    bits: usize,
) -> [Vec<Int>; 3] {
    let ring = &elements[0].ring;
    let degree = field.degree();
    let stride = degree.isqrt() + 1;
    let modulus: Vec<i64> = (0..=degree).map(|i| field.modulus().get(i).into()).collect();
    let derivative: Vec<i64> = modulus.iter().zip(0..).skip(1).map(|(c, i)| c * i).collect();

    // t ↦ t − m(t)/m′(t)
    let newton_step = |_: &Zq, t: El<Zq>| {
        let steps = BabySteps::new(&t, stride);
        t - steps.evaluate(&modulus) / steps.evaluate(&derivative)
    };
    let start = ring.with_limbs(1).lift(std::slice::from_ref(root));
    let steps = BabySteps::new(&ring.refine(start, &newton_step), stride);

    let scale = ring.int(1) / steps.evaluate(&derivative);
    let coefficient = |traces: &[Int], j: usize| {
        let terms = traces.iter().zip(&modulus[j + 1..]).map(|(trace, &m)| trace * m);
        terms.sum::<Int>().low_bits(bits)
    };
    elements.each_ref().map(|x| {
        let traces = steps.traces(x * &scale, degree);
        (0..degree).map(|j| coefficient(&traces, j)).collect()
    })
}
