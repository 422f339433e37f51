//! From a text to the trees of its expressions, before anything is computed.
//!
//! 1. [`tidy`], with [`comments`], removes prompts, comments and fonts.
//! 2. [`tokens`] cuts the rest into numbers, names and signs.
//! 3. [`statements`] cuts the tokens into assignments and a last value.
//! 4. [`sentences`] reads the words around each value, such as "Number Field with defining polynomial", and [`parser`]
//!    reads the formulas between them.
//!
//! The result is one [`Expression`](expression::Expression) for each statement. In it, the sentences and the calls of
//! other systems have all become calls of the few [`functions`] that g2cm knows.

mod comments;
pub(super) mod expression;
pub(super) mod functions;
pub(super) mod parser;
mod sentences;
pub(super) mod statements;
pub(super) mod tidy;
pub(super) mod tokens;
