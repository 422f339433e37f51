//! The Frobenius polynomials of all curves of one shape, q² at a time.
//!
//! The curves are y² + y = (g0·n0 + g1·n1 + g2·n2)/h, for fixed h and numerators n_k, and g in F_q³.
//! Their numbers of points over F_q and F_(q²) are sums of characters of g, so for a fixed g0 two
//! Walsh–Hadamard transforms give them for all (g1, g2). The numerators are chosen so that g0 = s1;
//! then one g0 from each Frobenius orbit is enough.
//!
//! The method is derived here; [GHKRW, §10] counts the curves one at a time. Above x there are
//! 1 + (−1)^Tr(g(x)/h(x)) points, and that trace is linear in g over F_2.

use rayon::prelude::*;

use super::tables::{ElementOrbit, SmallField};
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::context::Stage;
use crate::curve::Equation;
use crate::curve::binary::{Shape, numerator};
use crate::error::Result;
use crate::sys::kernels::walsh::{self, Block, Character, WIDTH};

/// A polynomial of degree at most 3 over a [`SmallField`], from the constant term.
type Cubic = [u32; 4];

/// The curves y² + y = (g0·n0 + g1·n1 + g2·n2)/h whose h has one shape. Their parameters are (g0, g1, g2).
pub(super) struct CurveFamily<'a> {
    tables: &'a SmallField,
    shape: Shape,
    h: Cubic,
    /// The polynomials n0, n1 and n2.
    numerators: [Cubic; 3],
    /// One character of the parameters for each point of the line over F_q that is not a pole.
    points: Vec<Character>,
    /// One character of the parameters for each pair of conjugate points over F_(q²) that are not poles.
    pairs: Vec<Character>,
}

/// The sums of the characters of a family over its points and over its pairs, for one g0 and all (g1, g2). The sums for
/// (g1, g2) have the index g1·q + g2.
pub(super) struct CharacterSums<'a> {
    family: &'a CurveFamily<'a>,
    g0: u32,
    over_points: &'a [Block],
    over_pairs: &'a [Block],
}

/// Returns a cubic h = x³ + x + c without roots, and the numerators n_k whose curves have the moduli θ^k at the roots θ
/// of h.
fn irreducible_family(field: &BinaryField) -> (Poly<BinaryField>, [Poly<BinaryField>; 3]) {
    let x = Poly::variable(field);
    let mut cubics = field.elements().skip(1).map(|c| x.pow(3) + &x + Poly::constant(&c));
    let h = cubics.find(|h| h.roots().is_empty()).expect("x³ + x is not onto");
    let numerators = [0, 1, 2].map(|k| numerator(&h, &x.pow(k)));
    (h, numerators)
}

/// Returns a quadratic h = x² + x + c, which has roots only for the split shape, and the numerators n_k.
///
/// They are those of (g0 + g1)·x + (g1·x + g2)/h, which has a third pole at infinity.
fn reducible_family(field: &BinaryField, shape: Shape) -> (Poly<BinaryField>, [Poly<BinaryField>; 3]) {
    let x = Poly::variable(field);
    let c = if shape == Shape::Split { field.int(0) } else { field.non_residue() };
    let h = x.square() + &x + Poly::constant(&c);
    let numerators = [&x * &h, &x * &h + &x, x.ring.int(1)];
    (h, numerators)
}

impl<'a> CurveFamily<'a> {
    pub(crate) fn new(tables: &'a SmallField, shape: Shape) -> Self {
        let (h, numerators) = match shape {
            Shape::Irreducible => irreducible_family(&tables.field),
            _ => reducible_family(&tables.field, shape),
        };
        let bits = |f: &Poly<BinaryField>| [0, 1, 2, 3].map(|i| SmallField::bits(&f.coefficient(i)));
        let mut family = Self {
            tables,
            shape,
            h: bits(&h),
            numerators: numerators.each_ref().map(bits),
            points: Vec::new(),
            pairs: Vec::new(),
        };
        let duals: Vec<u32> = (0..tables.order as u32).map(|x| tables.dual(x)).collect();
        family.points = family.characters_of_points(&duals);
        family.pairs = family.characters_of_pairs(&duals);
        family
    }

    /// Returns the character g ↦ (−1)^Tr(Σ g_k·values_k). `duals` lists the dual of each element under the trace form.
    fn character(&self, values: [u32; 3], duals: &[u32]) -> Character {
        let [for_g0, for_g1, for_g2] = values.map(|value| duals[value as usize]);
        Character { inner: for_g1 * self.tables.order as u32 + for_g2, outer: for_g0 }
    }

    /// Returns the sorted characters of the rational points of the line that are not poles.
    fn characters_of_points(&self, duals: &[u32]) -> Vec<Character> {
        let values = (0..self.tables.order as u32).filter_map(|x| self.values_at_point(x));
        let mut characters: Vec<Character> = values.map(|values| self.character(values, duals)).collect();
        if self.shape == Shape::Irreducible {
            // The point at infinity is no pole.
            characters.push(self.character([0; 3], duals));
        }
        characters.sort_unstable();
        characters
    }

    /// Returns the sorted characters of the pairs of conjugate points over F_(q²) that are not poles.
    fn characters_of_pairs(&self, duals: &[u32]) -> Vec<Character> {
        let k = self.tables;
        let q = k.order as u32;
        // x² + s·x + n is irreducible if n = c·s² with Tr(c) = 1.
        let of_trace_one: Vec<u32> = (0..q).filter(|&c| duals[c as usize] % 2 == 1).collect();
        let with_trace =
            |s: u32| of_trace_one.iter().filter_map(move |&c| self.traces_at_pair(s, k.mul(c, k.square(s))));
        let traces = (1..q).into_par_iter().flat_map_iter(with_trace);
        let mut characters: Vec<Character> = traces.map(|traces| self.character(traces, duals)).collect();
        characters.par_sort_unstable();
        characters
    }

    /// Returns the three values n_k(x)/h(x), or `None` if h(x) = 0.
    fn values_at_point(&self, x: u32) -> Option<[u32; 3]> {
        let k = self.tables;
        let value = |f: &Cubic| f.iter().rev().fold(0, |sum, c| k.mul(sum, x) ^ c);
        let inverse = k.inverse(value(&self.h))?;
        Some(self.numerators.each_ref().map(|n| k.mul(value(n), inverse)))
    }

    /// Returns the traces to F_q of the three values n_k(x)/h(x) at a root x of the irreducible x² + s·x + n, or `None`
    /// if h(x) = 0.
    fn traces_at_pair(&self, s: u32, n: u32) -> Option<[u32; 3]> {
        let k = self.tables;
        // f(x) = constant + slope·x, by Horner's rule.
        let reduce = |&[f0, f1, f2, f3]: &Cubic| {
            let high = k.mul(f3, s) ^ f2;
            let slope = k.mul(high, s) ^ k.mul(f3, n) ^ f1;
            let constant = k.mul(high, n) ^ f0;
            [constant, slope]
        };
        let [h0, h1] = reduce(&self.h);
        // N(h) = h1²·n + h1·h0·s + h0²
        let norm = k.mul(h1, k.mul(h1, n) ^ k.mul(h0, s)) ^ k.square(h0);
        // Tr((a0 + a1·x)/(h0 + h1·x)) = s·(a1·h0 + a0·h1)/N(h)
        let scale = k.mul(s, k.inverse(norm)?);
        let trace = |[a0, a1]: [u32; 2]| k.mul(scale, k.mul(a1, h0) ^ k.mul(a0, h1));
        Some(self.numerators.each_ref().map(reduce).map(trace))
    }

    /// Calls `visit` with the character sums for one g0 from each Frobenius orbit, and with the length of that orbit.
    /// The orbits are divided into one share for each thread; each share has its own state, and all the states are
    /// returned.
    pub(crate) fn fold<T: Default + Send>(
        &self,
        stage: &Stage,
        visit: impl Fn(&mut T, &CharacterSums, usize) + Sync,
    ) -> Result<Vec<T>> {
        let fold_share = |orbits: &[ElementOrbit]| {
            let mut over_points = walsh::blocks(self.tables.order.pow(2));
            let mut over_pairs = walsh::blocks(self.tables.order.pow(2));
            let mut state = T::default();
            for &ElementOrbit { least: g0, length } in orbits {
                walsh::sum_characters(&self.points, g0, &mut over_points);
                walsh::sum_characters(&self.pairs, g0, &mut over_pairs);
                let sums = CharacterSums { family: self, g0, over_points: &over_points, over_pairs: &over_pairs };
                visit(&mut state, &sums, length);
                stage.advance(1)?;
            }
            Ok(state)
        };
        let orbits = self.tables.orbits();
        let share = orbits.len().div_ceil(rayon::current_num_threads());
        orbits.par_chunks(share).map(fold_share).collect()
    }

    /// Returns the moduli (s1, s2, s3) of the curve with these parameters: the symmetric functions of the a, b, c of
    /// its normal form.
    pub(super) fn moduli(&self, [g0, g1, g2]: [u32; 3]) -> [u32; 3] {
        let k = self.tables;
        let [constant, ..] = self.h;
        if self.shape != Shape::Irreducible {
            // a = g0 + g1, b + c = g1, and bc = constant·g1² + g1·g2 + g2².
            let a = g0 ^ g1;
            let bc = k.mul(constant, k.square(g1)) ^ k.mul(g1 ^ g2, g2);
            let s2 = k.mul(a, g1) ^ bc;
            let s3 = k.mul(a, bc);
            return [g0, s2, s3];
        }
        // a = g0 + r, where r = g1·θ + g2·θ² and θ³ = θ + constant. The symmetric functions of r are 0, e2, e3.
        // e2 = g1² + g2² + constant·g1·g2
        let squares = k.square(g1) ^ k.square(g2);
        let e2 = squares ^ k.mul(constant, k.mul(g1, g2));
        // e3 = constant·(g1³ + g1·g2² + constant·g2³)
        let cubic = k.mul(squares, g1) ^ k.mul(constant, k.mul(g2, k.square(g2)));
        let e3 = k.mul(constant, cubic);
        // s2 = g0² + e2 and s3 = g0³ + g0·e2 + e3
        let s2 = k.square(g0) ^ e2;
        let s3 = k.mul(g0, s2) ^ e3;
        [g0, s2, s3]
    }

    /// Returns whether the parameters g give a smooth curve of genus 2.
    pub(super) fn is_smooth(&self, g: [u32; 3]) -> bool {
        let [_, _, s3] = self.moduli(g);
        s3 != 0
    }

    /// Returns the equation y² + h·y = h·Σ g_j·n_j of the curve with the parameters g.
    pub(super) fn equation(&self, g: [u32; 3]) -> Equation<BinaryField> {
        let k = self.tables;
        let polynomial = |f: Cubic| Poly::new(&k.field, f.map(|c| k.element(c)));
        let coefficient = |i: usize| (0..3).fold(0, |sum, j| sum ^ k.mul(g[j], self.numerators[j][i]));
        let numerator = polynomial([0, 1, 2, 3].map(coefficient));
        let h = polynomial(self.h);
        Equation { f: numerator * &h, h }
    }
}

impl CharacterSums<'_> {
    /// Returns the number q² of curves that the sums cover.
    pub(super) fn len(&self) -> usize {
        self.family.tables.order.pow(2)
    }

    /// Returns the parameters (g0, g1, g2) of the curve at this index.
    pub(super) fn parameters(&self, index: usize) -> [u32; 3] {
        let q = self.family.tables.order;
        [self.g0, (index / q) as u32, (index % q) as u32]
    }

    /// Returns the coefficients (a1, a2) of the Frobenius polynomial of the curve at this index.
    pub(crate) fn coefficients(&self, index: usize) -> (i64, i64) {
        let a1 = walsh::value_at(self.over_points, index);
        let a2 = self.a2_without_pairs(a1) + walsh::value_at(self.over_pairs, index);
        (a1, a2)
    }

    /// Returns a2 minus the character sum over the pairs, for a curve with this a1.
    ///
    /// The character sum over F_(q²) is 2·a2 − a1². There each rational x counts +1, and each pair twice its character.
    fn a2_without_pairs(&self, a1: i64) -> i64 {
        (a1 * a1 + self.family.points.len() as i64) / 2
    }

    /// Returns the indices of the curves whose Frobenius polynomials have the coefficients (±a1, a2).
    pub(super) fn matches(&self, a1: i64, a2: i64) -> impl Iterator<Item = usize> {
        let wanted = (a2 - self.a2_without_pairs(a1)) as i16;
        // Without an early exit, this is one vector comparison.
        let has_wanted = move |block: &Block| block.values.iter().fold(false, |any, &sum| any | (sum == wanted));
        let blocks = self.over_pairs.iter().enumerate().filter(move |(_, block)| has_wanted(block));
        let indices = blocks.flat_map(|(k, _)| k * WIDTH..self.len().min((k + 1) * WIDTH));
        indices.filter(move |&index| [(a1, a2), (-a1, a2)].contains(&self.coefficients(index)))
    }
}
