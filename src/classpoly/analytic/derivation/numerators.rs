//! The shortest forms F in the span of some monomials for which the symmetries fix F/Q^j.
//!
//! By Galois descent, these forms are a vector space over Q whose dimension is the number of monomials. A form counts
//! as integral if its values at the 60 cusps of the level are, and those values also give its length. Neither depends
//! on the symplectic basis. Short integral forms give class polynomials of a low height.
//!
//! Where z is among the constants, the conjugation splits that space in two. The functions that it negates are
//! multiplied by z.

use super::eigenbasis::{Action, Eigenbasis};
use super::symmetries::Symmetry;
use super::theta_divisors::ThetaDivisor;
use crate::arith::cyclotomic::{Cyclotomic, CyclotomicNumber};
use crate::arith::lattice::shortest::Enumeration;
use crate::arith::ring::Ring;
use crate::classpoly::invariants::derived::form::{Form, Monomial, degree, monomial_values};
use crate::context::Context;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::rational::Rational;

/// The numerator F of a function F/Q^j, or of a function z·F/Q^j.
#[derive(Clone)]
pub(crate) struct Numerator {
    pub(crate) form: Form,
    /// Whether the conjugation negates F/Q^j, so that the function has the factor z.
    pub(crate) is_times_z: bool,
}

/// One cusp from each orbit of the symmetries. The cusps are the images of the null point (1, 0, 0, 0) under Sp4(Z).
pub(super) struct Cusps {
    /// The values of the four y at each cusp.
    points: Vec<Vec<CyclotomicNumber>>,
    /// The number of cusps in the orbit of each.
    weights: Vec<i64>,
}

/// Returns the coordinates of some vectors over Q(ζ) on the powers of ζ, as an integer matrix and its denominator.
fn rational_coordinates(vectors: &[Vec<CyclotomicNumber>], field: &Cyclotomic) -> (Matrix, Int) {
    let degree = field.field.degree();
    let entry = |i: usize, j: usize| vectors[i][j / degree].value.get(j % degree).cloned();
    Matrix::from_fractions(vectors.len(), vectors[0].len() * degree, |i, j| entry(i, j).unwrap_or(Int::ZERO.into()))
}

/// Returns the combinations of some vectors over Q(ζ) whose weights are the rows of `weights`, times a fraction.
fn combinations(weights: &Matrix, scale: &Rational, vectors: &[Vec<CyclotomicNumber>]) -> Vec<Vec<CyclotomicNumber>> {
    let field = &vectors[0][0].ring;
    let combination = |row: &[Int]| {
        let factors: Vec<_> = row.iter().map(|weight| field.big(weight) * field.wrap(vec![scale.clone()])).collect();
        (0..vectors[0].len()).map(|j| field.dot(factors.iter().zip(vectors.iter().map(|v| &v[j])))).collect()
    };
    weights.rows().map(combination).collect()
}

/// Returns bases over Q of the forms F in the span of the `monomials` for which the symmetries fix F/Q^order, and of
/// those for which they fix z·F/Q^order. Each form is a list of coefficients. They come from the averages over the
/// symmetries of the multiples of the monomials.
fn fixed_spaces(
    eigenbasis: &Eigenbasis,
    denominator: &Form,
    order: usize,
    monomials: &[Monomial],
) -> Option<[Vec<Vec<CyclotomicNumber>>; 2]> {
    let field = &eigenbasis.cyclotomic;
    // This is the action of a symmetry on F/Q^order, in terms of F.
    let twisted = |action: &Action, eigenvalue: usize, form: &Form| {
        Form::combination([(field.eighth_root(order * (8 - eigenvalue)), &action.image(form, field))])
    };
    let eigenvalues = eigenbasis.galois.iter().map(|action| action.eigenvalue(denominator, field));
    let eigenvalues: Vec<usize> = eigenvalues.collect::<Option<_>>()?;
    let mut averages = Vec::new();
    for orbit in eigenbasis.orbits(monomials.to_vec()) {
        let first = Form::from_iter([(orbit[0], field.root(0).clone())]);
        let images = eigenbasis.galois.iter().zip(&eigenvalues).map(|(action, &e)| twisted(action, e, &first));
        let images: Vec<Form> = images.collect();
        for exponent in 0..field.field.degree() {
            let factors = eigenbasis.galois.iter().map(|action| field.root(exponent * action.nu));
            averages.push(Form::combination(factors.zip(&images)));
        }
    }
    let basis = |forms: &[Form]| -> Vec<Vec<CyclotomicNumber>> {
        let vectors: Vec<_> = forms.iter().map(|form| form.coefficients(monomials, &field.field)).collect();
        let vector = |row: &[Int]| row.chunks(field.field.degree()).map(|c| field.element(c)).collect();
        rational_coordinates(&vectors, field).0.hermite().rows().map(vector).collect()
    };
    let Some(conjugation) = &eigenbasis.conjugation else { return Some([basis(&averages), Vec::new()]) };
    let eigenvalue = conjugation.eigenvalue(denominator, field)?;
    let forms = basis(&averages).into_iter().map(|vector| monomials.iter().copied().zip(vector).collect::<Form>());
    let pairs: Vec<[Form; 2]> = forms.map(|form| [twisted(conjugation, eigenvalue, &form), form]).collect();
    Some([0, 4].map(|sign| {
        let part =
            |[image, form]: &[Form; 2]| Form::combination([(field.root(0), form), (field.eighth_root(sign), image)]);
        basis(&pairs.iter().map(part).collect::<Vec<_>>())
    }))
}

impl Cusps {
    /// Returns the cusps up to the symmetries, in the coordinates of their eigenbasis.
    pub(super) fn new(eigenbasis: &Eigenbasis, symmetries: &[Symmetry]) -> Self {
        let field = &eigenbasis.cyclotomic;
        // The matrices are unitary. So the cusps are the complex conjugates of the images of the linear form a.
        let orbits: Vec<_> =
            ThetaDivisor::orbits(symmetries).into_iter().filter(|orbit| orbit[0].degree == 1).collect();
        let point = |orbit: &Vec<ThetaDivisor>| {
            let cusp: Vec<_> = orbit[0].unit_vector(field).iter().map(|c| field.conjugate(c)).collect();
            eigenbasis.forms.iter().map(|y| field.field.dot(y.iter().zip(&cusp))).collect()
        };
        Self {
            points: orbits.iter().map(point).collect(),
            weights: orbits.iter().map(|orbit| orbit.len() as i64).collect(),
        }
    }

    /// Returns a basis of the integral forms in a `space` of fixed forms, and the Gram matrix of their lengths. Each
    /// form is given by its coefficients of the `monomials`.
    fn integral_basis(
        &self,
        space: &[Vec<CyclotomicNumber>],
        monomials: &[Monomial],
        field: &Cyclotomic,
    ) -> Option<(Vec<Vec<CyclotomicNumber>>, Matrix)> {
        let at_cusps: Vec<_> = self.points.iter().map(|y| monomial_values(monomials, y, |a, b| a * b)).collect();
        let values_of =
            |form: &Vec<_>| at_cusps.iter().map(|values| field.field.dot(form.iter().zip(values))).collect();
        let values: Vec<Vec<CyclotomicNumber>> = space.iter().map(values_of).collect();

        // The weights that make the values integral are the dual of the lattice that the columns of the values span.
        let (coordinates, denominator) = rational_coordinates(&values, field);
        let columns = coordinates.transpose().hermite();
        let (dual, determinant) = (columns.row_count() == space.len()).then(|| columns.transpose().inverse())??;
        let scale = Rational::new(denominator, determinant);
        let values = combinations(&dual, &scale, &values);

        let weighted = |row: &Vec<CyclotomicNumber>| -> Vec<_> {
            row.iter().zip(&self.weights).map(|(value, &weight)| field.conjugate(value) * weight).collect()
        };
        let conjugates: Vec<_> = values.iter().map(weighted).collect();
        let pairing = |i: usize, j: usize| field.trace(&field.field.dot(values[i].iter().zip(&conjugates[j])));
        Some((combinations(&dual, &scale, space), Matrix::from_fractions(space.len(), space.len(), pairing).0))
    }

    /// Returns the successive minima of the integral forms in a `space` of fixed forms, as lists of coefficients of the
    /// `monomials`. The forms that are already `chosen` come first, and the others are independent of them.
    fn successive_minima(
        &self,
        space: &[Vec<CyclotomicNumber>],
        monomials: &[Monomial],
        mut chosen: Vec<Vec<CyclotomicNumber>>,
        field: &Cyclotomic,
    ) -> Result<Vec<Vec<CyclotomicNumber>>> {
        let lattice = self.integral_basis(space, monomials, field);
        let (basis, gram) = lattice.ok_or_else(|| error!(Internal, "a fixed form vanishes at all cusps"))?;
        let enumeration = Enumeration::new(gram.clone(), &Context::new())?;
        let reduced = gram.on_basis(&enumeration.basis);
        let bound = (0..space.len()).map(|i| reduced[i][i].clone()).max().unwrap_or_default();
        for vector in enumeration.within(&bound, |_| true)? {
            if chosen.len() < space.len() {
                chosen.extend(combinations(&Matrix::from_rows(&[vector]), &Int::ONE.into(), &basis));
                chosen.truncate(rational_coordinates(&chosen, field).0.hermite().row_count());
            }
        }
        Ok(chosen)
    }

    /// Returns short numerators that span the same space as the `monomials`, and whose functions the symmetries fix.
    /// They are sorted by their degree, then by whether they need the factor z, and then by their length.
    ///
    /// The monomials must be sorted by degree. If `starts_with_denominator` is set, Q is taken as the first form.
    pub(super) fn shortest_forms(
        &self,
        eigenbasis: &Eigenbasis,
        denominator: &Form,
        monomials: &[Monomial],
        starts_with_denominator: bool,
    ) -> Result<Vec<Numerator>> {
        let field = &eigenbasis.cyclotomic;
        let mut numerators = Vec::new();
        for alike in monomials.chunk_by(|a, b| degree(a) == degree(b)) {
            let spaces = fixed_spaces(eigenbasis, denominator, degree(&alike[0]) / denominator.degree(), alike);
            let spaces = spaces.filter(|[even, odd]| even.len() + odd.len() == alike.len());
            let spaces = spaces.ok_or_else(|| error!(Internal, "too few forms are fixed by the symmetries"))?;
            for (space, is_times_z) in spaces.iter().zip([false, true]).filter(|(space, _)| !space.is_empty()) {
                let is_first = starts_with_denominator && numerators.is_empty();
                let chosen = Vec::from_iter(is_first.then(|| denominator.coefficients(alike, &field.field)));
                for coefficients in self.successive_minima(space, alike, chosen, field)? {
                    numerators.push(Numerator { form: alike.iter().copied().zip(coefficients).collect(), is_times_z });
                }
            }
        }
        Ok(numerators)
    }
}
