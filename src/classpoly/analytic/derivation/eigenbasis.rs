//! Coordinates y on the space of theta null points, which every symmetry permutes up to factors.
//!
//! The group G of the symmetries that fix the constants is the image of a torus under the Weil representation, so its
//! matrices commute. The y are their common eigenvectors. If no prime above 2 splits in K, the four eigenvalues differ
//! as characters of G. Otherwise they come in pairs, and one element of the Heisenberg group tells each pair apart.

use super::symmetries::Symmetry;
use crate::arith::cyclotomic::{Cyclotomic, CyclotomicNumber, over_common_denominator};
use crate::arith::linear;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::classpoly::invariants::derived::form::{Form, Monomial};
use crate::cm::LevelStructure;
use crate::cm::SymplecticGenerator::{Inversion, Translation};
use crate::error::{Result, error};

/// A linear form in the theta null point, by its four coefficients.
type LinearForm = Vec<CyclotomicNumber>;

/// Returns whether two linear forms are multiples of each other. The first must not be zero.
fn are_proportional(a: &LinearForm, b: &LinearForm) -> bool {
    let pivot = a.iter().position(|c| !c.is_zero()).unwrap_or(0);
    let has_same_zeros = a.iter().zip(b).all(|(a, b)| a.is_zero() == b.is_zero());
    has_same_zeros && (pivot + 1..4).all(|i| &a[i] * &b[pivot] == &b[i] * &a[pivot])
}

/// The action of one symmetry on the coordinates y and on the constants.
pub(super) struct Action {
    /// The constants go through ζ ↦ ζ^nu.
    pub(super) nu: usize,
    /// For each y, the index of the y of which its image is a multiple, and the factor.
    images: Vec<(usize, CyclotomicNumber)>,
}

impl Action {
    /// Returns the action of a symmetry with ζ ↦ ζ^nu on the `forms`, or `None` unless it permutes them up to factors.
    fn new(symmetry: &Symmetry, nu: usize, forms: &[LinearForm], field: &Cyclotomic) -> Option<Self> {
        let image = |form: &LinearForm| {
            let image = symmetry.image(form, nu, field);
            let index = forms.iter().position(|other| are_proportional(other, &image))?;
            let pivot = image.iter().position(|c| !c.is_zero())?;
            Some((index, &image[pivot] / &forms[index][pivot]))
        };
        Some(Self { nu, images: forms.iter().map(image).collect::<Option<_>>()? })
    }

    /// Returns the monomial of which the image of this monomial in the y is a multiple.
    pub(super) fn permuted(&self, monomial: &Monomial) -> Monomial {
        let mut image = [0; 4];
        self.images.iter().zip(monomial).for_each(|((index, _), exponent)| image[*index] += exponent);
        image
    }

    /// Returns the image of a form in the y.
    pub(super) fn image(&self, form: &Form, field: &Cyclotomic) -> Form {
        let term = |(monomial, c): (&Monomial, &CyclotomicNumber)| {
            let powers = self.images.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            let c = powers.fold(field.galois(c, self.nu), |c, ((_, factor), &exponent)| c * factor.pow(exponent));
            (self.permuted(monomial), c)
        };
        form.0.iter().map(term).collect()
    }

    /// Returns the exponent e, modulo 8, for which the image of a form is ζ8^e times the form. Returns `None` if there
    /// is none, or if the form is 0.
    pub(super) fn eigenvalue(&self, form: &Form, field: &Cyclotomic) -> Option<usize> {
        let image = self.image(form, field);
        let (monomial, c) = form.0.first_key_value()?;
        let first = image.0.get(monomial)?;
        let exponent = (0..8).find(|&exponent| *first == c * field.eighth_root(exponent))?;
        (image == Form::combination([(field.eighth_root(exponent), form)])).then_some(exponent)
    }
}

/// Four coordinates y, with the action of all symmetries on them.
pub(super) struct Eigenbasis {
    /// The field of the coefficients, which holds the eigenvalues of G.
    pub(super) cyclotomic: Cyclotomic,
    /// The coefficients of each y, which lie in Z\[ζ\].
    pub(super) forms: Vec<LinearForm>,
    /// The coordinates a, b, c and d of the null point, as forms in the y.
    pub(super) null_point: Vec<Form>,
    /// For each element of G, the exponent of the power of ζ by which it multiplies each y.
    characters: Vec<Vec<usize>>,
    /// One symmetry that fixes z for each automorphism of Q(ζ).
    pub(super) galois: Vec<Action>,
    /// A symmetry that fixes ζ and negates z, if z is among the constants. With G and `galois`, it generates all.
    pub(super) conjugation: Option<Action>,
}

impl Eigenbasis {
    /// Returns the eigenbasis with these `forms`. Returns `None` unless they are independent eigenvectors of G that
    /// all the symmetries permute up to factors.
    fn new(symmetries: &[Symmetry], cyclotomic: &Cyclotomic, forms: Vec<LinearForm>) -> Option<Self> {
        let character = |symmetry: &Symmetry| {
            let images = Action::new(symmetry, 1, &forms, cyclotomic)?.images.into_iter().enumerate();
            images.map(|(i, (index, factor))| cyclotomic.logarithm(&factor).filter(|_| i == index)).collect()
        };
        let characters = symmetries.iter().filter(|own| own.fixes_constants()).map(character).collect::<Option<_>>()?;
        let action = |nu: usize| {
            Action::new(
                symmetries.iter().find(|own| own.multiplier == nu % 8 && !own.negates_z)?,
                nu,
                &forms,
                cyclotomic,
            )
        };
        let galois = cyclotomic.automorphisms().map(action).collect::<Option<_>>()?;
        let conjugation = match symmetries.iter().find(|own| own.multiplier == 1 && own.negates_z) {
            Some(symmetry) => Some(Action::new(symmetry, 1, &forms, cyclotomic)?),
            None => None,
        };
        let null_point = linear::inverse(&forms)?.iter().map(|row| Form::linear(row)).collect();
        Some(Self { cyclotomic: cyclotomic.clone(), forms, null_point, characters, galois, conjugation })
    }

    /// Finds an eigenbasis for the symmetries of a level structure.
    pub(super) fn find(symmetries: &[Symmetry]) -> Result<Self> {
        let group: Vec<Symmetry> = symmetries.iter().copied().filter(|own| own.fixes_constants()).collect();
        let odd_part = [3, 5].into_iter().find(|&prime| group.len().is_multiple_of(prime)).unwrap_or(1);
        // In each index, the Heisenberg group changes the sign of Θ_1, swaps Θ_0 and Θ_1, or does both.
        let heisenberg = (0..16).map(|number: i64| {
            let signs = |bits: i64| Translation([bits & 1, 0, bits >> 1 & 1].map(|bit| 2 * bit));
            let moves = [signs(number), Inversion(0), Inversion(1), signs(number >> 2), Inversion(0), Inversion(1)];
            Symmetry::of_moves(&moves)
        });
        for order in [8 * odd_part, 16 * odd_part] {
            let field = Cyclotomic::new(order);
            let basis = (0..4).map(|i| (0..4).map(|j| field.field.int((i == j).into())).collect()).collect();
            let of_group = group[1..].iter().fold(basis, |forms, own| eigencomponents(forms, own, &field));
            for extra in heisenberg.clone() {
                let forms = eigencomponents(of_group.clone(), &extra, &field);
                if forms.len() == 4
                    && let Some(eigenbasis) =
                        Self::new(symmetries, &field, forms.iter().map(|y| integral(y, &field)).collect())
                {
                    return Ok(eigenbasis);
                }
            }
        }
        Err(error!(Internal, "the symmetries of a level structure permute no four coordinates"))
    }

    /// Returns the order of the group G.
    pub(super) fn group_order(&self) -> usize {
        self.characters.len()
    }

    /// Returns whether G transforms a monomial as it does the power of `base` with this exponent.
    pub(super) fn transforms_alike(&self, monomial: &Monomial, base: &Monomial, exponent: usize) -> bool {
        self.characters.iter().all(|logarithms| {
            let of = |monomial: &Monomial| monomial.iter().zip(logarithms).map(|(e, log)| e * log).sum::<usize>();
            of(monomial) % self.cyclotomic.order() == of(base) * exponent % self.cyclotomic.order()
        })
    }

    /// Returns the sign by which the conjugation multiplies F/Q^j, for a form F and a denominator Q. Returns `None` if
    /// the image is no such multiple. Without a conjugation, the sign is 1.
    pub(super) fn parity(&self, form: &Form, denominator: &Form) -> Option<i64> {
        let Some(conjugation) = &self.conjugation else { return Some(1) };
        let of_power = conjugation.eigenvalue(denominator, &self.cyclotomic)? * (form.degree() / denominator.degree());
        match (conjugation.eigenvalue(form, &self.cyclotomic)? + 7 * of_power) % 8 {
            0 => Some(1),
            4 => Some(-1),
            _ => None,
        }
    }

    /// Returns the orbits of the symmetries on some monomials in the y, which they must permute. The orbits and their
    /// members keep the order of the list.
    pub(super) fn orbits(&self, mut monomials: Vec<Monomial>) -> Vec<Vec<Monomial>> {
        let mut orbits = Vec::new();
        while let Some(first) = monomials.first() {
            let starts = [*first].into_iter().chain(self.conjugation.iter().map(|action| action.permuted(first)));
            let images: Vec<Monomial> =
                starts.flat_map(|start| self.galois.iter().map(move |own| own.permuted(&start))).collect();
            orbits.push(monomials.extract_if(.., |monomial| images.contains(monomial)).collect());
        }
        orbits
    }
}

/// Returns the multiple of a linear form whose coefficients lie in Z\[ζ\], with the least positive integer first.
fn integral(form: &LinearForm, field: &Cyclotomic) -> LinearForm {
    let inverse = form.iter().find_map(El::inverse).unwrap_or_else(|| field.field.int(0));
    let (numerators, _) = over_common_denominator(&form.iter().map(|c| c * &inverse).collect::<Vec<_>>());
    numerators.iter().map(|c| field.element(c)).collect()
}

/// Splits linear forms into eigenvectors of a symmetry that fixes the constants, and returns these, each once up to a
/// factor. Those whose eigenvalues are not in the field are missing.
fn eigencomponents(forms: Vec<LinearForm>, symmetry: &Symmetry, field: &Cyclotomic) -> Vec<LinearForm> {
    let order = field.order();
    let mut components: Vec<LinearForm> = Vec::new();
    for form in forms {
        // The images v, g·v, g²·v, … are listed up to the first that is a multiple of v.
        let mut images = vec![form];
        let last = loop {
            let next = symmetry.image(&images[images.len() - 1], 1, field);
            if are_proportional(&images[0], &next) {
                break next;
            }
            images.push(next);
        };
        let pivot = last.iter().position(|c| !c.is_zero()).unwrap_or(0);
        let of_power = (0..order).find(|&e| &images[0][pivot] * field.root(e) == last[pivot]);
        // If g^m·v = λ^m·v, then Σ g^k·v/λ^k over k < m has the eigenvalue λ.
        for exponent in (0..order).filter(|exponent| Some(exponent * images.len() % order) == of_power) {
            let terms =
                |i: usize| images.iter().enumerate().map(move |(k, v)| (&v[i], field.root(k * (order - exponent))));
            let component: LinearForm = (0..4).map(|i| field.field.dot(terms(i))).collect();
            if !component.iter().all(El::is_zero) && !components.iter().any(|known| are_proportional(known, &component))
            {
                components.push(component);
            }
        }
    }
    components
}

/// Proves that the symmetries of a level structure fix the functions, and that the values of the functions determine
/// the theta null point up to the symmetries. Returns whether that is so.
///
/// It also shows that each symmetry multiplies the denominator Q by a root of unity, so that |Q| is well defined.
pub(crate) fn are_invariant(functions: &DerivedFunctions, level: &LevelStructure) -> Result<bool> {
    let field = &functions.cyclotomic;
    let Some(eigenbasis) = Eigenbasis::new(&Symmetry::all(level)?, field, functions.linear_forms.clone()) else {
        return Ok(false);
    };
    let denominator = &functions.forms[0];
    let Some(base) = denominator.0.keys().next() else { return Ok(false) };
    let is_fixed = |(form, &is_times_z): (&Form, &bool)| {
        let order = form.degree() / denominator.degree();
        let is_fixed_by = |action: &Action| {
            action.eigenvalue(denominator, field).is_some_and(|e| action.eigenvalue(form, field) == Some(e * order % 8))
        };
        form.0.keys().all(|monomial| eigenbasis.transforms_alike(monomial, base, order))
            && eigenbasis.galois.iter().all(is_fixed_by)
            && eigenbasis.parity(form, denominator) == Some(if is_times_z { -1 } else { 1 })
    };
    let are_fixed = functions.forms.iter().zip(&functions.is_times_z).all(is_fixed);
    Ok(are_fixed && functions.fibre_size() == eigenbasis.group_order())
}
