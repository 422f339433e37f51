//! Brings the components that an engine found to the form that was asked for, which does not depend on the engine.

use super::analytic::component_of_first_point;
use super::job::{Components, Job};
use super::result::{ClassPolynomials, Component};
use super::two_adic::component_of_curve;
use crate::cm::CoefficientField;
use crate::context::Context;
use crate::error::{Result, bail, ensure};

/// Returns whether these components hold all that the job asks for, even if the engine has more.
pub(super) fn has_enough(job: &Job, components: &[Component]) -> Result<bool> {
    if job.components != Components::One {
        return Ok(false);
    }
    let places = job.curves.iter().map(|curve| component_of_curve(curve, components, &job.field, job.invariants));
    Ok(places.collect::<Result<Option<Vec<_>>>>()?.is_some())
}

/// Returns the result of a job, after joining or selecting the components that an engine found, as the job asks.
/// Those components must be over the field of the job, and of one CM type.
pub(super) fn assemble(job: &Job, mut components: Vec<Component>, context: &Context) -> Result<ClassPolynomials> {
    let field = &job.field;
    let mut coefficients = job.coefficient_field();
    if job.components == Components::Joined {
        if components.len() > 1 {
            components.iter().try_for_each(Component::load)?;
        }
        components = Component::join_each_genus(components, &coefficients);
    }
    if job.invariants.type_count(field) == 1 {
        // Absolute invariants are then defined over Q, where conjugate components become one.
        let over_q = |c: Component| if c.field_degree() == 1 { c } else { c.norm(&coefficients) };
        components = components.into_iter().map(over_q).collect();
        components.sort();
        components.dedup();
        coefficients = CoefficientField::RATIONALS;
    }
    mark_curves(job, &mut components)?;
    if job.is_for_first_component() {
        components = vec![components.swap_remove(component_of_first_point(&components, job, context)?)];
    } else if job.components == Components::One {
        components.retain(|component| component.has_curve);
    }

    let result = ClassPolynomials::new(field, job.invariants, coefficients, components, job.components)?;
    ensure!(
        job.components == Components::One || result.degree() == field.degree()?,
        Check,
        "the polynomials have degree {}, where there are {} CM points",
        result.degree(),
        field.degree()?
    );
    Ok(result)
}

/// Finds each given curve on a component, which also proves that its endomorphism ring is maximal.
fn mark_curves(job: &Job, components: &mut [Component]) -> Result<()> {
    for curve in &job.curves {
        let Some(index) = component_of_curve(curve, components, &job.field, job.invariants)? else {
            ensure!(
                !job.invariants.has_level_structure() || job.field.ordinary_types()?.len() == 1,
                Input,
                "the curve is not maximal, or is not of the CM type that defines the {} class invariants of {}",
                job.invariants.kind.name(),
                job.field
            );
            bail!(
                Input,
                "the endomorphism ring of the curve is not maximal; its CM field is {}, which you can give in place of the curve",
                job.field
            )
        };
        components[index].has_curve = job.components != Components::Joined;
    }
    Ok(())
}
