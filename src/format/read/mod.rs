//! Reading what users type or paste.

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

pub(crate) use base_field as presentation; // ALIAS
pub(crate) use cm_field as input; // ALIAS
pub(super) use encoding as text; // ALIAS
pub(crate) use field_facts as named_field; // ALIAS
pub(crate) use lmfdb_labels as labels; // ALIAS
