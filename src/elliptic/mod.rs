//! Genus 1: Hilbert class polynomials, and elliptic curves of known order.

pub(crate) mod agm;
pub(crate) mod analytic;
pub(crate) mod class_polynomial;
pub(crate) mod curve;
mod lifts;
mod order;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use order::QuadraticOrder;
