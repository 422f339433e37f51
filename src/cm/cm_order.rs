//! Order.

use std::sync::{Arc, OnceLock};

use super::cached::cached;
use super::number::Number;
use super::order::{Ideal, Order};
use super::quartic_field::QuarticField;
use super::shimura::{PolarisedIdeal, ShimuraGroup};
use crate::error::{Result, ensure};
use crate::sys::{int::Int, matrix::Matrix};

pub(super) struct CmOrder {
    pub(super) field: Arc<QuarticField>,
    pub(super) ring: Arc<Order>,
    shimura: OnceLock<ShimuraGroup>,
    type_norms: OnceLock<Matrix>,
}

impl CmOrder {
    pub(super) fn new(field: Arc<QuarticField>, ring: Order) -> Self {
        Self { field, ring: Arc::new(ring), shimura: OnceLock::new(), type_norms: OnceLock::new() }
    }

    pub(super) fn degree(&self) -> Result<Int> {
        Ok(self.ring.class_group()?.size().div(self.field.real_class_number()?))
    }

    pub(super) fn shimura(&self) -> Result<&ShimuraGroup> {
        cached(&self.shimura, || {
            let shimura = ShimuraGroup::new(&self.ring)?;
            let (size, degree) = (shimura.relations.determinant(), self.degree()?);
            ensure!(size == degree, Internal, "the Shimura group of {} has order {size}, not {degree}", self.field);
            Ok(shimura)
        })
    }

    pub(super) fn type_norm(&self, ideal: &Ideal) -> Result<PolarisedIdeal> {
        // The type norm is a quadratic map, so its values at a basis and at the sums of two generate them all.
        let basis = self.field.reflex()?.basis_of(ideal);
        let sums = (0..4).flat_map(|i| (0..i).map(move |j| (i, j))).map(|(i, j)| &basis[i] + &basis[j]);
        let norms: Vec<Number> = sums.chain(basis.iter().cloned()).map(|xi| self.field.type_norm(&xi)).collect();
        Ok(PolarisedIdeal { ideal: self.ring.generated_by(&norms)?, norm: self.ring.field.scalar(&ideal.norm()) })
    }

    pub(super) fn type_norm_map(&self) -> Result<Matrix> {
        let group = self.field.reflex()?.class_group()?;
        let image = |row| self.shimura()?.logarithm(&self.type_norm(&group.ideal(row)?)?);
        Matrix::identity(group.orders.len()).rows().map(image).collect()
    }

    pub(super) fn type_norm_lattice(&self) -> Result<&Matrix> {
        cached(&self.type_norms, || Ok(self.type_norm_map()?.lattice_sum(&self.shimura()?.relations)))
    }
}
