//! Reading what users type, or paste from Sage, Magma, GP, OSCAR, LaTeX and the LMFDB.
//!
//! A text passes through three stages. Each uses all that it is given or refuses it, so nothing is silently dropped.
//!
//! 1. [`syntax`] cuts the text into statements, each with the tree of its expression.
//! 2. [`paste`] substitutes the assignments and carries out the calls. That leaves one formula of plain arithmetic, and
//!    the [`field_facts`] that the text states about the field of its coefficients.
//! 3. The reader of the expected thing computes that formula in a suitable ring, with [`evaluate`].
//!
//! The readers are [`numbers`] for integers, [`cm_field`] for CM fields and Weil polynomials (with [`radicals`] and
//! [`lmfdb_labels`]), [`base_field`] for the field of a curve, [`coefficients`] for elements of that field, and
//! [`equation`] for curves (with [`variable_roles`]).
//!
//! A file that lists CM fields is first decoded by [`encoding`], and cut into rows by [`field_list`] and
//! [`table_cells`].

pub(crate) mod base_field;
pub(crate) mod cm_field;
pub(crate) mod coefficients;
pub(super) mod encoding;
mod equation;
mod evaluate;
pub(crate) mod field_facts;
pub(super) mod field_list;
pub(crate) mod lmfdb_labels;
pub(crate) mod numbers;
pub(crate) mod paste;
mod radicals;
mod syntax;
mod table_cells;
mod variable_roles;
