//! What a quartic CM field K has whatever order is taken in it: its polynomial, its real subfield, its reflex field and
//! the type norm of numbers.
//!
//! If ±α, ±α′ are the roots of the field's polynomial, β = α + α′ generates the reflex field, and the type norm of ξ(β)
//! is ξ(α + α′)·ξ(α − α′), which lies in K. Its product with its conjugate is N(ξ).

use std::fmt;
use std::sync::OnceLock;

use super::cached::cached;
use super::number::{Number, number_field};
use super::order::Order;
use crate::arith::extension::Extension;
use crate::arith::ring::{Q, Ring};
use crate::error::Result;
use crate::sys::{int::Int, pari};

/// The primitive quartic CM field K = Q(α), where α⁴ + Aα² + B = 0. It prints as `[D,A,B]`.
pub(super) struct QuarticField {
    /// The discriminant D of the real subfield K0.
    pub(super) d: Int,
    /// The coefficient A of the polynomial of α.
    pub(super) a: Int,
    /// The constant term B of the polynomial of α.
    pub(super) b: Int,
    /// The field as a ring, in which to compute with its elements.
    pub(super) numbers: Extension<Q>,
    real_class_number: OnceLock<Int>,
    reflex: OnceLock<Order>,
}

impl QuarticField {
    /// Returns the field with the normal form `[D, A, B]`, which is not checked.
    pub(super) fn new([d, a, b]: [Int; 3]) -> Self {
        Self { numbers: number_field(&a, &b), d, a, b, real_class_number: OnceLock::new(), reflex: OnceLock::new() }
    }

    /// Returns the class number of the real subfield K0. It assumes the generalised Riemann hypothesis.
    pub(super) fn real_class_number(&self) -> Result<&Int> {
        cached(&self.real_class_number, || pari::evaluate(&format!("quadclassunit({}).no", self.d))?.int())
    }

    /// Returns the maximal order of the reflex field Q(β).
    ///
    /// As β² = −A + 2αα′ and (αα′)² = B, the polynomial of β is x⁴ + 2A·x² + A² − 4B.
    pub(super) fn reflex(&self) -> Result<&Order> {
        let Self { a, b, .. } = self;
        cached(&self.reflex, || Order::maximal(&(a * 2), &(a * a - b * 4)))
    }

    /// Returns the type norm N_Φ(ξ) in K of an element ξ of the reflex field.
    pub(super) fn type_norm(&self, xi: &Number) -> Number {
        let field = &self.numbers;
        let alpha = field.generator();
        // α′² = −α² − A.
        let other_square = -(alpha.square() + field.big(&self.a));
        // Horner's rule for ξ(α + α′) = even + odd·α′.
        let mut even = field.int(0);
        let mut odd = field.int(0);
        for c in xi.lift().coefficients().rev() {
            let next_even = &even * &alpha + &odd * &other_square + field.scalar(&c);
            odd = even + odd * &alpha;
            even = next_even;
        }
        // (even + odd·α′)·(even − odd·α′).
        even.square() - odd.square() * other_square
    }
}

impl fmt::Display for QuarticField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&pari::vector([&self.d, &self.a, &self.b]))
    }
}
