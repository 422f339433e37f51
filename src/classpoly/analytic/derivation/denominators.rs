//! The forms Q that every symmetry fixes up to a root of unity, and that can so be the denominator of the functions.

use super::eigenbasis::{Action, Eigenbasis};
use super::numerators::Cusps;
use super::symmetries::Symmetry;
use super::theta_divisors::ThetaDivisor;
use crate::classpoly::invariants::derived::form::{Form, Monomial, monomials};
use crate::error::Result;

/// A form Q in the coordinates y that every symmetry fixes up to a root of unity.
pub(super) struct Denominator {
    pub(super) form: Form,
    /// Whether Q is a product of theta constants, so that its values at CM points have only small primes. Many points
    /// then share each prime, and a further power of Q adds little to the height of a Hecke form.
    pub(super) has_small_primes: bool,
}

/// Returns the products of the theta constants in one orbit of the symmetries that have a degree of at most 3.
pub(super) fn theta_products(eigenbasis: &Eigenbasis, symmetries: &[Symmetry]) -> Vec<Denominator> {
    let product = |orbit: Vec<ThetaDivisor>| {
        let factors =
            orbit.iter().map(|divisor| divisor.form(&eigenbasis.cyclotomic).substituted(&eigenbasis.null_point));
        Some(Denominator { form: factors.reduce(|a, b| a.times(&b))?, has_small_primes: true })
    };
    let orbits = ThetaDivisor::orbits(symmetries).into_iter();
    orbits.filter(|orbit| orbit.len() * orbit[0].degree <= 3).filter_map(product).collect()
}

/// Returns a form in the span of one `orbit` of monomials that every symmetry fixes up to an eighth root of unity, or
/// `None` if none is found. G must transform the monomials alike.
///
/// A trace brings the coefficients in the null point down to Q(ζ8). That field has two generating automorphisms, and
/// for each such σ in turn, F + λ·σ(F) is tried with every eighth root of unity λ. The conjugation comes last.
fn fixed_form(eigenbasis: &Eigenbasis, orbit: &[Monomial]) -> Option<Form> {
    let field = &eigenbasis.cyclotomic;
    let above = |residue: usize| eigenbasis.galois.iter().filter(move |action| action.nu % 8 == residue);
    let generators: Vec<&Action> =
        [above(5).next()?, above(7).next()?].into_iter().chain(&eigenbasis.conjugation).collect();
    let symmetrised = |form: &Form, count: usize| {
        let image = generators[count - 1].image(form, field);
        let is_fixed = |sum: &Form| generators[..count].iter().all(|action| action.eigenvalue(sum, field).is_some());
        let sums = (0..8).map(|e| Form::combination([(field.root(0), form), (field.eighth_root(e), &image)]));
        sums.filter(is_fixed).collect::<Vec<_>>()
    };
    let trace = |exponent: usize| {
        let term = Form::from_iter([(orbit[0], field.root(exponent).clone())]);
        above(1).flat_map(|action| action.image(&term, field).0).collect::<Form>()
    };
    let traces = (0..field.field.degree()).map(trace).filter(|form| !form.0.is_empty()).take(2);
    let mut fixed = traces.flat_map(|form| symmetrised(&form, 1)).flat_map(|form| symmetrised(&form, 2));
    fixed.find_map(|form| if generators.len() == 2 { Some(form) } else { symmetrised(&form, 3).into_iter().next() })
}

/// Returns the shortest fixed form in the span of each orbit of monomials of degree 1 or 2, where there is one.
pub(super) fn other_forms(eigenbasis: &Eigenbasis, cusps: &Cusps) -> Result<Vec<Denominator>> {
    let mut denominators = Vec::new();
    for orbit in (1..=2).flat_map(|degree| eigenbasis.orbits(monomials(degree))) {
        if orbit.iter().all(|monomial| eigenbasis.transforms_alike(monomial, &orbit[0], 1))
            && let Some(fixed) = fixed_form(eigenbasis, &orbit)
        {
            let form = cusps.shortest_forms(eigenbasis, &fixed, &orbit, false)?.swap_remove(0).form;
            denominators.push(Denominator { form, has_small_primes: false });
        }
    }
    Ok(denominators)
}
