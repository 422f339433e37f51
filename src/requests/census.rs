//! The request for a table of isogeny classes.

use std::ops::RangeInclusive;

use crate::arith::ground_field::Presented;
use crate::census::MAX_DEGREE;
use crate::census::classes::{IsogenyClass, all_classes};
use crate::census::selection::{CensusOrder, FieldColumns, Selection};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::results::census::{CensusRow, CensusTable};
use crate::results::element::Element;
use crate::results::field::GaloisType;
use crate::sys::zpoly;

/// The request for a table of the isogeny classes of ordinary Jacobians over F_(2^d), with one row for a class and its
/// quadratic twist. Each filter also drops the classes that have no primitive CM field.
#[derive(Clone, Debug)]
#[must_use]
pub struct Census {
    d: usize,
    selection: Selection,
}

impl Census {
    /// Starts the request for a census over F_(2^d), for d up to 12.
    pub fn new(d: usize) -> Self {
        Self { d, selection: Selection::default() }
    }

    /// Keeps the fields whose class polynomials have a degree in the range.
    pub fn degrees(self, range: RangeInclusive<usize>) -> Self {
        Self { selection: Selection { degrees: Some(range), primitive: true, ..self.selection }, ..self }
    }

    /// Keeps the classes for which the index of Z\[π, π̄\] in the maximal order is in the range.
    pub fn indices(self, range: RangeInclusive<u64>) -> Self {
        Self { selection: Selection { indices: Some(range), primitive: true, ..self.selection }, ..self }
    }

    /// Keeps the fields that allow a Jacobian of prime order.
    pub fn prime_order(self) -> Self {
        Self { selection: Selection { prime_order: true, primitive: true, ..self.selection }, ..self }
    }

    /// Keeps the classes with a primitive CM field.
    pub fn primitive(self) -> Self {
        Self { selection: Selection { primitive: true, ..self.selection }, ..self }
    }

    /// Sorts the rows by this column.
    pub fn sorted_by(self, order: CensusOrder) -> Self {
        Self { selection: Selection { order, ..self.selection }, ..self }
    }

    /// Reverses the order of the rows.
    pub fn descending(self) -> Self {
        Self { selection: Selection { descending: true, ..self.selection }, ..self }
    }

    /// Keeps only this many rows, from the first.
    pub fn limit(self, rows: usize) -> Self {
        Self { selection: Selection { limit: Some(rows), ..self.selection }, ..self }
    }

    /// Returns the table. It counts the points of all curves, and computes the class number of each field that the
    /// filters keep.
    pub fn table(&self, context: &Context) -> Result<CensusTable> {
        ensure!(
            (1..=MAX_DEGREE).contains(&self.d),
            Input,
            "the degree of the field must be between 1 and {MAX_DEGREE}"
        );
        ensure!(
            self.selection.degrees.as_ref().is_none_or(|range| !range.is_empty()),
            Input,
            "the least degree is above the greatest"
        );
        let (rows, left_out) = self.selection.table(all_classes(self.d, context)?, row, context)?;
        Ok(CensusTable { rows, left_out })
    }
}

/// Returns the row of the table for an isogeny class. `columns` is `None` if the class has no primitive CM field.
fn row(class: &IsogenyClass, columns: Option<&FieldColumns>) -> Result<CensusRow> {
    let galois_type = match columns {
        Some(columns) => GaloisType::of(&columns.field),
        None if zpoly::is_irreducible(&class.frobenius.coefficients())? => GaloisType::Biquadratic,
        None => GaloisType::Split,
    };
    Ok(CensusRow {
        a1: class.frobenius.a1.clone(),
        a2: class.frobenius.a2.clone(),
        field: columns.map(|columns| columns.field.dab()),
        galois_type,
        class_number: columns.map(|columns| columns.class_number.clone()),
        degree: columns.map(|columns| columns.degree),
        index: columns.map(|columns| columns.index.clone()),
        prime_order: columns.map(|columns| columns.prime_order),
        curves: columns.map(|_| class.sixfold_mass / 6),
        modulus: class.sample.field().defining_polynomial(),
        f: Element::coefficients_of(&class.sample.f),
        h: Element::coefficients_of(&class.sample.h),
    })
}
