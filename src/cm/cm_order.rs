//! An order O of a quartic CM field, with the two groups that govern its CM points.
//!
//! The Shimura group of O acts simply transitively on the CM points of one type. By the main theorem of complex
//! multiplication, their Galois orbits over the reflex field are the cosets of the subgroup of type norms [GHKRW, §3.2
//! and §3.3].
//!
//! O must be maximal. Beyond what `order.rs` lists, two things here assume that. The number of CM points is taken to be
//! h_K/h_K0. And the type norms are those of the class group of the reflex field, where an order of conductor 𝔣 would
//! need the ideals prime to 𝔣 and their ray classes.

use std::sync::{Arc, OnceLock};

use super::cached::cached;
use super::number::Number;
use super::order::{Ideal, Order};
use super::quartic_field::QuarticField;
use super::shimura::{PolarisedIdeal, ShimuraGroup};
use crate::error::{Result, ensure};
use crate::sys::{int::Int, matrix::Matrix};

/// An order O of a quartic CM field K, with its Shimura group and its type norms, which are computed on first use.
pub(crate) struct CmOrder {
    /// The field K.
    pub(super) field: Arc<QuarticField>,
    /// The order O itself, with its ideals, class group and units.
    pub(super) ring: Arc<Order>,
    shimura: OnceLock<ShimuraGroup>,
    type_norms: OnceLock<Matrix>,
}

impl CmOrder {
    /// Returns the order `ring` of `field`, with its groups still to be computed.
    pub(super) fn new(field: Arc<QuarticField>, ring: Order) -> Self {
        Self { field, ring: Arc::new(ring), shimura: OnceLock::new(), type_norms: OnceLock::new() }
    }

    /// Returns the number h_K/h_K0 of CM points of one CM type.
    pub(super) fn degree(&self) -> Result<Int> {
        Ok(self.ring.class_group()?.size().div(self.field.real_class_number()?))
    }

    /// Returns the Shimura group of this order. Its size is checked against the class numbers.
    pub(super) fn shimura(&self) -> Result<&ShimuraGroup> {
        cached(&self.shimura, || {
            let shimura = ShimuraGroup::new(&self.ring)?;
            let (size, degree) = (shimura.relations.determinant(), self.degree()?);
            ensure!(size == degree, Internal, "the Shimura group of {} has order {size}, not {degree}", self.field);
            Ok(shimura)
        })
    }

    /// Returns the pair (N_Φ(𝔟), N(𝔟)) for an ideal 𝔟 of the reflex field, where N_Φ is the type norm.
    pub(super) fn type_norm(&self, ideal: &Ideal) -> Result<PolarisedIdeal> {
        // The type norm is a quadratic map, so its values at a basis and at the sums of two generate them all.
        let basis = self.field.reflex()?.basis_of(ideal);
        let sums = (0..4).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| &basis[i] + &basis[j]);
        let norms: Vec<Number> = sums.chain(basis.iter().cloned()).map(|xi| self.field.type_norm(&xi)).collect();
        Ok(PolarisedIdeal { ideal: self.ring.generated_by(&norms)?, norm: self.ring.field.scalar(&ideal.norm()) })
    }

    /// Returns the matrix of the type norm from the class group of the reflex field to the Shimura group. Row i holds
    /// the exponents of the image of generator i.
    pub(super) fn type_norm_map(&self) -> Result<Matrix> {
        let group = self.field.reflex()?.class_group()?;
        let image = |row| self.shimura()?.logarithm(&self.type_norm(&group.ideal(row)?)?);
        Matrix::identity(group.orders.len()).rows().map(image).collect()
    }

    /// Returns the Hermite form of the lattice of exponent vectors in the Shimura group that belong to type norms. Its
    /// cosets are the Galois orbits of CM points.
    pub(super) fn type_norm_lattice(&self) -> Result<&Matrix> {
        cached(&self.type_norms, || Ok(self.type_norm_map()?.lattice_sum(&self.shimura()?.relations)))
    }
}
