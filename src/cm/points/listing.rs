//! Lists the CM points of one type for a given order, and divides them into Galois orbits.
//!
//! The Shimura group acts simply transitively on the points, so each is the image of one base point. The orbits are the
//! cosets of the type norms. Complex conjugation takes (𝔞, ξ) to (𝔞̄, ξ), in the same orbit.

use std::sync::Arc;

use super::cm_type::CmType;
use super::ideal_action::IdealAction;
use super::point::CmPoint;
use crate::arith::lattice::cosets::Cosets;
use crate::arith::ring::Ring;
use crate::cm::cm_order::CmOrder;
use crate::cm::number::Number;
use crate::cm::order::Order;
use crate::cm::shimura::PolarisedIdeal;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::sys::{int::Int, matrix::Matrix};

/// Returns one CM point of an order, of either type, as the pair (𝔞, 1/ξ).
fn any_point(CmOrder { field, ring, .. }: &CmOrder) -> Result<PolarisedIdeal> {
    let group = ring.class_group()?;
    let different = ring.different()?;

    // Solve 𝔞𝔞̄𝔇 = 1 in the class group.
    let mut rows = vec![group.logarithm(&different)?];
    rows.extend(ring.norm_map()?.rows().map(<[Int]>::to_vec));
    let solutions = Matrix::from_rows(&rows).preimage(&group.relations());
    ensure!(solutions[0][0] == 1, Internal, "{field} has no principal polarisation");
    let ideal = group.ideal(&solutions[0][1..])?;

    // Among the generators of 𝔞𝔞̄𝔇, find a purely imaginary one.
    let generator = ring.generator(&ring.product(&ring.relative_norm(&ideal)?, &different)?)?;
    let mut associates = ring.roots_of_unity()?.into_iter().filter_map(|root| Some(root * generator.as_ref()?));
    let norm = associates.find(|x| x.trace().is_zero() && x.square().is_real());
    let norm = norm.ok_or_else(|| error!(Internal, "the polarisation of {field} is not imaginary"))?;
    Ok(PolarisedIdeal { ideal, norm })
}

/// Returns one CM point of an order that has the given type, 0 or 1, as the pair (𝔞, 1/ξ) up to the sign of ξ.
fn base_point(order: &CmOrder, cm_type: usize) -> Result<PolarisedIdeal> {
    let point = any_point(order)?;
    // A purely imaginary number has type 0 if it is α times a number that is totally positive or totally negative.
    if usize::from((&point.norm * order.ring.field.generator()).has_mixed_signs()) == cm_type {
        return Ok(point);
    }
    let change = &order.shimura()?.change_of_type;
    Ok(PolarisedIdeal { ideal: order.ring.product(&point.ideal, &change.ideal)?, norm: point.norm * &change.norm })
}

/// Returns the CM point of a pair (𝔞, ±1/ξ) of the given type, with a reduced period matrix.
fn point_of(order: &Order, pair: &PolarisedIdeal, cm_type: &Arc<CmType>) -> Result<CmPoint> {
    let alpha = order.field.generator();
    // The definite form is Tr(weight·x·x̄), and the sign of ξ must make it positive.
    let weight = -cm_type.definite_multiplier(&alpha) / &pair.norm;
    let xi = order.field.int(weight.trace_sign()) / &pair.norm;
    let basis = Number::reduced_basis(&order.basis_of(&pair.ideal), &(&weight * weight.trace_sign()))?;
    // E(x, y) = Tr(ξ·x̄·y), and E(α·x, y) = Tr(−α·ξ·x̄·y).
    let [(riemann, denominator), (form, _)] = [&xi, &(-alpha * &xi)].map(|weight| Number::trace_form(&basis, weight));
    ensure!(denominator == 1, Internal, "a polarisation is not integral");
    let mut point = CmPoint::from_forms(cm_type, riemann, form)?;
    point.reduce()?;
    Ok(point)
}

/// All CM points of one type for an order, indexed by the elements of its Shimura group.
pub(crate) struct Listing<'a> {
    pub(super) order: &'a CmOrder,
    /// The numbering of the elements of the Shimura group.
    pub(super) group: Cosets,
    /// The numbering of the cosets of the type norms in the Shimura group, which are the Galois orbits.
    pub(super) type_norm_cosets: Cosets,
    /// The image of the base point under each element of the group, with a reduced period matrix.
    pub(super) points: Vec<CmPoint>,
    /// The index of the complex conjugate of each point.
    pub(super) conjugates: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// Lists the CM points of an order that have the given type, 0 or 1.
    pub(crate) fn new(order: &'a CmOrder, cm_type: usize, context: &Context) -> Result<Self> {
        let (ring, shimura) = (&order.ring, order.shimura()?);
        let group = Cosets::new(&shimura.relations)?;
        let base = base_point(order, cm_type)?;
        let cm_type = Arc::new(CmType::new(&order.field, cm_type)?);

        // If c = (𝔞̄/𝔞, 1) takes the base point to its conjugate, then the conjugate of g·base is (c/g)·base.
        let ideal = ring.product_of_powers(&[ring.conjugate(&base.ideal)?, base.ideal.clone()], &[1, -1])?;
        let conjugation = group.number_of(&shimura.logarithm(&PolarisedIdeal { ideal, norm: ring.field.int(1) })?);
        let conjugates: Vec<usize> = (0..group.count()).map(|g| group.difference(conjugation, g)).collect();

        let actions = shimura.generators.iter().map(|generator| IdealAction::new(ring, generator, &cm_type));
        let actions: Vec<IdealAction> = actions.collect::<Result<_>>()?;
        let stage = context.stage("listing the CM points", group.count())?;
        let mut points = vec![point_of(ring, &base, &cm_type)?];
        stage.advance(1)?;
        for (g, &conjugate) in conjugates.iter().enumerate().skip(1) {
            let (earlier, generator) = group.predecessor(g);
            let point = match points.get(conjugate) {
                Some(conjugate) => conjugate.conjugate(),
                None => actions[generator].image(&points[earlier])?,
            };
            points.push(point);
            stage.advance(1)?;
        }
        Ok(Self { order, group, type_norm_cosets: Cosets::new(order.type_norm_lattice()?)?, points, conjugates })
    }

    /// Returns the indices of the points in each Galois orbit. Of two complex conjugates, only the lower index is
    /// given.
    pub(super) fn orbits(&self) -> Vec<Vec<usize>> {
        let mut orbits = vec![Vec::new(); self.type_norm_cosets.count()];
        for g in (0..self.group.count()).filter(|&g| g <= self.conjugates[g]) {
            orbits[self.type_norm_cosets.reduce(self.group.exponents(g))].push(g);
        }
        orbits
    }

    /// Returns the points of each Galois orbit up to complex conjugation, in an order that depends on PARI's
    /// generators. Each comes with the number of points that it stands for: 1 if it is real, and otherwise 2.
    pub(crate) fn weighted_points(&self) -> Vec<Vec<(CmPoint, usize)>> {
        let weighted = |g: usize| (self.points[g].clone(), if g == self.conjugates[g] { 1 } else { 2 });
        self.orbits().into_iter().map(|orbit| orbit.into_iter().map(weighted).collect()).collect()
    }
}
