//! Which isogeny classes a census lists, and in what order.
//!
//! Nearly all the time goes into class groups. So the filters that need none come first, and a filter on the degree of
//! the class polynomials first consults an estimate by an Euler product. The table says how many classes that dropped.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::classes::IsogenyClass;
use crate::cm::{CmField, CofactorGoal};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::sys::int::Int;

/// A filter on the degree computes no class number if the estimate misses its range by this factor.
const ESTIMATE_MARGIN: f64 = 1.3;

/// The column by which a census is sorted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CensusOrder {
    /// Sorts by the coefficient a1 of the Frobenius polynomial, and then by a2.
    #[default]
    Frobenius,
    /// Sorts by the degree of the class polynomials.
    Degree,
    /// Sorts by the class number of the CM field.
    ClassNumber,
    /// Sorts by the index of Z\[π, π̄\] in the maximal order.
    Index,
    /// Sorts by the discriminant of the CM field.
    Discriminant,
}

/// The filters of a census, and the order and number of its rows. The default keeps every class.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// The range in which the degree of the class polynomials must lie, if there is one.
    pub(crate) degrees: Option<RangeInclusive<usize>>,
    /// The range in which the index of Z[π, π̄] in the maximal order must lie, if there is one.
    pub(crate) indices: Option<RangeInclusive<u64>>,
    /// Whether the CM field must allow a Jacobian of prime order.
    pub(crate) prime_order: bool,
    /// Whether a class must have a primitive CM field. It must be set with each of the other filters.
    pub(crate) primitive: bool,
    pub(crate) order: CensusOrder,
    pub(crate) descending: bool,
    /// The largest number of rows, if there is a limit.
    pub(crate) limit: Option<usize>,
}

/// The columns of a census that come from the primitive CM field of an isogeny class.
pub(crate) struct FieldColumns {
    pub(crate) field: CmField,
    pub(crate) class_number: Int,
    /// The degree of the class polynomials of the field.
    pub(crate) degree: usize,
    /// The index of Z[π, π̄] in the maximal order.
    pub(crate) index: Int,
    /// Whether the field allows a Jacobian of prime order over a large prime field.
    pub(crate) prime_order: bool,
}

/// A function that makes a row of the table from an isogeny class, and from the columns of its CM field if that is
/// primitive.
type MakeRow<Row> = fn(&IsogenyClass, Option<&FieldColumns>) -> Result<Row>;

/// Returns whether the estimated degree of the class polynomials of the field lies far outside the range.
fn is_far_outside(field: &CmField, range: &RangeInclusive<usize>) -> Result<bool> {
    let estimate = field.estimates()?.degree;
    // The formula is five times too low for Q(ζ5), whose degree is 1.
    let is_low = estimate * ESTIMATE_MARGIN + 5.0 < *range.start() as f64;
    let is_high = estimate / ESTIMATE_MARGIN > *range.end() as f64;
    Ok(is_low || is_high)
}

/// A filter that says whether a field is dropped before its class group is computed.
type Prefilter<'a> = &'a (dyn Fn(&CmField) -> Result<bool> + Sync);

impl Selection {
    /// Returns the columns of a class whose CM field is `field`, or `None` if a filter drops it. The filters that need
    /// no class group come first, and `drops` is the last of them.
    fn columns(&self, class: &IsogenyClass, field: CmField, drops: Prefilter) -> Result<Option<FieldColumns>> {
        let index = class.frobenius.index(&field);
        let has_index = self.indices.as_ref().is_none_or(|range| range.contains(&index.to_limbs(1)[0]));
        let has_twos = field.forced_twos()? > 0;
        if !has_index || (self.prime_order && has_twos) || drops(&field)? {
            return Ok(None);
        }
        let class_number = field.class_number()?;
        let degree = field.degree()?;
        let prime_order = !has_twos && field.least_cofactor(CofactorGoal::PLAIN)?.is_some_and(|(least, _)| least == 1);
        let is_kept =
            self.degrees.as_ref().is_none_or(|range| range.contains(&degree)) && (prime_order || !self.prime_order);
        Ok(is_kept.then_some(FieldColumns { field, class_number, degree, index, prime_order }))
    }

    /// Returns the number by which a class with these columns is sorted. Ties keep the order of (a1, a2).
    fn key(&self, columns: &FieldColumns) -> Int {
        match self.order {
            CensusOrder::Frobenius => Int::ZERO,
            CensusOrder::Degree => columns.degree.into(),
            CensusOrder::ClassNumber => columns.class_number.clone(),
            CensusOrder::Index => columns.index.clone(),
            CensusOrder::Discriminant => columns.field.order().discriminant.clone(),
        }
    }

    /// Returns the rows of the classes that the filters keep, sorted and cut to the limit.
    fn rows<Row: Send>(
        &self,
        classes: &[IsogenyClass],
        make_row: MakeRow<Row>,
        drops: Prefilter,
        context: &Context,
    ) -> Result<Vec<Row>> {
        let stage = context.stage("computing class numbers", classes.len())?;
        let keyed_row = |class: &IsogenyClass| {
            stage.advance(1)?;
            let columns = match class.frobenius.field() {
                Ok(field) => self.columns(class, field, drops)?,
                Err(error) if error.kind() == ErrorKind::Input => None,
                Err(error) => return Err(error),
            };
            if self.primitive && columns.is_none() {
                return Ok(None);
            }
            let key = columns.as_ref().map_or(Int::ZERO, |columns| self.key(columns));
            Ok(Some((key, make_row(class, columns.as_ref())?)))
        };
        let limit = self.limit.unwrap_or(usize::MAX);
        let mut rows = Vec::new();
        for run in classes.chunks(256) {
            rows.extend(run.par_iter().map(keyed_row).filter_map(Result::transpose).collect::<Result<Vec<_>>>()?);
            if self.order == CensusOrder::Frobenius && rows.len() >= limit {
                break;
            }
        }
        rows.sort_by(|(a, _), (b, _)| if self.descending { b.cmp(a) } else { a.cmp(b) });
        Ok(rows.into_iter().take(limit).map(|(_, row)| row).collect())
    }

    /// Returns the rows that this selection makes of the classes, which come in the order of (a1, a2), and the
    /// sentences that say what is left out.
    pub(crate) fn table<Row: Send>(
        &self,
        mut classes: Vec<IsogenyClass>,
        make_row: MakeRow<Row>,
        context: &Context,
    ) -> Result<(Vec<Row>, Vec<String>)> {
        if self.descending {
            classes.reverse();
        }
        let dropped = AtomicUsize::new(0);
        let by_estimate = |field: &CmField| {
            let is_dropped = self.degrees.as_ref().map_or(Ok(false), |range| is_far_outside(field, range))?;
            dropped.fetch_add(is_dropped.into(), Ordering::Relaxed);
            Ok(is_dropped)
        };
        let rows = self.rows(&classes, make_row, &by_estimate, context)?;
        match dropped.into_inner() {
            0 => Ok((rows, Vec::new())),
            // An empty table has no row that could say what is left out, so it does not rest on the estimate.
            _ if rows.is_empty() && self.limit != Some(0) => {
                context
                    .note("the estimate of the degree leaves no class; computing every class number to make sure")?;
                Ok((self.rows(&classes, make_row, &|_| Ok(false), context)?, Vec::new()))
            }
            count => {
                let left_out = format!(
                    "{count} classes whose degree was not computed: its estimate by an Euler product, which is no \
                     proof, misses the range by a factor above {ESTIMATE_MARGIN}"
                );
                Ok((rows, vec![left_out]))
            }
        }
    }
}
