//! Homogeneous polynomials in four variables over a cyclotomic field.

use std::collections::BTreeMap;

use crate::arith::cyclotomic::CyclotomicNumber;
use crate::arith::extension::Extension;
use crate::arith::ring::{Q, Ring};

/// The exponents of the four variables in a monomial.
pub(crate) type Monomial = [usize; 4];

/// Returns the degree of a monomial.
pub(crate) fn degree(monomial: &Monomial) -> usize {
    monomial.iter().sum()
}

/// Returns all monomials of a degree, in lexicographic order.
pub(crate) fn monomials(degree: usize) -> Vec<Monomial> {
    let pairs = (0..=degree).flat_map(|a| (0..=degree - a).map(move |b| (a, b)));
    pairs.flat_map(|(a, b)| (0..=degree - a - b).map(move |c| [a, b, c, degree - a - b - c])).collect()
}

/// Returns the values of some monomials of positive degree, where the variables have the values `point`. Each monomial
/// is the product of two halves, and no product is computed twice.
pub(crate) fn monomial_values<T: Clone>(monomials: &[Monomial], point: &[T], times: impl Fn(&T, &T) -> T) -> Vec<T> {
    fn value<T: Clone>(monomial: Monomial, known: &mut BTreeMap<Monomial, T>, times: &impl Fn(&T, &T) -> T) -> T {
        if !known.contains_key(&monomial) {
            let mut half = monomial.map(|exponent| exponent / 2);
            let odd: Vec<usize> = (0..4).filter(|&i| monomial[i] % 2 == 1).collect();
            odd[..odd.len() / 2].iter().for_each(|&i| half[i] += 1);
            let halves = [half, std::array::from_fn(|i| monomial[i] - half[i])].map(|half| value(half, known, times));
            known.insert(monomial, times(&halves[0], &halves[1]));
        }
        known[&monomial].clone()
    }
    let mut known = point.iter().enumerate().map(|(i, x)| (variable(i), x.clone())).collect();
    monomials.iter().map(|&monomial| value(monomial, &mut known, &times)).collect()
}

/// Returns the monomial of degree 1 that is the variable with this index.
fn variable(index: usize) -> Monomial {
    std::array::from_fn(|i| usize::from(i == index))
}

/// A homogeneous polynomial in four variables, by its coefficients that are not zero.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Form(pub(crate) BTreeMap<Monomial, CyclotomicNumber>);

/// A form is collected from its terms, of which several may have the same monomial.
impl FromIterator<(Monomial, CyclotomicNumber)> for Form {
    fn from_iter<I: IntoIterator<Item = (Monomial, CyclotomicNumber)>>(terms: I) -> Self {
        let mut sums: BTreeMap<Monomial, CyclotomicNumber> = BTreeMap::new();
        for (monomial, c) in terms {
            sums.entry(monomial).and_modify(|sum| *sum = &*sum + &c).or_insert(c);
        }
        sums.retain(|_, c| !c.is_zero());
        Self(sums)
    }
}

impl Form {
    /// Returns the linear form with these four coefficients.
    pub(crate) fn linear(coefficients: &[CyclotomicNumber]) -> Self {
        coefficients.iter().enumerate().map(|(i, c)| (variable(i), c.clone())).collect()
    }

    /// Returns the degree of the form, with 0 for the form 0.
    pub(crate) fn degree(&self) -> usize {
        self.0.keys().next().map_or(0, degree)
    }

    /// Returns the sum of the forms, each multiplied by the number that comes with it.
    pub(crate) fn combination<'a>(terms: impl IntoIterator<Item = (&'a CyclotomicNumber, &'a Self)>) -> Self {
        let terms = terms.into_iter().filter(|(factor, _)| !factor.is_zero());
        terms.flat_map(|(factor, form)| form.0.iter().map(move |(monomial, c)| (*monomial, c * factor))).collect()
    }

    /// Returns the product of two forms.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|first| other.0.iter().map(move |second| (first, second)));
        pairs.map(|((m, a), (n, b))| (std::array::from_fn(|i| m[i] + n[i]), a * b)).collect()
    }

    /// Returns the form that results if the four given forms are put in the place of the variables.
    pub(crate) fn substituted(&self, forms: &[Self]) -> Self {
        let values = monomial_values(&self.0.keys().copied().collect::<Vec<_>>(), forms, Self::times);
        Self::combination(self.0.values().zip(&values))
    }

    /// Returns the coefficients of the listed monomials, as elements of the form's `field`.
    pub(crate) fn coefficients(&self, monomials: &[Monomial], field: &Extension<Q>) -> Vec<CyclotomicNumber> {
        monomials.iter().map(|monomial| self.0.get(monomial).cloned().unwrap_or_else(|| field.int(0))).collect()
    }
}
