//! A sextic of the least discriminant under GL2(k) and scaling: a minimal model among the quadratic twists, apart from
//! the prime 2 [Bouyer–Streng 2015].

use super::factoring::CoprimeFactors;
use super::lattice::Lattice;
use super::number_field::{Number, NumberField};
use super::prime::Prime;
use super::reduction::reduced;
use super::sextic::{Sextic, discriminant_norm, on_lattice, primitive, size};
use super::tree::Vertex;
use crate::curve::invariants::IgusaClebsch;
use crate::error::Result;
use crate::sys::int::Int;

/// How many of the equally minimal forms are followed at once.
const KEPT_FORMS: usize = 12;

/// The norm of the ideal that some integers generate.
pub(super) fn common_norm(field: &NumberField, integers: impl IntoIterator<Item = Number>) -> Int {
    Lattice::ideal(field, integers).norm().numerator().clone()
}

/// A reduced form that is minimal, except perhaps at the primes of the composite number that is also returned.
pub(super) fn minimal_form(field: &NumberField, f: &Sextic, factors: &mut CoprimeFactors) -> Result<(Sextic, Int)> {
    let f = primitive(field, f)?;
    // Where the form is not minimal it has a root of multiplicity 4 or more, so that all its invariants vanish.
    let (below, unfactored) = factors.primes(&common_norm(field, IgusaClebsch::of_sextic(&f).to_array()))?;
    let primes: Vec<Prime> = below.iter().flat_map(|p| Prime::above(field, p)).collect();
    let mut lattice = Lattice::standard(field, 2);
    for prime in &primes {
        lattice = lattice.intersection(&Vertex::origin(prime, &f).lowest().lattice());
    }
    let minimal = reduced(field, &primitive(field, &on_lattice(&f, &lattice)?)?)?;
    Ok((smallest_nearby(field, minimal, factors)?, unfactored))
}

/// Where a minimal form has a triple root, further minimal forms may lie along a path of the tree. This goes through
/// those primes one after another, keeps the smallest forms of each round, and returns the smallest of all.
fn smallest_nearby(field: &NumberField, f: Sextic, factors: &mut CoprimeFactors) -> Result<Sextic> {
    // At a triple root, I4, I6 and I10 vanish.
    let IgusaClebsch { i4, i6, i10, .. } = IgusaClebsch::of_sextic(&f);
    let (below, _) = factors.known_primes(&common_norm(field, [i4, i6, i10]));
    let mut forms = vec![f];
    for prime in below.iter().flat_map(|p| Prime::above(field, p)) {
        for start in forms.clone() {
            let mut path = vec![Vertex::origin(&prime, &start)];
            while let Some(vertex) = path.pop() {
                for next in vertex
                    .neighbours_at_roots()
                    .into_iter()
                    .filter(|next| next.discriminant_valuation() <= vertex.discriminant_valuation())
                {
                    forms.push(reduced(field, &primitive(field, &on_lattice(&start, &next.lattice())?)?)?);
                    path.push(next);
                }
            }
        }
        forms.sort_by_cached_key(|f| (discriminant_norm(field, f), size(field, f)));
        forms.dedup();
        forms.truncate(KEPT_FORMS);
    }
    Ok(forms.swap_remove(0))
}
