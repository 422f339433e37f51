//! The request for the description of a CM field.

use crate::checks::Certainty;
use crate::cm::{CmField, CofactorGoal, Frobenius, MAX_FROBENIUS_DEGREE, Reduction};
use crate::error::Result;
use crate::format::read::numbers::prime_power;
use crate::results::element::Element;
use crate::results::field::{FieldData, GaloisType, PrimeData};
use crate::sys::int::Int;

/// Returns the sentences that say what the description of a field leaves out. `degrees` lists, for each CM type that is
/// ordinary at 2, the d for which its curves are defined over F_(2^d).
fn left_out(degrees: &[Int], at_prime: Option<&PrimeData>) -> Vec<String> {
    let mut left_out = Vec::new();
    match degrees {
        [least, ..] if *least > MAX_FROBENIUS_DEGREE => {
            left_out.push(format!(
                "the Frobenius polynomial over F_(2^d) and its index, as d is above {MAX_FROBENIUS_DEGREE}"
            ));
        }
        [_, _] => left_out.push("the Frobenius polynomial over F_(2^d) and the index of the second CM type".into()),
        _ => {}
    }
    let reduction = at_prime.map(|data| data.reduction);
    if matches!(reduction, Some(Reduction::Supersingular | Reduction::OrdinaryOrSupersingular)) {
        let size = if at_prime.is_some_and(|data| data.q == data.p) { 'p' } else { 'q' };
        left_out.push(format!("the orders and Frobenius polynomials of any supersingular Jacobians over F_{size}"));
    }
    left_out
}

impl CmField {
    /// Returns the normal form of the field, its reflex field, class groups and units, its CM points and their
    /// components, the d of each CM type that is ordinary at 2, and the least cofactor.
    ///
    /// If a prime is given, it adds how that prime splits, the type of reduction, and the possible group orders. If a
    /// power q of a prime is given, the orders are those over F_q.
    pub fn describe(&self, prime: Option<&Int>) -> Result<FieldData> {
        let size = prime.map(prime_power).transpose()?;
        let order = self.order();
        let reflex = self.reflex()?;
        let degree = self.degree()?;
        let component_degree = self.component_degree()?;
        let unit = order.fundamental_unit()?;
        let types = self.ordinary_types()?;
        let d: Vec<Int> = types.iter().map(|cm_type| cm_type.degree.clone()).collect();
        let least_type = types.first().filter(|cm_type| cm_type.degree <= MAX_FROBENIUS_DEGREE);
        let frobenius = least_type.map(|cm_type| self.frobenius_at_two(cm_type)).transpose()?;
        let at_prime = size.map(|(p, n)| self.at_prime(&p, n)).transpose()?;
        Ok(FieldData {
            field: self.clone(),
            polynomial: order.field.modulus().to_ints().unwrap_or_default(),
            discriminant: order.discriminant.clone(),
            galois_type: GaloisType::of(self),
            reflex_field: self.reflex_normal_form()?,
            w_squared: self.reflex_radicand(),
            class_number: self.class_number()?,
            class_group: order.class_group()?.orders.clone(),
            real_class_number: self.real_class_number()?.clone(),
            reflex_class_group: reflex.class_group()?.orders.clone(),
            shimura_group: self.shimura_group()?,
            type_norm_subgroup: self.type_norm_group()?,
            roots_of_unity: order.roots_of_unity()?.len(),
            fundamental_unit: Element::new(unit.lift().value),
            unit_norm: unit.real_norm().value.numerator().clone(),
            cm_types: self.type_count(),
            cm_points: degree * self.type_count(),
            degree,
            components: degree / component_degree,
            component_degree,
            frobenius: frobenius.as_ref().map(Frobenius::coefficients),
            index: frobenius.map(|chi| chi.index(self)),
            least_cofactor: self.least_cofactor(CofactorGoal::PLAIN)?.map(|(least, _)| least),
            certainty: Certainty::ProvedUnderGrh,
            left_out: left_out(&d, at_prime.as_ref()),
            d,
            at_prime,
        })
    }

    /// Returns how p splits in the field, the type of reduction at p, and the possible Frobenius polynomials over
    /// F_(p^n), sorted by their group orders.
    fn at_prime(&self, p: &Int, n: usize) -> Result<PrimeData> {
        let primes = self.order().primes_above(p)?;
        let mut polynomials = self.frobenius_polynomials_over(p, n)?.concat();
        polynomials.sort_by_key(Frobenius::order);
        Ok(PrimeData {
            p: p.clone(),
            q: p.pow(n),
            ramification_indices: primes.iter().map(|prime| prime.ramification).collect(),
            residue_degrees: primes.iter().map(|prime| prime.degree).collect(),
            reduction: self.reduction(p)?,
            orders: polynomials.iter().map(Frobenius::order).collect(),
            frobenius_polynomials: polynomials.iter().map(Frobenius::coefficients).collect(),
        })
    }
}
