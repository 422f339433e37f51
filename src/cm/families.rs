//! Weil numbers in families with four integer parameters, from the type norm N_Φ of the reflex field.
//!
//! The product of N_Φ(ξ) with its conjugate is the norm N(ξ). So if ξ runs through an ideal 𝔟 of the reflex field, and
//! μ generates N_Φ(𝔟) with μμ̄ = N(𝔟), then π = N_Φ(ξ)/μ is an integer of K with ππ̄ = N(ξ)/N(𝔟).

use std::sync::Arc;

use super::cm_field::CmField;
use super::frobenius::Frobenius;
use super::number::Number;
use super::quartic_field::QuarticField;
use crate::arith::lattice::cosets::Cosets;
use crate::arith::ring::Ring;
use crate::error::{Result, error};
use crate::sys::int::Int;

/// The Weil numbers N_Φ(ξ)/μ, for ξ in an ideal of the reflex field whose type norm is (μ).
/// Those of norm p² belong to the primes of degree 1 in one ideal class.
#[derive(Clone)]
pub(crate) struct WeilFamily {
    field: Arc<QuarticField>,
    /// A reduced basis of the ideal of the reflex field, on which ξ has its coordinates.
    pub(crate) basis: Vec<Number>,
    /// The number 1/μ.
    inverse_generator: Number,
}

impl WeilFamily {
    /// Returns the characteristic polynomial of N_Φ(ξ)/μ, for the ξ with these four coordinates.
    pub(crate) fn frobenius(&self, coordinates: &[Int]) -> Frobenius {
        let xi = Number::combination(coordinates, &self.basis);
        let pi = self.field.type_norm(&xi) * &self.inverse_generator;
        Frobenius::of_number(&pi)
    }

    /// Returns, for each coordinate of ξ, the base 2 logarithm of the size at which q = ππ̄ has about `bits` bits.
    ///
    /// The norm of ξ is at most Tr(ξξ̄)²/16, by the inequality of the arithmetic and geometric means.
    pub(crate) fn radii(&self, bits: usize) -> [f64; 4] {
        let ideal_norm = self.inverse_generator.norm().value.denominator().log2() / 2.0;
        let length = |x: &Number| (x * x.conjugate()).trace().value.numerator().log2() / 2.0;
        [0, 1, 2, 3].map(|i| (bits as f64 + ideal_norm) / 4.0 + 1.0 - length(&self.basis[i]))
    }
}

impl CmField {
    /// Returns one family for each root of unity of K, for the ideal of the reflex field with this `basis`, whose type
    /// norm has this `generator`.
    fn families_of(&self, basis: &[Number], generator: &Number) -> Result<Vec<WeilFamily>> {
        let basis = Number::reduced_basis(basis, &basis[0].ring.int(1))?;
        let field = &self.maximal_order().field;
        let family =
            |root| WeilFamily { field: field.clone(), basis: basis.clone(), inverse_generator: root / generator };
        Ok(self.order().roots_of_unity()?.into_iter().map(family).collect())
    }

    /// Returns the families of the unit ideal, which need no class group. The first is N_Φ(ξ) itself.
    pub(crate) fn principal_families(&self) -> Result<Vec<WeilFamily>> {
        self.families_of(&self.reflex()?.basis, &self.order().field.int(1))
    }

    /// Returns the families of the ideal classes other than 1 in the kernel of the type norm, up to fourth powers.
    ///
    /// Fourth powers change no residues, since μ⁴ is the type norm of N_Φ(μ)²/(μμ̄), where the inner norm goes from K
    /// to the reflex field. The order of the list decides the curve of a seed.
    pub(super) fn other_families(&self) -> Result<Vec<WeilFamily>> {
        let mut families = Vec::new();
        let reflex = self.reflex()?;
        let group = reflex.class_group()?;
        if group.orders.is_empty() {
            return Ok(families);
        }
        let order = self.maximal_order();
        let kernel = order.type_norm_map()?.preimage(&order.shimura()?.relations);
        let ignored = kernel.map(|x| x * 4).lattice_sum(&group.relations());
        for weights in Cosets::new(&kernel.preimage(&ignored))?.representatives().iter().skip(1) {
            let ideal = group.ideal(&kernel.combine(weights))?;
            let generator = order.ring.polarised_generator(&order.type_norm(&ideal)?)?;
            let generator = generator.ok_or_else(|| error!(Internal, "a type norm in the kernel is not trivial"))?;
            families.extend(self.families_of(&reflex.basis_of(&ideal), &generator)?);
        }
        Ok(families)
    }
}
