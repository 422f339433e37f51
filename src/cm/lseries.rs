//! Estimates from the Euler product of L(s) = ζ_K(s)/ζ_K0(s) at s = 1.
//!
//! They serve to choose precisions and methods, and no result relies on them.

use std::f64::consts::{LN_2, PI};

use super::character::Character;
use super::quartic_field::QuarticField;
use super::squarefree::fundamental_discriminant;
use crate::error::Result;
use crate::sys::primes::Primes;

/// The Euler product is taken over the primes below this bound.
const PRIME_BOUND: u64 = 3000;

/// What the small primes of a CM field K say about the size of its class polynomials.
#[derive(Clone, Copy)]
pub(crate) struct Estimates {
    /// The number of CM points of one type, to within a few percent. It comes from the class number formula h_K/h_K0 =
    /// √f·L(1)/(2π²), where f = disc(K)/D.
    pub(crate) degree: f64,
    /// The Faltings height of a CM Jacobian in bits, up to an additive constant. The formula of [Colmez 1993], moved
    /// to s = 1 by the functional equation, gives ¼·log f + ½·L′(1)/L(1).
    pub(crate) faltings_height: f64,
    /// The value L′(1)/L(1), in bits, for the quadratic character of the real reflex field. It is low if small primes
    /// split there.
    pub(crate) reflex_slope: f64,
    /// The Kronecker symbol (D/2), which is 1, 0 or −1 as 2 splits, ramifies or is inert in K0.
    pub(crate) splitting_of_two: f64,
    /// The exponent of 2 in the norm of the discriminant of K/K0.
    pub(crate) ramification_at_two: f64,
    /// Whether 2 is unramified, and each prime of K0 above it splits in K.
    pub(crate) is_split_at_two: bool,
}

impl Estimates {
    /// Computes the estimates for a field K from the quadratic character of K/K0.
    pub(super) fn new(field: &QuarticField, character: &Character) -> Result<Self> {
        let reflex_discriminant = fundamental_discriminant(field.b.squarefree_part());
        // log L(1) and L′(1)/L(1).
        let mut logarithm = 0.0;
        let mut derivative = 0.0;
        let mut reflex_slope = 0.0;
        for p in Primes::above(1).take_while(|&p| p < PRIME_BOUND) {
            let symbol = reflex_discriminant.kronecker(&p.into()) as f64;
            reflex_slope -= symbol * (p as f64).log2() / (p as f64 - symbol);

            // A prime of K0 of norm N has the factor 1/(1 − χ·N⁻ˢ).
            for prime in character.primes_above(p)? {
                let norm = prime.norm as f64;
                let chi = prime.character as f64;
                logarithm -= (1.0 - chi / norm).ln();
                derivative -= chi * norm.ln() / (norm - chi);
            }
        }
        let conductor_bits = character.conductor().log2();
        Ok(Self {
            degree: (conductor_bits / 2.0).exp2() * f64::exp(logarithm) / (2.0 * PI * PI),
            faltings_height: conductor_bits / 4.0 + derivative / LN_2 / 2.0,
            reflex_slope,
            is_split_at_two: field.d.bit(0) && character.primes_above(2)?.iter().all(|prime| prime.character == 1),
            ramification_at_two: (character.conductor().twos() - field.d.twos()) as f64,
            splitting_of_two: field.d.kronecker(&2.into()) as f64,
        })
    }
}
