//! From a text to the trees of its expressions.

pub(crate) mod comments;
pub(crate) mod expression;
pub(crate) mod functions;
pub(crate) mod parser;
pub(crate) mod sentences;
pub(crate) mod statements;
pub(crate) mod tidy;
pub(crate) mod tokens;
