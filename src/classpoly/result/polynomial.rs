//! Exact polynomials over a [`CoefficientField`](crate::cm::CoefficientField), with one denominator.
//!
//! The numerators may lie on disk. Each method here that returns a `Result` reads them one at a time. The exact
//! arithmetic in [`super::arithmetic`] holds them all in memory.

use std::io::{self, Read, Write};

use crate::arith::ring::{El, Ring};
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::integers::IntegerList;
use crate::run::serialise::Serialise;
use crate::sys::int::Int;

/// A polynomial Σ (u_i + v_i·w + (s_i + t_i·w)·z)·x^i / denominator, with the least positive denominator.
/// Only the theta class invariants of a field that is ordinary at 2 have terms in z.
///
/// If the polynomial is kept in a file, because it came from [`Stored::open`](crate::Stored::open) or did not fit
/// the memory budget, the methods for its numerators load it, and panic if that file can no longer be read.
/// [`ClassPolynomials::load`](crate::ClassPolynomials::load) returns an error instead.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    pub(crate) denominator: Int,
    /// List j holds the coordinate on element j of the basis of each numerator, from the constant term.
    /// In lowest terms, a list after the first is empty if it is all zero, and empty lists at the end are left out.
    pub(crate) coordinates: Vec<IntegerList>,
}

impl Polynomial {
    /// Returns the common denominator of the coefficients.
    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// Returns the rational parts u_i of the numerators, from the constant term.
    pub fn rational_numerators(&self) -> &[Int] {
        self.coordinate(0)
    }

    /// Returns the multiples v_i of w in the numerators, from the constant term. The list is empty if they are all
    /// zero, as for a polynomial over Q.
    pub fn irrational_numerators(&self) -> &[Int] {
        self.coordinate(1)
    }

    /// Returns the multiples s_i of z and t_i of w·z in the numerators, from the constant term. Each of the two lists
    /// is empty if it is all zero.
    pub fn imaginary_numerators(&self) -> [&[Int]; 2] {
        [self.coordinate(2), self.coordinate(3)]
    }

    /// Returns the polynomial with these lists of coordinates over this denominator, in lowest terms and in memory.
    pub(crate) fn new(coordinates: impl IntoIterator<Item = Vec<Int>>, denominator: Int) -> Self {
        let polynomial = Self { coordinates: coordinates.into_iter().map(Into::into).collect(), denominator };
        polynomial.in_lowest_terms().expect("lists in memory can be read")
    }

    /// Returns the coordinates of all numerators on element j of the basis. An empty list stands for zeros.
    pub(crate) fn coordinate(&self, j: usize) -> &IntegerList {
        static ZEROS: IntegerList = IntegerList::EMPTY;
        self.coordinates.get(j).unwrap_or(&ZEROS)
    }

    /// Cancels the factors that the denominator shares with all numerators, by one running gcd.
    pub(crate) fn in_lowest_terms(mut self) -> Result<Self> {
        for list in self.coordinates[1..].iter_mut().filter(|list| list.sizes().all(|bits| bits == 0)) {
            *list = IntegerList::EMPTY;
        }
        self.coordinates.truncate(self.coordinates.iter().rposition(|list| !list.is_empty()).unwrap_or(0) + 1);

        let mut common = self.denominator.abs();
        for (index, list) in (0..self.len()).flat_map(|index| self.coordinates.iter().map(move |list| (index, list))) {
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
            self.coordinates.iter_mut().try_for_each(|list| list.replace(|_, c| c.div(&common)))?;
        }
        Ok(Self { denominator: self.denominator.div(&common), ..self })
    }

    /// Returns the number of coefficients, with any leading zeros.
    pub(crate) fn len(&self) -> usize {
        self.coordinates[0].len()
    }

    /// Returns the first N coordinates of the numerator of the coefficient of x^i.
    pub(crate) fn numerator<const N: usize>(&self, i: usize) -> Result<[Int; N]> {
        let mut numerator = [Int::ZERO; N];
        for (c, list) in numerator.iter_mut().zip(&self.coordinates) {
            *c = list.entry(i)?.into_owned();
        }
        Ok(numerator)
    }

    /// Returns the coefficient of x^i, as a constant polynomial.
    pub(crate) fn term(&self, i: usize) -> Result<Self> {
        let numerator = self.coordinates.iter().map(|list| Ok(vec![list.entry(i)?.into_owned()]));
        Ok(Self::new(numerator.collect::<Result<Vec<_>>>()?, self.denominator.clone()))
    }

    /// Returns the bits of the largest coordinate of the numerator of x^i, without reading it.
    pub(crate) fn bits_at(&self, i: usize) -> usize {
        self.coordinates.iter().map(|list| list.bits_at(i)).max().unwrap_or(0)
    }

    /// Returns the bits of the largest coordinate of any numerator.
    pub(crate) fn height(&self) -> usize {
        (0..self.len()).map(|i| self.bits_at(i)).max().unwrap_or(0)
    }

    /// Returns the degree over Q of the least field of the tower that holds the coefficients.
    pub(crate) fn field_degree(&self) -> usize {
        self.coordinates.iter().rposition(|list| !list.is_empty()).map_or(1, |last| (last + 1).next_power_of_two())
    }

    /// Returns the polynomial in which the generator with this number has the other sign. That is an automorphism
    /// if the generator is the last one that the coefficients need.
    pub(crate) fn negating(mut self, generator: usize) -> Self {
        let lists = self.coordinates.iter_mut().enumerate();
        lists.filter(|(j, _)| j >> generator & 1 == 1).for_each(|(_, list)| list.negate());
        self
    }

    /// Returns f(2^shift·x)/2^total for this polynomial f, without a common factor 2.
    pub(crate) fn rescaled(mut self, shift: usize, total: usize) -> Result<Self> {
        if shift == 0 && total == 0 {
            return Ok(self);
        }
        let mut common = total + self.denominator.twos();
        for list in &self.coordinates {
            let twos = list.collect(|i, c| if c.is_zero() { usize::MAX } else { c.twos() + shift * i })?;
            common = twos.into_iter().fold(common, usize::min);
        }
        let moved = |c: &Int, up: usize| if up >= common { c << (up - common) } else { c >> (common - up) };
        self.coordinates.iter_mut().try_for_each(|list| list.replace(|i, c| moved(c, shift * i)))?;
        Ok(Self { denominator: moved(&self.denominator, total), ..self })
    }

    /// Returns the polynomial with each coordinate c of the numerator of x^i replaced by `image(i, c)`.
    /// The result is in memory, and not in lowest terms.
    pub(crate) fn map(&self, image: impl Fn(usize, &Int) -> Int + Sync) -> Result<Self> {
        let lists = self.coordinates.iter().map(|list| Ok(list.collect(&image)?.into()));
        Ok(Self { coordinates: lists.collect::<Result<_>>()?, denominator: self.denominator.clone() })
    }

    /// Returns the polynomial with its numerators and its denominator reduced modulo a number.
    pub(crate) fn modulo(&self, modulus: &Int) -> Result<Self> {
        Ok(Self { denominator: self.denominator.modulo(modulus), ..self.map(|_, c| c.modulo(modulus))? })
    }

    /// Returns the coefficients in a ring, from the constant term, given the image of the basis in that ring.
    /// The denominator must be a unit there.
    pub(crate) fn image<R: Ring>(&self, basis: &[El<R>]) -> Result<Vec<El<R>>> {
        let ring = &basis[0].ring;
        let scale = ring.int(1) / ring.big(&self.denominator);
        let coefficient = |i: usize| {
            let mut numerator = ring.big(&*self.coordinates[0].entry(i)?);
            for (list, element) in self.coordinates.iter().zip(basis).skip(1) {
                numerator = numerator + ring.big(&*list.entry(i)?) * element;
            }
            Ok(numerator * &scale)
        };
        (0..self.len()).map(coefficient).collect()
    }

    /// Returns the numerators modulo a number, from the constant term, given the image of the basis modulo it.
    pub(crate) fn numerators_modulo(&self, basis: &[Int], modulus: &Int) -> Result<Vec<Int>> {
        let mut sums = vec![Int::ZERO; self.len()];
        for (list, element) in self.coordinates.iter().zip(basis) {
            let element = element.modulo(modulus);
            let terms = list.collect(|_, c| c.modulo(modulus) * &element)?;
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = &*sum + term);
        }
        Ok(sums.iter().map(|sum| sum.modulo(modulus)).collect())
    }

    /// Returns the numerators in Z_p modulo p^digits, after division by the power of p that they share, and the
    /// exponent of that power. `basis` gives the image of the basis in Z_p to any number of digits.
    pub(crate) fn primitive_at(
        &self,
        basis: impl Fn(usize) -> Result<Vec<Int>>,
        p: &Int,
        digits: usize,
    ) -> Result<(Vec<Int>, usize)> {
        if self.height() == 0 {
            return Ok((vec![Int::ZERO; self.len()], 0));
        }
        let modulus = p.pow(digits);
        let mut slack = 0;
        loop {
            let numerators = self.numerators_modulo(&basis(digits + slack)?, &p.pow(digits + slack))?;
            match numerators.iter().filter(|c| !c.is_zero()).map(|c| c.remove(p).0).min() {
                Some(shared) if shared <= slack => {
                    let power = p.pow(shared);
                    return Ok((numerators.iter().map(|c| c.div(&power).modulo(&modulus)).collect(), shared));
                }
                shared => slack = shared.unwrap_or(2 * slack + digits),
            }
        }
    }
}

/// This form carries a polynomial to the other ranks of an MPI job. Result files have a form of their own.
impl Serialise for Polynomial {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.denominator.write(out)?;
        self.coordinates.write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        Ok(Self { denominator: Serialise::read(input, budget)?, coordinates: Serialise::read(input, budget)? })
    }
}
