//! The request for a table of isogeny classes.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::census::MAX_DEGREE;
use crate::census::classes::{IsogenyClass, all_classes};
use crate::cm::{CmField, CofactorGoal};
use crate::context::Context;
use crate::error::{ErrorKind, Result, ensure};
use crate::results::census::{CensusRow, CensusTable};
use crate::results::element::Element;
use crate::results::field::GaloisType;
use crate::sys::{int::Int, zpoly};

/// A filter on the degree computes no class number if the estimate misses its range by this factor.
const ESTIMATE_MARGIN: f64 = 1.3;

/// The column by which a census is sorted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CensusOrder {
    /// By a1, then a2.
    #[default]
    Frobenius,
    /// By the degree of the class polynomials.
    Degree,
    /// By class number.
    ClassNumber,
    /// By the index of Z\[π, π̄\].
    Index,
    /// By the discriminant of the field.
    Discriminant,
}

/// The isogeny classes of ordinary Jacobians over F_(2^d), one row for a class and its quadratic twist.
/// Each filter also drops the classes that have no primitive CM field.
#[derive(Clone, Debug)]
#[must_use]
pub struct Census {
    d: usize,
    degrees: Option<RangeInclusive<usize>>,
    indices: Option<RangeInclusive<u64>>,
    prime_order: bool,
    primitive: bool,
    order: CensusOrder,
    descending: bool,
    limit: Option<usize>,
}

/// What the field of a class says.
struct FieldColumns {
    field: CmField,
    class_number: Int,
    degree: usize,
    index: Int,
    prime_order: bool,
}

/// Drops the fields whose estimated degree is far outside a range, and counts them.
struct DegreeFilter<'a> {
    degrees: Option<&'a RangeInclusive<usize>>,
    dropped: AtomicUsize,
}

impl<'a> DegreeFilter<'a> {
    fn new(degrees: Option<&'a RangeInclusive<usize>>) -> Self {
        Self { degrees, dropped: AtomicUsize::new(0) }
    }

    fn drops(&self, field: &CmField) -> Result<bool> {
        let Some(range) = self.degrees else { return Ok(false) };
        let estimate = field.estimates()?.degree;
        // The formula is five times too low for Q(ζ5), whose degree is 1.
        let is_low = estimate * ESTIMATE_MARGIN + 5.0 < *range.start() as f64;
        let is_high = estimate / ESTIMATE_MARGIN > *range.end() as f64;
        self.dropped.fetch_add(usize::from(is_low || is_high), Ordering::Relaxed);
        Ok(is_low || is_high)
    }

    fn left_out(self) -> Vec<String> {
        match self.dropped.into_inner() {
            0 => Vec::new(),
            count => vec![format!(
                "{count} classes whose degree was not computed: its estimate by an Euler product, which is no proof, \
                 misses the range by a factor above {ESTIMATE_MARGIN}"
            )],
        }
    }
}

impl Census {
    /// The census over F_(2^d), for d up to 12.
    pub fn new(d: usize) -> Self {
        Self {
            d,
            degrees: None,
            indices: None,
            prime_order: false,
            primitive: false,
            order: CensusOrder::default(),
            descending: false,
            limit: None,
        }
    }

    /// Keeps the fields whose class polynomials have a degree in the range.
    pub fn degrees(self, range: RangeInclusive<usize>) -> Self {
        Self { degrees: Some(range), ..self.primitive() }
    }

    /// Keeps the classes whose index is in the range.
    pub fn indices(self, range: RangeInclusive<u64>) -> Self {
        Self { indices: Some(range), ..self.primitive() }
    }

    /// Keeps the fields that allow a Jacobian of prime order.
    pub fn prime_order(self) -> Self {
        Self { prime_order: true, ..self.primitive() }
    }

    /// Keeps the classes with a primitive CM field.
    pub fn primitive(self) -> Self {
        Self { primitive: true, ..self }
    }

    /// Sorts the rows.
    pub fn sorted_by(self, order: CensusOrder) -> Self {
        Self { order, ..self }
    }

    /// Reverses the order.
    pub fn descending(self) -> Self {
        Self { descending: true, ..self }
    }

    /// Keeps only the first rows.
    pub fn limit(self, rows: usize) -> Self {
        Self { limit: Some(rows), ..self }
    }

    /// `None` if a filter drops the field. The cheap filters come before the class group.
    fn columns(&self, class: &IsogenyClass, field: CmField, estimate: &DegreeFilter) -> Result<Option<FieldColumns>> {
        let index = class.frobenius.index(&field);
        let has_index = self.indices.as_ref().is_none_or(|range| range.contains(&index.to_limbs(1)[0]));
        let has_twos = field.forced_twos()? > 0;
        if !has_index || (self.prime_order && has_twos) || estimate.drops(&field)? {
            return Ok(None);
        }
        let class_number = field.class_number()?;
        let degree = field.degree()?;
        let prime_order = !has_twos && field.least_cofactor(CofactorGoal::PLAIN)?.is_some_and(|(least, _)| least == 1);
        let is_kept =
            self.degrees.as_ref().is_none_or(|range| range.contains(&degree)) && (prime_order || !self.prime_order);
        Ok(is_kept.then_some(FieldColumns { field, class_number, degree, index, prime_order }))
    }

    /// The row of a class with its key for sorting, unless it is dropped.
    fn row(&self, class: &IsogenyClass, estimate: &DegreeFilter) -> Result<Option<(Int, CensusRow)>> {
        let (galois_type, columns) = match class.frobenius.field() {
            Ok(field) => (GaloisType::of(&field), self.columns(class, field, estimate)?),
            Err(error) if error.kind() != ErrorKind::Input => return Err(error),
            Err(_) if zpoly::is_irreducible(&class.frobenius.coefficients())? => (GaloisType::Biquadratic, None),
            Err(_) => (GaloisType::Split, None),
        };
        if self.primitive && columns.is_none() {
            return Ok(None);
        }
        let columns = columns.as_ref();
        let row = CensusRow {
            a1: class.frobenius.a1.clone(),
            a2: class.frobenius.a2.clone(),
            field: columns.map(|columns| columns.field.dab()),
            galois_type,
            class_number: columns.map(|columns| columns.class_number.clone()),
            degree: columns.map(|columns| columns.degree),
            index: columns.map(|columns| columns.index.clone()),
            prime_order: columns.map(|columns| columns.prime_order),
            curves: columns.map(|_| class.sixfold_mass / 6),
            modulus: class.sample.field().modulus().over_q().to_ints().unwrap_or_default(),
            f: Element::coefficients_of(&class.sample.f),
            h: Element::coefficients_of(&class.sample.h),
        };
        let key = columns.map_or(Int::ZERO, |columns| match self.order {
            CensusOrder::Frobenius => Int::ZERO,
            CensusOrder::Degree => columns.degree.into(),
            CensusOrder::ClassNumber => columns.class_number.clone(),
            CensusOrder::Index => columns.index.clone(),
            CensusOrder::Discriminant => columns.field.order().discriminant.clone(),
        });
        Ok(Some((key, row)))
    }

    /// Counts the points of all curves, and computes the class number of each field that the filters keep.
    pub fn table(&self, context: &Context) -> Result<CensusTable> {
        ensure!(
            (1..=MAX_DEGREE).contains(&self.d),
            Input,
            "the degree of the field must be between 1 and {MAX_DEGREE}"
        );
        ensure!(
            self.degrees.as_ref().is_none_or(|range| !range.is_empty()),
            Input,
            "the least degree is above the greatest"
        );
        let mut classes = all_classes(self.d, context)?;
        if self.descending {
            classes.reverse();
        }
        let estimate = DegreeFilter::new(self.degrees.as_ref());
        let mut rows = self.rows(&classes, &estimate, context)?;
        let mut left_out = estimate.left_out();
        // An empty table has no row that could say what is left out, so it does not rest on the estimate.
        if rows.is_empty() && !left_out.is_empty() && self.limit != Some(0) {
            context.note("the estimate of the degree leaves no class; computing every class number to make sure")?;
            rows = self.rows(&classes, &DegreeFilter::new(None), context)?;
            left_out.clear();
        }
        Ok(CensusTable { rows, left_out })
    }

    /// The rows that the filters keep, sorted and cut to the limit.
    fn rows(&self, classes: &[IsogenyClass], estimate: &DegreeFilter, context: &Context) -> Result<Vec<CensusRow>> {
        let stage = context.stage("computing class numbers", classes.len())?;
        let limit = self.limit.unwrap_or(usize::MAX);
        let row = |class| stage.advance(1).and_then(|()| self.row(class, estimate)).transpose();
        let mut rows = Vec::new();
        for run in classes.chunks(256) {
            rows.extend(run.par_iter().filter_map(row).collect::<Result<Vec<_>>>()?);
            if self.order == CensusOrder::Frobenius && rows.len() >= limit {
                break;
            }
        }
        rows.sort_by(|(a, _), (b, _)| if self.descending { b.cmp(a) } else { a.cmp(b) });
        Ok(rows.into_iter().take(limit).map(|(_, row)| row).collect())
    }
}
