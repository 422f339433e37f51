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
use crate::cm::{CoefficientField, Embedding, Z};
use crate::context::fixed_random;
use crate::error::{Result, error};
use crate::sys::int::Int;

/// The coefficients in some ring of H1 and of each Hecke form, from the constant term.
pub(crate) type Images<R> = Vec<Vec<El<R>>>;

/// Some polynomials of a component, with all their integers reduced modulo a prime p.
pub(crate) struct Residues {
    prime_field: PrimeField,
    field: CoefficientField,
    polynomials: Vec<Polynomial>,
    symmetry: Option<Symmetry>,
}

impl Residues {
    /// Reduces a component modulo an odd prime p.
    /// `None` means that p divides a denominator, or the leading coefficient of H1.
    pub(crate) fn new(component: &Component, field: &CoefficientField, p: &Int) -> Result<Option<Self>> {
        Self::of_first(component.polynomials.len(), component, field, p)
    }

    /// Reduces the first `count` polynomials of a component modulo an odd prime p.
    /// `None` means that p divides one of their denominators, or the leading coefficient of H1.
    fn of_first(count: usize, component: &Component, field: &CoefficientField, p: &Int) -> Result<Option<Self>> {
        let polynomials = &component.polynomials[..count];
        if polynomials.iter().any(|f| p.divides(&f.denominator)) || p.divides(&component.leading_numerator()?) {
            return Ok(None);
        }
        Ok(Some(Self {
            prime_field: PrimeField::new(p),
            field: field.clone(),
            polynomials: polynomials.iter().map(|f| f.modulo(p)).collect::<Result<_>>()?,
            symmetry: component.symmetry(),
        }))
    }

    /// Returns the whole polynomials over F_p, under an embedding of their field into Q_p.
    pub(crate) fn under(&self, embedding: Embedding) -> Result<Images<PrimeField>> {
        let basis = self.field.padic_basis(embedding, &self.prime_field.order(), 1)?;
        self.at(&basis.iter().map(|element| self.prime_field.big(element)).collect::<Vec<_>>())
    }

    /// Returns the whole polynomials over a field of characteristic p, given the image of the basis in that field.
    pub(crate) fn at<R: Ring>(&self, basis: &[El<R>]) -> Result<Images<R>> {
        let images = self.polynomials.iter().map(|f| f.image(basis)).collect::<Result<_>>()?;
        let Some(symmetry) = self.symmetry else { return Ok(images) };
        let conjugates = self.polynomials.iter().map(|f| f.clone().negating(Z).image(basis));
        Ok(symmetry.unfold_images(images, &conjugates.collect::<Result<Vec<_>>>()?))
    }
}

/// Returns the primes from 2^bits on that split completely in the field.
pub(super) fn split_primes(field: &CoefficientField, bits: usize) -> impl Iterator<Item = Int> {
    let numbers = std::iter::successors(Some(Int::power_of_two(bits)), |n| Some(n + 1));
    numbers.filter(|p| p.is_probable_prime() && field.embeddings_at(p).len() == field.degree())
}

impl Component {
    /// Returns H1 modulo an odd prime p that splits completely in the field, under each embedding.
    /// `None` means that p divides the denominator or the leading coefficient of H1.
    pub(super) fn conjugates_of_h1_modulo(&self, field: &CoefficientField, p: &Int) -> Result<Option<Vec<Vec<Int>>>> {
        let Some(h1) = Residues::of_first(1, self, field, p)? else { return Ok(None) };
        let image = |embedding| Ok(h1.under(embedding)?.remove(0).into_iter().map(|c| c.value).collect());
        field.embeddings().map(image).collect::<Result<_>>().map(Some)
    }

    /// Returns whether these points are the union of the `parts`: H1 is the product of theirs, and each Ĥ/H1 is the sum
    /// of theirs. Both are tried at one point modulo a prime of 128 bits, which is far cheaper than the exact product.
    pub(crate) fn is_union_of(&self, parts: &[Self], field: &CoefficientField) -> Result<bool> {
        let p = split_primes(field, 127).next().ok_or_else(|| error!(Internal, "no prime splits"))?;
        let prime_field = PrimeField::new(&p);
        let x = prime_field.random(&mut fixed_random());
        let values = |component: &Self| -> Result<Option<Vec<El<PrimeField>>>> {
            let Some(residues) = Residues::new(component, field, &p)? else { return Ok(None) };
            let images = residues.under(Embedding::FIRST)?;
            Ok(Some(images.into_iter().map(|f| Poly::new(&prime_field, f).at(&x)).collect()))
        };
        let mut union = vec![prime_field.int(0); self.polynomials.len()];
        union[0] = prime_field.int(1);
        for part in parts {
            let Some(own) = values(part)? else { return Ok(false) };
            let hats = (1..own.len()).map(|k| &union[k] * &own[0] + &own[k] * &union[0]);
            union = [&union[0] * &own[0]].into_iter().chain(hats).collect();
        }
        Ok(Some(union) == values(self)?)
    }
}
