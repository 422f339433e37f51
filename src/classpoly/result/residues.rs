//! A component modulo a prime that divides none of its denominators.
//!
//! The coefficients are read once, and only the upper half where that is all there is. So this is how large results
//! are checked and used.

use super::component::Component;
use super::polynomial::Polynomial;
use super::symmetry::Symmetry;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::cm::{CoefficientField, Embedding};
use crate::context::fixed_random;
use crate::error::{Result, error};
use crate::sys::int::Int;

/// H1, Ĥ2 and Ĥ3 over some ring, from the constant term.
pub(crate) type Images<R> = [Vec<El<R>>; 3];

/// The terms u + v·w and (s + t·w)·z of each coefficient of a polynomial, over its denominator.
struct Terms<R: Ring>(Vec<[El<R>; 2]>);

impl<R: Ring> Terms<R> {
    /// For a polynomial that is reduced modulo p, a w in F_p, and a z in a field of characteristic p.
    fn new(f: &Polynomial, w: &Int, z: &El<R>) -> Self {
        let ring = &z.ring;
        let scale = ring.int(1) / ring.big(&f.denominator);
        let scaled_z = z * &scale;
        let terms = |[real, imaginary]: [Int; 2]| [ring.big(&real) * &scale, ring.big(&imaginary) * &scaled_z];
        Self(f.real_and_imaginary_parts(w).map(terms).collect())
    }

    fn coefficients(&self) -> Vec<El<R>> {
        self.0.iter().map(|[real, imaginary]| real + imaginary).collect()
    }

    /// The coefficients for −z.
    fn conjugates(&self) -> Vec<El<R>> {
        self.0.iter().map(|[real, imaginary]| real - imaginary).collect()
    }
}

pub(crate) struct Residues {
    prime_field: PrimeField,
    field: CoefficientField,
    polynomials: [Polynomial; 3],
    symmetry: Option<Symmetry>,
}

impl Residues {
    /// `None` if the odd prime p divides a denominator, or the leading coefficient of H1.
    pub(crate) fn new(component: &Component, field: &CoefficientField, p: &Int) -> Result<Option<Self>> {
        if component.polynomials.iter().any(|f| p.divides(&f.denominator)) || p.divides(&component.leading_numerator()?)
        {
            return Ok(None);
        }
        let [h1, h2_hat, h3_hat] = component.polynomials.each_ref().map(|f| f.modulo(p));
        let polynomials = [h1?, h2_hat?, h3_hat?];
        Ok(Some(Self {
            prime_field: PrimeField::new(p),
            field: field.clone(),
            polynomials,
            symmetry: component.symmetry(),
        }))
    }

    /// The polynomials under an embedding into Q_p.
    pub(crate) fn under(&self, embedding: Embedding) -> Result<Images<PrimeField>> {
        let generators = self.field.generators(embedding, &self.prime_field.order(), 1)?;
        Ok(self.at(&generators.w, &self.prime_field.big(&generators.z)))
    }

    /// The polynomials for a w in F_p, and a z in a field of characteristic p.
    pub(crate) fn at<R: Ring>(&self, w: &Int, z: &El<R>) -> Images<R> {
        let terms = self.polynomials.each_ref().map(|f| Terms::new(f, w, z));
        let images = terms.each_ref().map(Terms::coefficients);
        match self.symmetry {
            Some(symmetry) => symmetry.unfold_images(images, &terms.each_ref().map(Terms::conjugates)),
            None => images,
        }
    }
}

/// The primes from 2^bits on that split completely in the field.
pub(super) fn split_primes(field: &CoefficientField, bits: usize) -> impl Iterator<Item = Int> {
    let numbers = std::iter::successors(Some(Int::power_of_two(bits)), |n| Some(n + 1));
    numbers.filter(|p| p.is_probable_prime() && field.embeddings_at(p).len() == field.degree())
}

impl Component {
    /// H1 modulo an odd prime that splits completely, under each embedding. `None` if p divides its denominator or its
    /// leading coefficient.
    pub(super) fn conjugates_of_h1_modulo(&self, field: &CoefficientField, p: &Int) -> Result<Option<Vec<Vec<Int>>>> {
        let h1 = self.polynomials[0].modulo(p)?;
        if h1.denominator.is_zero() || p.divides(&self.leading_numerator()?) {
            return Ok(None);
        }
        let prime_field = PrimeField::new(p);
        let mut conjugates = Vec::new();
        for embedding in field.embeddings() {
            let generators = field.generators(embedding, p, 1)?;
            let terms = Terms::new(&h1, &generators.w, &prime_field.big(&generators.z));
            let image = match self.symmetry() {
                Some(symmetry) => symmetry.unfold_image_of_h1(&terms.coefficients(), &terms.conjugates()),
                None => terms.coefficients(),
            };
            conjugates.push(image.into_iter().map(|c| c.value).collect());
        }
        Ok(Some(conjugates))
    }

    /// Whether these points are the union of the `parts`: H1 is the product of theirs, and Ĥ/H1 the sum of theirs.
    /// Both are tried at one point modulo a prime of 128 bits, far cheaper than the exact product.
    pub(crate) fn is_union_of(&self, parts: &[Self], field: &CoefficientField) -> Result<bool> {
        let p = split_primes(field, 127).next().ok_or_else(|| error!(Internal, "no prime splits"))?;
        let prime_field = PrimeField::new(&p);
        let x = prime_field.random(&mut fixed_random());
        let values = |component: &Self| -> Result<Option<[El<PrimeField>; 3]>> {
            let Some(residues) = Residues::new(component, field, &p)? else { return Ok(None) };
            let images = residues.under(Embedding::FIRST)?;
            Ok(Some(images.map(|f| Poly::new(&prime_field, f).at(&x))))
        };
        let mut union = [1, 0, 0].map(|n| prime_field.int(n));
        for part in parts {
            let Some([own_h, own_a, own_b]) = values(part)? else { return Ok(false) };
            let [h, a, b] = union;
            union = [&h * &own_h, a * &own_h + own_a * &h, b * own_h + own_b * h];
        }
        Ok(Some(union) == values(self)?)
    }
}
