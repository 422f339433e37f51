//! Small finite fields by tables of logarithms, in which a sum or a product takes nanoseconds.
//!
//! For a generator g of the units, g^k has the value k + 1, and 0 has the value 0. A sum is g^a·(1 + g^(b − a)), so it
//! needs only the table of the 1 + g^k: Zech's logarithms.

use std::collections::HashMap;
use std::sync::Arc;

use super::FiniteField;
use crate::arith::ring::{El, Ring};
use crate::sys::int::Int;

/// A small finite field whose arithmetic is in tables. [`Tabulated::new`] makes one from a field of any other type.
#[derive(Clone)]
pub(crate) struct TableField(Arc<Tables>);

/// The tables of a field of q elements, in which g^k has the value k + 1 for a generator g, and 0 has the value 0.
struct Tables {
    /// The number q − 1 of units.
    units: u32,
    /// The value of x + 1, indexed by the value of x.
    successors: Vec<u32>,
    /// The values of the integers 0, 1, …, p − 1.
    integers: Vec<u32>,
    /// Whether x is a residue in the sense of [`FiniteField::is_residue`], indexed by the value of x.
    residues: Vec<bool>,
}

/// A field, its copy in tables, and the isomorphism between them.
pub(crate) struct Tabulated<F: FiniteField> {
    pub(crate) tables: TableField,
    /// The elements of the field, indexed by their values in the tables.
    elements: Vec<El<F>>,
    /// The value in the tables of each element of the field.
    values: HashMap<F::Value, u32>,
}

impl<F: FiniteField> Tabulated<F> {
    /// Builds the tables of a field of q elements, which takes about q products in that field.
    pub(crate) fn new(field: &F) -> Self {
        let units = field.order() - 1;
        let exponents: Vec<Int> = units.factor().iter().map(|(prime, _)| units.div(prime)).collect();
        let generates = |g: &El<F>| exponents.iter().all(|exponent| g.pow_big(exponent) != field.int(1));
        let generator = field.elements().skip(1).find(generates).expect("the units form a cyclic group");
        let units = units.to_usize().expect("the field is small");
        let elements: Vec<El<F>> = std::iter::once(field.int(0)).chain(generator.powers().take(units)).collect();
        let values: HashMap<F::Value, u32> = elements.iter().map(|x| x.value.clone()).zip(0..).collect();

        let successors: Vec<u32> = elements.iter().map(|x| values[&(x + 1).value]).collect();
        let integers = std::iter::successors(Some(0), |&n| Some(successors[n as usize]).filter(|&next| next != 0));
        let is_residue = |(value, x): (usize, &El<F>)| {
            // The squares are the even powers of g.
            if field.is_binary() { field.is_residue(x) } else { value == 0 || value % 2 == 1 }
        };
        let residues = elements.iter().enumerate().map(is_residue).collect();
        let tables = Tables { units: units as u32, integers: integers.collect(), successors, residues };
        Self { tables: TableField(Arc::new(tables)), elements, values }
    }

    /// Returns the element of the tables that stands for the element x of the original field.
    pub(crate) fn image(&self, x: &El<F>) -> El<TableField> {
        self.tables.wrap(self.values[&x.value])
    }

    /// Returns the element of the original field for which the element x of the tables stands.
    pub(crate) fn preimage(&self, x: &El<TableField>) -> El<F> {
        self.elements[x.value as usize].clone()
    }
}

impl TableField {
    /// Returns whether the element with this value is a residue in the sense of [`FiniteField::is_residue`].
    pub(crate) fn is_residue_value(&self, value: u32) -> bool {
        self.0.residues[value as usize]
    }
}

impl Ring for TableField {
    type Value = u32;

    fn integer(&self, n: &Int) -> u32 {
        let integers = &self.0.integers;
        integers[n.residue(integers.len() as u64) as usize]
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        let Some(inverse) = self.invert(a) else { return *b };
        self.mul(a, &self.0.successors[self.mul(b, &inverse) as usize])
    }

    fn sub(&self, a: &u32, b: &u32) -> u32 {
        let integers = &self.0.integers;
        self.add(a, &self.mul(b, &integers[integers.len() - 1]))
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        if *a == 0 || *b == 0 {
            return 0;
        }
        let value = a + b - 1;
        if value > self.0.units { value - self.0.units } else { value }
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }

    fn invert(&self, a: &u32) -> Option<u32> {
        match a {
            0 => None,
            1 => Some(1),
            _ => Some(self.0.units + 2 - a),
        }
    }
}

impl FiniteField for TableField {
    fn order(&self) -> Int {
        (u64::from(self.0.units) + 1).into()
    }

    fn characteristic(&self) -> Int {
        self.0.integers.len().into()
    }

    fn element(&self, index: &Int) -> El<Self> {
        self.wrap(index.residue(u64::from(self.0.units) + 1) as u32)
    }

    fn is_residue(&self, c: &El<Self>) -> bool {
        self.is_residue_value(c.value)
    }

    fn sqrt(&self, c: &El<Self>) -> Option<El<Self>> {
        let Some(logarithm) = c.value.checked_sub(1) else { return Some(c.clone()) };
        // In characteristic 2, q − 1 is odd.
        let even = [logarithm, logarithm + self.0.units].into_iter().find(|k| k % 2 == 0)?;
        Some(self.wrap(even / 2 + 1))
    }
}
