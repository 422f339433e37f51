//! From a text to the trees of its expressions, before anything is computed.
//!
//! 1. [`tidy`], with [`comments`], removes prompts, comments and fonts.
//! 2. [`tokens`] cuts the rest into numbers, names and signs.
//! 3. [`statements`](mod@statements) cuts the tokens into assignments and a last value.
//! 4. [`sentences`] reads the words around each value, such as "Number Field with defining polynomial", and [`parser`]
//!    reads the formulas between them.
//!
//! The result is one [`Expression`] for each statement. In it, the sentences and the calls of other systems have all
//! become calls of the few [`functions`] that g2cm knows.

mod comments;
mod expression;
mod functions;
mod parser;
mod sentences;
mod statements;
mod tidy;
mod tokens;

pub(super) use expression::{Expression, Kind};
pub(super) use functions::{Function, size_in_name};
pub(super) use parser::Names;
pub(super) use statements::{Statement, Target, statements};
pub(super) use tidy::after_result_number;
pub(super) use tokens::{Source, is_letter, stem};
