//! From a text to the trees of its expressions.

mod comments;
pub(super) mod expression;
pub(super) mod functions;
pub(super) mod parser;
mod sentences;
pub(super) mod statements;
pub(super) mod tidy;
pub(super) mod tokens;
