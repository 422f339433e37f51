//! Complex numbers with a proved bound on their error, and with products on the fast transform.
//!
//! A *disc* is an exact centre and a radius. The result of each operation holds its value at all numbers of the discs
//! that went in. From a few thousand bits on, a product takes a fraction of the time of FLINT's balls.

mod disc;
mod newton;
mod product;
mod ring;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use product::integer_product;
pub(crate) use ring::Discs;
