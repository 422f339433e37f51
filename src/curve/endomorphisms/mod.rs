//! The endomorphism ring of an ordinary Jacobian over a finite field.
//!
//! If the Frobenius π generates a primitive quartic CM field K, the ring is an order between Z[π, π̄] and O_K.
//!
//! | file | job |
//! |---|---|
//! | `torsion` | one test, on torsion points, of whether the ring contains a given order at one prime |
//! | `maximality` | the tests of O_K at all the primes that matter, within a budget |
//! | `order` | what is known of the ring, and how surely |
//! | `binary`, `odd` | which tests run for one curve, in characteristic 2 and in odd characteristic |
//!
//! Where the torsion points lie in too large a field, class polynomials decide. They belong to a higher layer, so the
//! comparison with them is an argument.

pub(crate) mod binary;
pub(crate) mod maximality;
pub(crate) mod odd;
pub(crate) mod order;
pub(crate) mod torsion;

#[cfg(test)]
mod tests;
