//! Matrices of size 2, and their action on binary sextics.

use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// The Möbius map x ↦ (ax + b)/(cx + d), as the entries a, b, c, d of its matrix.
#[derive(Clone)]
pub(super) struct Moebius<R: Ring>(pub(super) [El<R>; 4]);

impl<R: Ring> Moebius<R> {
    pub(super) fn from_small(ring: &R, entries: [i64; 4]) -> Self {
        Self(entries.map(|n| ring.int(n)))
    }

    pub(super) fn identity(ring: &R) -> Self {
        Self::from_small(ring, [1, 0, 0, 1])
    }

    /// Returns the map x ↦ c·x.
    pub(super) fn scaling(c: &El<R>) -> Self {
        Self([c.clone(), c.ring.int(0), c.ring.int(0), c.ring.int(1)])
    }

    /// Returns the map x ↦ c/x.
    pub(super) fn inversion(c: &El<R>) -> Self {
        Self([c.ring.int(0), c.clone(), c.ring.int(1), c.ring.int(0)])
    }

    pub(super) fn map<S: Ring>(&self, image: impl Fn(&El<R>) -> El<S>) -> Moebius<S> {
        Moebius(self.0.each_ref().map(image))
    }

    /// Returns the sum of the two matrices.
    pub(super) fn plus(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|i| &self.0[i] + &other.0[i]))
    }

    /// Returns the product of the two matrices, which is the map that applies the other one first.
    pub(super) fn times(&self, Self([e, f, g, h]): &Self) -> Self {
        let [a, b, c, d] = &self.0;
        Self([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h])
    }

    /// Returns the adjugate matrix, which gives the inverse map.
    pub(super) fn adjugate(&self) -> Self {
        let [a, b, c, d] = &self.0;
        Self([d.clone(), -b, -c, a.clone()])
    }

    pub(super) fn is_invertible(&self) -> bool {
        let [a, b, c, d] = &self.0;
        a * d != b * c
    }

    /// Returns whether the two matrices are multiples of each other, and so give one map.
    pub(super) fn is_same_map(&self, other: &Self) -> bool {
        are_proportional(&self.0, &other.0)
    }

    /// Returns the sextic f composed with this map, which is (cx + d)⁶·f((ax + b)/(cx + d)).
    pub(super) fn pull_back(&self, f: &Poly<R>) -> Poly<R> {
        let [a, b, c, d] = self.0.clone();
        f.substitute_form(6, &Poly::new(f.base(), [b, a]), &Poly::new(f.base(), [d, c]))
    }

    /// Returns whether the sextic f composed with this map is a multiple of g.
    pub(super) fn takes(&self, f: &Poly<R>, g: &Poly<R>) -> bool {
        let coefficients = |f: &Poly<R>| f.coefficients().collect::<Vec<_>>();
        are_proportional(&coefficients(&self.pull_back(f)), &coefficients(g))
    }

    /// Returns all the maps of the group with these generators, the identity first. The group must be finite.
    pub(super) fn group(ring: &R, generators: &[Self]) -> Vec<Self> {
        let mut group = vec![Self::identity(ring)];
        let mut done = 0;
        while done < group.len() {
            for generator in generators {
                let product = group[done].times(generator);
                if !group.iter().any(|known| known.is_same_map(&product)) {
                    group.push(product);
                }
            }
            done += 1;
        }
        group
    }
}

/// Returns whether two nonzero vectors over a field are multiples of each other.
fn are_proportional<R: Ring>(x: &[El<R>], y: &[El<R>]) -> bool {
    let has_same_zeros = x.len() == y.len() && x.iter().zip(y).all(|(x, y)| x.is_zero() == y.is_zero());
    let mut pairs = x.iter().zip(y).filter(|(x, _)| !x.is_zero());
    has_same_zeros && pairs.next().is_some_and(|(x0, y0)| pairs.all(|(x, y)| x * y0 == y * x0))
}
