//! Field.

use std::fmt;
use std::sync::OnceLock;

use super::cached::cached;
use super::number::{Number, number_field};
use super::order::Order;
use crate::arith::extension::Extension;
use crate::arith::ring::{Q, Ring};
use crate::error::Result;
use crate::sys::{int::Int, pari};

pub(super) struct QuarticField {
    pub(super) d: Int,
    pub(super) a: Int,
    pub(super) b: Int,
    pub(super) numbers: Extension<Q>,
    real_class_number: OnceLock<Int>,
    reflex: OnceLock<Order>,
}

impl QuarticField {
    pub(super) fn new([d, a, b]: [Int; 3]) -> Self {
        Self { numbers: number_field(&a, &b), d, a, b, real_class_number: OnceLock::new(), reflex: OnceLock::new() }
    }

    pub(super) fn real_class_number(&self) -> Result<&Int> {
        cached(&self.real_class_number, || pari::evaluate(&format!("quadclassunit({}).no", self.d))?.int())
    }

    pub(super) fn reflex(&self) -> Result<&Order> {
        let Self { a, b, .. } = self;
        cached(&self.reflex, || Order::maximal(&(a * 2), &(a * a - b * 4)))
    }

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
