//! Lists the CM points of one type by Galois orbit: the Shimura group acts simply transitively on them, and the orbits
//! are the cosets of the type norms. Complex conjugation takes (𝔞, ξ) to (𝔞̄, ξ), in the same orbit.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::cm_type::CmType;
use super::ideal_action::{IdealAction, definite_multiplier};
use super::normal_form::NormalForm;
use super::point::CmPoint;
use super::route::{Isogeny, Listed, Orbit, route};
use crate::arith::ring::Ring;
use crate::cm::cm_field::CmField;
use crate::cm::order::Number;
use crate::cm::shimura::{Class, Cosets};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The CM type of a purely imaginary number. That of type 0 is α times a number that is totally positive or
/// totally negative.
fn cm_type_of(xi: &Number) -> usize {
    let real = xi * xi.ring.generator();
    usize::from(real.has_mixed_signs())
}

impl CmField {
    /// One point of either type, as the pair (𝔞, 1/ξ).
    fn any_point(&self) -> Result<Class> {
        let order = self.order();
        let group = order.class_group()?;
        let different = order.different()?;

        // Solve 𝔞𝔞̄𝔇 = 1 in the class group.
        let rows = [vec![group.logarithm(&different)?], order.norm_map()?].concat();
        let solutions = Matrix::from_rows(&rows).preimage(&group.relations());
        ensure!(solutions[0][0] == 1, Internal, "{self} has no principal polarisation");
        let ideal = group.ideal(&solutions[0][1..])?;

        // Among the generators of 𝔞𝔞̄𝔇, find a purely imaginary one.
        let principal = order.product(&order.relative_norm(&ideal)?, &different)?;
        let generator = order.generator(&principal)?;
        let mut associates = order.roots_of_unity()?.into_iter().filter_map(|root| Some(root * generator.as_ref()?));
        let norm = associates.find(|x| x.trace().is_zero() && x.square().is_real());
        let norm = norm.ok_or_else(|| error!(Internal, "the polarisation of {self} is not imaginary"))?;
        Ok(Class { ideal, norm })
    }

    fn base_point(&self, cm_type: usize) -> Result<Class> {
        let point = self.any_point()?;
        if cm_type_of(&point.norm) == cm_type {
            return Ok(point);
        }
        let change = &self.shimura()?.change_of_type;
        Ok(Class { ideal: self.order().product(&point.ideal, &change.ideal)?, norm: point.norm * &change.norm })
    }

    /// The point of a pair (𝔞, 1/ξ).
    fn point_of(&self, pair: &Class, cm_type: usize) -> Result<CmPoint> {
        let order = self.order();
        // The definite form is Tr(weight·x·x̄), and the sign of ξ must make it positive.
        let weight = -definite_multiplier(order, cm_type) / &pair.norm;
        let xi = order.field.int(weight.trace_sign()) / &pair.norm;
        let basis = Number::reduced_basis(&order.basis_of(&pair.ideal), &(&weight * weight.trace_sign()))?;
        let form_of = |factor: &Number| {
            let duals: Vec<Number> = basis.iter().map(|x| (x * factor).conjugate() * &xi).collect();
            let row = |dual: &Number| basis.iter().map(|y| (dual * y).trace().value.to_int()).collect();
            let rows: Option<Vec<Vec<Int>>> = duals.iter().map(row).collect();
            rows.map(|rows| Matrix::from_rows(&rows)).ok_or_else(|| error!(Internal, "a polarisation is not integral"))
        };
        let cm_type = Arc::new(CmType::new(self, cm_type)?);
        let mut point =
            CmPoint::from_forms(&cm_type, form_of(&order.field.int(1))?, form_of(&order.field.generator())?)?;
        point.reduce()?;
        Ok(point)
    }

    /// For each element of the group in turn, its image of a base point; and the element that gives the conjugate.
    fn all_points(&self, cm_type: usize, group: &Cosets, context: &Context) -> Result<(Vec<CmPoint>, Vec<usize>)> {
        let order = self.order();
        let shimura = self.shimura()?;
        let base = self.base_point(cm_type)?;

        // If c takes the base point to its conjugate, then the conjugate of g·base is (c/g)·base.
        let conjugation = order.quotient(&order.conjugate(&base.ideal)?, &base.ideal)?;
        let conjugation = shimura.logarithm(order, &Class { ideal: conjugation, norm: order.field.int(1) })?;
        let conjugation = group.number_of(&conjugation);
        let conjugates: Vec<usize> = (0..group.count()).map(|g| group.difference(conjugation, g)).collect();

        let actions = shimura.generators.iter().map(|class| IdealAction::new(order, class, cm_type));
        let actions: Vec<IdealAction> = actions.collect::<Result<_>>()?;
        let stage = context.stage("listing the CM points", group.count())?;
        let mut points = vec![self.point_of(&base, cm_type)?];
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
        Ok((points, conjugates))
    }

    /// The Galois orbits of the points of a type, in no fixed order. A point comes with the number that it stands for:
    /// 1 if it is real, and otherwise 2.
    pub(crate) fn unsorted_cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Vec<(CmPoint, usize)>>> {
        let group = Cosets::new(&self.shimura()?.relations)?;
        let type_norm_cosets = Cosets::new(self.type_norm_lattice()?)?;
        let (points, conjugates) = self.all_points(cm_type, &group, context)?;
        let mut orbits = vec![Vec::new(); type_norm_cosets.count()];
        for (g, point) in points.into_iter().enumerate().filter(|&(g, _)| g <= conjugates[g]) {
            orbits[type_norm_cosets.reduce(group.exponents(g))].push((point, if g == conjugates[g] { 1 } else { 2 }));
        }
        Ok(orbits)
    }

    /// The Galois orbits of the points of a type, which is 0 or 1. In each, the points are numbered by their
    /// [normal form](super::normal_form), and the orbits are sorted by their first points.
    pub(crate) fn cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Orbit>> {
        let group = Cosets::new(&self.shimura()?.relations)?;
        let (points, conjugates) = self.all_points(cm_type, &group, context)?;

        let representatives = (0..group.count()).into_par_iter().filter(|&g| g <= conjugates[g]);
        let listed =
            representatives.map(|element| Ok(Listed { element, normal_form: NormalForm::new(&points[element])? }));
        let mut listed: Vec<Listed> = listed.collect::<Result<_>>()?;
        listed.sort_by(|a, b| a.normal_form.compare(&b.normal_form));

        let type_norm_cosets = Cosets::new(self.type_norm_lattice()?)?;
        let mut orbits: Vec<Vec<Listed>> = Vec::new();
        let mut orbit_of_coset = BTreeMap::new();
        for point in listed {
            let coset = type_norm_cosets.reduce(group.exponents(point.element));
            let index = *orbit_of_coset.entry(coset).or_insert(orbits.len());
            orbits.resize_with(orbits.len().max(index + 1), Vec::new);
            orbits[index].push(point);
        }

        let isogeny = Isogeny::best(self)?.map(Arc::new);
        let orbit = |listed: Vec<Listed>| Orbit {
            route: route(&listed, isogeny.as_deref(), &group, &points, &conjugates),
            isogeny: isogeny.clone(),
        };
        Ok(orbits.into_iter().map(orbit).collect())
    }
}
