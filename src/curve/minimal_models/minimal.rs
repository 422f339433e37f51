//! A sextic of the least discriminant under GL2(k) and scaling: a minimal model among the quadratic twists, apart from
//! the prime 2 [Bouyer–Streng 2015].

use super::factoring::CoprimeBase;
use super::lattice::Lattice;
use super::number_field::{Number, NumberField};
use super::prime::Prime;
use super::reduction::reduced;
use super::sextic::{Sextic, discriminant_norm, on_lattice, primitive, size};
use super::tree::Vertex;
use crate::curve::invariants::IgusaClebsch;
use crate::error::Result;
use crate::sys::int::Int;

/// This many of the equally minimal forms are followed at once.
const KEPT_FORMS: usize = 12;

/// Returns the norm of the ideal that some algebraic integers generate.
pub(super) fn common_norm(field: &NumberField, integers: impl IntoIterator<Item = Number>) -> Int {
    Lattice::ideal(field, integers).norm().numerator().clone()
}

/// Returns a reduced sextic of the least discriminant that is equivalent to f, and a composite number that could not be
/// split, or 1. At the primes of that number the sextic may not be minimal.
pub(super) fn minimal_form(field: &NumberField, f: &Sextic, factors: &mut CoprimeBase) -> Result<(Sextic, Int)> {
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

/// Returns the smallest form that is found among those with the same discriminant as the minimal form f.
///
/// Where f has a triple root modulo a prime, further minimal forms may lie along a path of the tree of Bruhat and Tits.
/// The search goes through those primes one after another, and keeps the smallest forms of each round.
fn smallest_nearby(field: &NumberField, f: Sextic, factors: &mut CoprimeBase) -> Result<Sextic> {
    // At a triple root, I4, I6 and I10 vanish.
    let IgusaClebsch { i4, i6, i10, .. } = IgusaClebsch::of_sextic(&f);
    let (below, _) = factors.known_primes(&common_norm(field, [i4, i6, i10]));
    let mut forms = vec![f];
    for prime in below.iter().flat_map(|p| Prime::above(field, p)) {
        for start in forms.clone() {
            let mut path = vec![Vertex::origin(&prime, &start)];
            while let Some(vertex) = path.pop() {
                for next in vertex.neighbours_no_higher() {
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
