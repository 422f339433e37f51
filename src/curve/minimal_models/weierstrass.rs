//! From a minimal sextic to an equation y² + h·y = f that is minimal at 2 as well, among the quadratic twists.
//!
//! The integral equations are the forms F = 4f + h² that are squares modulo 4, and their discriminant is that of F
//! divided by 2¹² [Liu 1996]. A twist that is no worse at the odd primes is one by a unit or by primes above 2. For
//! each such twist and each prime above 2, the tree of Bruhat and Tits is searched around the minimal form.

use super::lattice::Lattice;
use super::metric::least_element;
use super::number_field::{Number, NumberField, subset_products};
use super::prime::Prime;
use super::reduction::reduced;
use super::sextic::{Sextic, discriminant_norm, on_lattice, size};
use super::tree::Vertex;
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::curve::Equation;
use crate::error::{Result, error};
use crate::sys::int::Int;

/// Returns a polynomial h of degree at most 3 with f ≡ h² modulo 4, whose coefficients have the coordinates 0 and 1, or
/// `None` if there is none. `divides(n, x)` must say whether n, which is 2 or 4, divides x, locally or globally.
fn root_modulo_four(field: &NumberField, f: &Sextic, divides: impl Fn(i64, &Number) -> bool) -> Option<Sextic> {
    let residues: Vec<Number> =
        (0..1i64 << field.degree()).map(|bits| field.integer(&[bits % 2, bits / 2].map(Int::from))).collect();
    // Modulo 2, h² = Σ h_i²·x^2i.
    let mut candidates = vec![Vec::new()];
    for i in 0..4 {
        let roots = || residues.iter().filter(|root| divides(2, &(f.coefficient(2 * i) - root.square())));
        let extended = |lower: Vec<Number>| roots().map(move |root| [&lower[..], std::slice::from_ref(root)].concat());
        candidates = candidates.into_iter().flat_map(extended).collect();
    }
    let mut cubics = candidates.into_iter().map(|coefficients| Poly::new(&field.ring, coefficients));
    cubics.find(|h| (f - h.square()).coefficients().all(|c| divides(4, &c)))
}

/// Returns the least k for which π^2k times the form at a vertex is integral and a square modulo 4, locally at its
/// prime. Here π is the uniformiser.
fn least_scaling(vertex: &Vertex) -> i64 {
    let Prime { field, uniformiser, anti_uniformiser, .. } = vertex.prime;
    let e = vertex.prime.ramification_index();
    let divides = |power_of_two: i64, x: &Number| vertex.prime.power_divides(e * power_of_two.ilog2() as i64, x);
    let removable = vertex.content / 2;
    let least = vertex.form.scaled(&anti_uniformiser.pow(2 * removable as usize));
    let is_square =
        |&k: &i64| root_modulo_four(field, &least.scaled(&uniformiser.pow(2 * k as usize)), divides).is_some();
    // With k = e the form is 0 modulo 4.
    (0..e).find(is_square).unwrap_or(e) - removable
}

/// Returns the vertices at a prime above 2 that give the minimal equations for y² = f, each with its [`least_scaling`].
/// The discriminant of the sextic f must be minimal at that prime.
fn best_vertices<'a>(prime: &'a Prime<'a>, f: &Sextic) -> Vec<(Vertex<'a>, i64)> {
    let mut best = Vec::new();
    let mut least_valuation = i64::MAX;
    let mut layer = vec![Vertex::origin(prime, f)];
    while !layer.is_empty() {
        for vertex in &layer {
            let k = least_scaling(vertex);
            let valuation = 30 * vertex.distance + 20 * k;
            if valuation < least_valuation {
                least_valuation = valuation;
                best.clear();
            }
            best.extend((valuation == least_valuation).then(|| (vertex.clone(), k)));
        }
        // No equation has a lower valuation than its vertex, and that does not fall further out.
        layer = layer.iter().flat_map(Vertex::neighbours).filter(|next| next.valuation() <= least_valuation).collect();
    }
    best
}

/// Returns the forms 4g + h² of the equations y² + h·y = g for the curve y² = f that are minimal at the given primes.
fn minimal_at(field: &NumberField, primes: &[Prime], f: &Sextic) -> Result<Vec<Sextic>> {
    // Each is a module in O², and an ideal whose square scales the form.
    let mut choices = vec![(Lattice::standard(field, 2), Lattice::standard(field, 1))];
    for prime in primes {
        let mut further = Vec::new();
        for (vertex, k) in best_vertices(prime, f) {
            let (local, power) = (vertex.lattice(), prime.power(k));
            further.extend(choices.iter().map(|(lattice, ideal)| (lattice.intersection(&local), ideal.times(&power))));
        }
        choices = further;
    }
    let form = |(lattice, ideal): &(Lattice, Lattice)| {
        Ok(on_lattice(f, lattice)?.scaled(&least_element(ideal, &field.ring.int(1))?.square()))
    };
    choices.iter().map(form).collect()
}

/// Returns a reduced equation of the least discriminant among the quadratic twists of y² = f, for a minimal form f.
pub(super) fn minimal_equation(field: &NumberField, f: &Sextic) -> Result<Equation<Extension<Q>>> {
    let primes = Prime::above(field, &2.into());
    let generator = |prime: &Prime| least_element(&prime.power(1), &field.ring.int(1));
    let generators = primes.iter().map(generator).collect::<Result<Vec<_>>>()?;
    let twists = field.units_modulo_squares().into_iter().flat_map(|unit| subset_products(unit, generators.clone()));
    let forms = twists.map(|twist| minimal_at(field, &primes, &f.scaled(&twist))).collect::<Result<Vec<_>>>()?.concat();

    let norms: Vec<Int> = forms.iter().map(|form| discriminant_norm(field, form)).collect();
    let minimal = forms.iter().zip(&norms).filter(|(_, norm)| Some(*norm) == norms.iter().min());
    let reduced_forms = minimal.map(|(form, _)| reduced(field, form)).collect::<Result<Vec<_>>>()?;
    let form = reduced_forms.into_iter().min_by_key(|form| size(field, form)).expect("there is a twist");

    let h = root_modulo_four(field, &form, |n, x| field.is_integral(&(x / n)));
    let h = h.ok_or_else(|| error!(Internal, "a minimal form is not a square modulo 4"))?;
    Ok(Equation { f: (form - h.square()) / 4, h })
}
