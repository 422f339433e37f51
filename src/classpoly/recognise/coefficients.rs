//! Recognises the coefficients of polynomials, from the leading one down.
//!
//! In that order the denominator grows a little at a time, so that each growth can be seen with few spare bits.

use rayon::prelude::*;

use super::lattice::Lattice;
use crate::arith::complex::discs::integer_product;
use crate::arith::padic::zq::Zq;
use crate::classpoly::height::SPARE_BITS;
use crate::classpoly::result::Polynomial;
use crate::context::Context;
use crate::error::Result;
use crate::run::budget::Budget;
use crate::run::integers::{IntegerList, ListBuilder};
use crate::sys::int::Int;

/// Recognises the coefficients of the polynomials of one set of points, by a lattice that grows with their
/// denominators.
pub(crate) struct Recogniser {
    lattice: Lattice,
    /// The bits of the largest index of the lattice at which the approximations still confirm a coefficient.
    most_index_bits: f64,
    /// The second coefficient (u + v·w)/Δ of H1, as (u, v, Δ). It is kept from when it is found until it is used.
    trace: Option<[Int; 3]>,
    /// The power of one form in the denominator of the function of each polynomial, where that is known to be sharp.
    pole_orders: Option<Vec<usize>>,
}

/// The most places by which a growth of the lattice looks ahead. A growth costs as much as several coefficients, so it
/// takes in the denominators of later ones too.
const LOOK_AHEAD: usize = 32;

impl Recogniser {
    /// Returns a recogniser for approximations that have the full precision of the lattice.
    pub(crate) fn new(lattice: Lattice) -> Self {
        Self {
            most_index_bits: lattice.bits() as f64 - 2.0 * SPARE_BITS as f64,
            lattice,
            trace: None,
            pole_orders: None,
        }
    }

    /// Returns the recogniser for real approximations with an error of up to 2^radius_bits.
    ///
    /// The midpoint of a wide ball has few bits, and would pass for a dyadic number. So the error must stay well below
    /// the distances in the lattice.
    pub(super) fn within(self, radius_bits: i64) -> Self {
        let limit = -2.0 * radius_bits as f64 - (self.lattice.bits() + SPARE_BITS) as f64;
        Self { most_index_bits: self.most_index_bits.min(limit), ..self }
    }

    /// Returns the recogniser for real functions that have these powers of one form in their denominators, given the
    /// approximate `trace` of the roots, which is right to so many bits after the point.
    ///
    /// The trace has every prime of the denominators at once, so it is recognised first, by a method that needs few
    /// bits. Each further power of the form then puts those primes into the denominator once more.
    pub(super) fn with_poles(mut self, orders: Vec<usize>, trace: &Int, right_bits: usize) -> Result<Self> {
        self.lattice.enlarge_by_quotient(trace, right_bits)?;
        Ok(Self { pole_orders: Some(orders), ..self })
    }

    /// Enlarges the lattice by the coefficient with these coordinates, and perhaps by later ones. Returns the factor by
    /// which the denominator grows, unless the precision is too low.
    fn grow(&mut self, own: Vec<Int>, later: Vec<Int>, is_leading: bool) -> Result<Option<Int>> {
        if !later.is_empty()
            && let Some(factor) = self.lattice.enlarge(&[later, own.clone()].concat())?
        {
            return Ok(Some(factor));
        }
        if let Some(factor) = self.lattice.enlarge(&own)? {
            return Ok(Some(factor));
        }
        // The first coefficients bring in every prime at once. If the degree is low, that is too much to be seen.
        if !is_leading {
            return Ok(None);
        }
        // Where a function has a pole of twice the order of the root's, its Ĥ has these primes once more than H1.
        if let Some(trace) = self.trace.take_if(|_| self.pole_orders.is_none())
            && let Some(factor) = self.lattice.enlarge_by_multiples(&trace)?
        {
            return Ok(Some(factor));
        }
        self.lattice.enlarge_by_lll(&own)
    }

    /// Returns a polynomial with `count` coefficients over the denominator of the lattice, or `None` if the precision
    /// is too low. `parts(i)` approximates the parts in Q(w) of the coefficient of x^i.
    /// The numerators go to their lists as they are found, and so to disk if the budget says so.
    fn polynomial(
        &mut self,
        count: usize,
        parts: impl Fn(usize) -> Result<Vec<Int>> + Sync,
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<Polynomial>> {
        let stage = context.stage("recognising coefficients", count)?;
        let mut lists = Vec::new();
        let mut growths = Vec::new();
        let mut left = count;
        // These are the approximations of the next coefficients, with the very next one last.
        let mut ahead: Vec<Vec<Int>> = Vec::new();
        'growth: while self.lattice.index_bits() < self.most_index_bits {
            let reader = self.lattice.reader();
            // Coefficients are tried in parallel, the more at a time the longer the lattice has held.
            let mut batch = 1;
            while left > 0 {
                let start = left.saturating_sub(batch);
                let missing = (start..left - ahead.len()).into_par_iter().map(&parts);
                ahead.splice(..0, missing.collect::<Result<Vec<_>>>()?);
                let tried = ahead.par_iter().rev().take(batch);
                for outcome in tried.map(|parts| reader.numerators(parts)).collect::<Vec<_>>() {
                    match outcome {
                        Ok(numerators) => {
                            lists.resize_with(numerators.len(), || ListBuilder::new(budget));
                            lists.iter_mut().zip(numerators).try_for_each(|(list, numerator)| list.push(numerator))?
                        }
                        Err(coordinates) => {
                            // Two neighbours are likely to span all that lies between.
                            let found = count - left;
                            let furthest = (left - 1).saturating_sub(LOOK_AHEAD.min(found / 2));
                            let places = (furthest..left - 1).into_par_iter().take(2);
                            let later =
                                places.map(|i| Ok(reader.coordinates(&parts(i)?))).collect::<Result<Vec<_>>>()?;
                            let Some(factor) = self.grow(coordinates, later.concat(), found < 4)? else {
                                return Ok(None);
                            };
                            growths.push(Growth { found_without: found, factor });
                            continue 'growth;
                        }
                    }
                    ahead.pop();
                    left -= 1;
                    stage.advance(1)?;
                }
                batch = (2 * batch).min(32 * rayon::current_num_threads());
            }
            let found = lists.into_iter().map(ListBuilder::finish).collect();
            let coordinates = over_last_denominator(found, growths, budget)?;
            return Ok(Some(Polynomial { coordinates, denominator: self.lattice.denominator().clone() }));
        }
        Ok(None)
    }

    /// Returns a polynomial for each of so many `functions`, not yet in lowest terms: H1 with `count` + 1 coefficients,
    /// and each Hecke form with `count`. `None` means that the precision is too low.
    ///
    /// `parts(k, i)` approximates the parts in Q(w) of coefficient i of polynomial k.
    pub(crate) fn polynomials(
        mut self,
        functions: usize,
        count: usize,
        parts: impl Fn(usize, usize) -> Result<Vec<Int>> + Sync,
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let mut polynomials: Vec<Polynomial> = Vec::new();
        for k in 0..functions {
            let count = count + usize::from(k == 0);
            if let (Some(orders), Some(trace), 1..) = (&self.pole_orders, &self.trace, k) {
                for _ in orders[k - 1]..orders[k] {
                    self.lattice.enlarge_by_multiples(trace)?;
                }
            }
            // On a thread of the pool, short parallel steps need not wake one.
            let found = rayon::scope(|_| self.polynomial(count, |i| parts(k, i), budget, context))?;
            let Some(f) = found else { return Ok(None) };
            if k == 0 && count > 1 && f.field_degree() <= 2 {
                let [u, v] = f.numerator(count - 2)?;
                self.trace = Some([u, v, f.denominator.clone()]);
            }
            polynomials.push(f);
        }
        Zq::z2(1).periods.rounding.check()?;
        Ok(Some(polynomials))
    }
}

/// A factor by which the denominator grew.
struct Growth {
    /// The number of coefficients that were found before the denominator took this factor.
    found_without: usize,
    factor: Int,
}

/// Returns the lists of numerators over the last denominator, from the constant term. The lists that are given have
/// them in the order of their finding, each over the denominator that the lattice had at that time.
fn over_last_denominator(
    found: Vec<IntegerList>,
    mut growths: Vec<Growth>,
    budget: &Budget,
) -> Result<Vec<IntegerList>> {
    let mut lists: Vec<_> = found.iter().map(|_| ListBuilder::new(budget)).collect();
    let mut missing = Int::ONE;
    let mut end = found[0].len();
    while end > 0 {
        while let Some(growth) = growths.pop_if(|growth| growth.found_without >= end) {
            missing = missing * growth.factor;
        }
        let first_alike = growths.last().map_or(0, |growth| growth.found_without);
        let start = first_alike.max(end.saturating_sub(16 * rayon::current_num_threads()));
        let places: Vec<_> = (start..end).rev().flat_map(|i| found.iter().map(move |list| (list, i))).collect();
        let scaled = places.into_par_iter().map(|(list, i)| Ok(integer_product(&*list.entry(i)?, &missing)));
        for (numerator, k) in scaled.collect::<Result<Vec<Int>>>()?.into_iter().zip((0..found.len()).cycle()) {
            lists[k].push(numerator)?;
        }
        end = start;
    }
    Ok(lists.into_iter().map(ListBuilder::finish).collect())
}
