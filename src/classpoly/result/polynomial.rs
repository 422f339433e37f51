//! Polynomials over Q, Q(w) or the reflex field Q(z), with one denominator.
//!
//! The numerators may lie on disk. What returns a `Result` here goes through them one at a time; the exact
//! arithmetic in [`super::arithmetic`] holds them all in memory.

use std::io::{self, Read, Write};

use crate::cm::Generators;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::integers::IntegerList;
use crate::run::serialise::Serialise;
use crate::sys::int::Int;

/// A polynomial Σ (u_i + v_i·w + (s_i + t_i·w)·z)·x^i / denominator, with the least positive denominator.
/// Only theta class invariants have terms in z.
///
/// If the polynomial is kept in a file, because it came from [`Stored::open`](crate::Stored::open) or did not fit
/// the memory budget, the methods for its numerators load it, and panic if that file can no longer be read.
/// [`ClassPolynomials::load`](crate::ClassPolynomials::load) returns an error instead.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    pub(crate) denominator: Int,
    pub(crate) u: IntegerList,
    /// This list and the next two are empty if they are all zero.
    pub(crate) v: IntegerList,
    pub(crate) s: IntegerList,
    pub(crate) t: IntegerList,
}

impl Polynomial {
    /// The common denominator.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The u_i, from the constant term.
    pub fn rational_numerators(&self) -> &[Int] {
        &self.u
    }

    /// The v_i, from the constant term; empty if they are all zero, as for a polynomial over Q.
    pub fn irrational_numerators(&self) -> &[Int] {
        &self.v
    }

    /// The s_i and the t_i, from the constant term; each list is empty if it is all zero.
    pub fn imaginary_numerators(&self) -> [&[Int]; 2] {
        [&self.s, &self.t]
    }

    /// Over Q(w), in lowest terms.
    pub(crate) fn new(u: Vec<Int>, v: Vec<Int>, denominator: Int) -> Self {
        Self::in_memory([u, v, Vec::new(), Vec::new()], denominator)
    }

    /// From the lists u, v, s and t, in lowest terms.
    pub(crate) fn in_memory(numerators: [Vec<Int>; 4], denominator: Int) -> Self {
        let polynomial = Self::unreduced(numerators.map(Into::into), denominator);
        polynomial.in_lowest_terms().expect("lists in memory can be read")
    }

    pub(crate) fn unreduced([u, v, s, t]: [IntegerList; 4], denominator: Int) -> Self {
        Self { denominator, u, v, s, t }
    }

    /// The lists u, v, s and t.
    pub(crate) fn coordinates(&self) -> [&IntegerList; 4] {
        [&self.u, &self.v, &self.s, &self.t]
    }

    pub(super) fn coordinates_mut(&mut self) -> [&mut IntegerList; 4] {
        [&mut self.u, &mut self.v, &mut self.s, &mut self.t]
    }

    /// Cancels common factors, with one running gcd.
    pub(crate) fn in_lowest_terms(mut self) -> Result<Self> {
        for list in [&mut self.v, &mut self.s, &mut self.t] {
            if list.sizes().all(|bits| bits == 0) {
                *list = IntegerList::EMPTY;
            }
        }
        let mut common = self.denominator.abs();
        for (index, list) in (0..self.len()).flat_map(|index| self.coordinates().map(|list| (index, list))) {
            if common == 1 {
                break;
            }
            let numerator = list.entry(index)?;
            if !common.divides(&numerator) {
                common = common.gcd(&numerator);
            }
        }
        let common = common * self.denominator.sign();
        if common != 1 {
            self.coordinates_mut().into_iter().try_for_each(|list| list.replace(|_, c| c.div(&common)))?;
        }
        Ok(Self { denominator: self.denominator.div(&common), ..self })
    }

    pub(crate) fn len(&self) -> usize {
        self.u.len()
    }

    /// The (u, v) of one coefficient, for a polynomial over Q(w) in memory.
    pub(crate) fn coefficient(&self, i: usize) -> [&Int; 2] {
        static ZERO: Int = Int::ZERO;
        [&self.u[i], self.v.get(i).unwrap_or(&ZERO)]
    }

    /// The (u, v, s, t) of one coefficient.
    pub(crate) fn numerator(&self, i: usize) -> Result<[Int; 4]> {
        let [u, v, s, t] = self.coordinates().map(|list| list.entry(i).map(|c| c.into_owned()));
        Ok([u?, v?, s?, t?])
    }

    /// One coefficient, as a constant polynomial.
    pub(crate) fn term(&self, i: usize) -> Result<Self> {
        Ok(Self::in_memory(self.numerator(i)?.map(|c| vec![c]), self.denominator.clone()))
    }

    /// The bits of the largest coordinate of one numerator.
    pub(crate) fn bits_at(&self, i: usize) -> usize {
        self.coordinates().iter().map(|list| list.bits_at(i)).max().unwrap_or(0)
    }

    /// The bits of the largest numerator.
    pub(crate) fn height(&self) -> usize {
        (0..self.len()).map(|i| self.bits_at(i)).max().unwrap_or(0)
    }

    /// The degree of the least of the three fields that holds the coefficients.
    pub(crate) fn field_degree(&self) -> usize {
        if !self.s.is_empty() || !self.t.is_empty() { 4 } else { 1 + usize::from(!self.v.is_empty()) }
    }

    /// The image under w ↦ −w, for a polynomial over Q(w).
    pub(crate) fn conjugate(mut self) -> Self {
        self.v.negate();
        self
    }

    /// The image under z ↦ −z.
    pub(crate) fn complex_conjugate(mut self) -> Self {
        self.s.negate();
        self.t.negate();
        self
    }

    /// f(2^shift·x)/2^total.
    pub(crate) fn rescaled(mut self, shift: usize, total: usize) -> Result<Self> {
        if shift == 0 && total == 0 {
            return Ok(self);
        }
        let mut common = total + self.denominator.twos();
        for list in self.coordinates() {
            let twos = list.collect(|i, c| if c.is_zero() { usize::MAX } else { c.twos() + shift * i })?;
            common = twos.into_iter().fold(common, usize::min);
        }
        let moved = |c: &Int, up: usize| if up >= common { c << (up - common) } else { c >> (common - up) };
        self.coordinates_mut().into_iter().try_for_each(|list| list.replace(|i, c| moved(c, shift * i)))?;
        Ok(Self { denominator: moved(&self.denominator, total), ..self })
    }

    /// The polynomial with all its integers reduced modulo a number, in memory and not in lowest terms.
    pub(crate) fn modulo(&self, modulus: &Int) -> Result<Self> {
        let [u, v, s, t] = self.coordinates().map(|list| list.collect(|_, c| c.modulo(modulus)));
        Ok(Self::unreduced([u?, v?, s?, t?].map(Into::into), self.denominator.modulo(modulus)))
    }

    /// The u + v·w and s + t·w of each numerator, for this image of w and a polynomial in memory.
    pub(super) fn real_and_imaginary_parts(&self, w: &Int) -> impl Iterator<Item = [Int; 2]> {
        (0..self.len()).map(move |i| {
            let [u, v, s, t] = self.coordinates().map(|list| list.get(i).cloned().unwrap_or_default());
            [u + v * w, s + t * w]
        })
    }

    /// The numerators modulo a number, for these images of w and z.
    pub(crate) fn numerators_modulo(&self, Generators { w, z }: &Generators, modulus: &Int) -> Result<Vec<Int>> {
        let reduced = self.modulo(modulus)?;
        let parts = reduced.real_and_imaginary_parts(w);
        Ok(parts.map(|[real, imaginary]| (real + imaginary * z).modulo(modulus)).collect())
    }

    /// The numerators in Z_p, modulo p^digits, after division by the power of p that they share; and that exponent.
    /// `generators` gives the images of w and z to any number of digits.
    pub(crate) fn primitive_at(
        &self,
        generators: impl Fn(usize) -> Result<Generators>,
        p: &Int,
        digits: usize,
    ) -> Result<(Vec<Int>, usize)> {
        if self.height() == 0 {
            return Ok((vec![Int::ZERO; self.len()], 0));
        }
        let modulus = p.pow(digits);
        let mut slack = 0;
        loop {
            let numerators = self.numerators_modulo(&generators(digits + slack)?, &p.pow(digits + slack))?;
            match numerators.iter().filter(|c| !c.is_zero()).map(|c| c.remove(p).0).min() {
                Some(shared) if shared <= slack => {
                    let power = p.pow(shared);
                    return Ok((numerators.iter().map(|c| c.div(&power).modulo(&modulus)).collect(), shared));
                }
                shared => slack = shared.unwrap_or(2 * slack + digits),
            }
        }
    }

    /// Writes the denominator and the first `lists` of u, v, s and t.
    pub(crate) fn write_lists(&self, lists: usize, out: &mut dyn Write) -> io::Result<()> {
        self.denominator.write(out)?;
        self.coordinates()[..lists].iter().try_for_each(|list| list.write(out))
    }
}

impl Serialise for Polynomial {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_lists(4, out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let denominator = Serialise::read(input, budget)?;
        Ok(Self::unreduced(Serialise::read(input, budget)?, denominator))
    }
}
