//! Reading what users type or paste.

pub(crate) mod batch;
pub(crate) mod cells;
pub(crate) mod coefficients;
pub(crate) mod equation;
pub(crate) mod evaluate;
pub(crate) mod input;
pub(crate) mod labels;
pub(crate) mod letters;
pub(crate) mod named_field;
pub(crate) mod paste;
pub(crate) mod presentation;
pub(crate) mod radicals;
pub(crate) mod syntax;
pub(crate) mod text;
