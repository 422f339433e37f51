//! The unramified extensions Z_q of Z_2, modulo a power of 2^64.
//!
//! An element is written on a basis of real Gaussian periods ([`periods`]), where the Frobenius σ
//! rotates the coordinates. The periods span an order of a totally real number field, so over the
//! reals the ring is a product of copies of R. A product therefore needs no structure constants: the
//! digits of the coordinates are mixed into the real embeddings, transformed, and multiplied pointwise.
//! In that form, a [`spectrum`], σ rotates the rows. This product is derived here.
//!
//! When 4 divides the degree there is no such field with 2 inert. The ring is then Z_q × Z_q, and its
//! two *slots* carry two independent computations.
//!
//! [`Zq`] is a ring of single elements. A [`Tuple`] holds several elements of a larger ring that
//! σ^d permutes, in no more room than as many elements of Z_q.

pub(crate) mod coordinates;
mod periods;
mod ring;
mod spectrum;
mod tuple;

pub(crate) use coordinates::Coordinates;
pub(crate) use ring::Zq;
pub(crate) use tuple::{Spectra, Tuple};
