//! The complex FFT modulo X^L − i, in double precision.
//!
//! A real sequence of length 2L, folded as a_j + i·a_(j+L), is multiplied modulo X^(2L) + 1 by
//! multiplying modulo X^L − i, the right-angle convolution of [Crandall–Fagin 1994]. The transform splits
//! that modulus: first into 1, 3, 5 or 7 factors, then in halves, X^2s − w² = (X^s − w)(X^s + w). Values come
//! out in the order of this tree, which no caller needs to know, and the inverse is left multiplied by L.

use super::dispatch::dispatch;
use super::lanes::{Lanes, MOST_PARTS};

/// Eight complex numbers, as their real parts and then their imaginary parts.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Cell {
    pub(super) re: [f64; 8],
    pub(super) im: [f64; 8],
}

impl Cell {
    /// Returns the cell whose eight numbers all equal the real `value`.
    pub(crate) fn real(value: f64) -> Self {
        Self { re: [value; 8], im: [0.0; 8] }
    }
}

/// Two transforms that are to be multiplied.
pub(crate) type Factors<'a> = (&'a [Cell], &'a [Cell]);

/// A root of unity.
#[derive(Clone, Copy)]
pub(crate) struct Root {
    pub(crate) re: f64,
    pub(crate) im: f64,
}

/// The number π/2 with 63 bits after the point, rounded down.
const QUARTER_TURN: u128 = 0xC90F_DAA2_2168_C234;

/// Returns the sine and the cosine of an `angle` of at most π/4. All three have 63 bits after the point.
///
/// Horner's rule runs through the Taylor series up to degree 20 or 21, which leave out less than 2⁻⁷⁰. Each step
/// rounds by less than 2 units and at least halves the earlier error, so the results are within 8 units.
fn fixed_sin_cos(angle: u64) -> [u64; 2] {
    const ONE: u64 = 1 << 63;
    let times = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 63) as u64;
    let square = times(angle, angle);
    let series =
        |odd: u64| (1..=10).rev().fold(ONE, |sum, k| ONE - times(square, sum) / (2 * k * (2 * k - 1 + 2 * odd)));
    [times(angle, series(1)), series(0)]
}

/// Returns exp(2πi·k/order). Each coordinate is within 2⁻⁵⁴ + 2⁻⁵⁹, so the root is within 3/4·2⁻⁵³.
pub(crate) fn root_of_unity(k: usize, order: usize) -> Root {
    let k = k % order;
    let quadrant = (8 * k + order) / (2 * order);
    // The root is i^quadrant·exp(i·angle), for an angle of `steps` times π/(2·order).
    let steps = (4 * k) as i64 - (quadrant * order) as i64;
    let angle = QUARTER_TURN * u128::from(steps.unsigned_abs()) / order as u128;
    let [sin, cos] = fixed_sin_cos(angle as u64).map(|x| x as f64 / (1u64 << 63) as f64);
    let sin = if steps < 0 { -sin } else { sin };
    match quadrant % 4 {
        0 => Root { re: cos, im: sin },
        1 => Root { re: -sin, im: cos },
        2 => Root { re: -cos, im: -sin },
        _ => Root { re: sin, im: -cos },
    }
}

/// Returns the least supported length of a transform, 2^k times 1, 3, 5 or 7, that is at least `minimum`.
pub(crate) fn supported_length(minimum: usize) -> usize {
    [1, 3, 5, 7].map(|odd| odd * minimum.div_ceil(odd).next_power_of_two()).into_iter().min().unwrap_or(1)
}

/// One pass, which splits the block of `cells` cells from `start` on, with the modulus X^s − ω, into `radix` parts. The
/// `roots` are ω^(1/2), ω^(1/4), ω^(1/8), ω^(1/8)·ζ8.
struct Pass {
    start: usize,
    cells: usize,
    radix: usize,
    roots: [Root; 4],
}

/// The k-th powers of the roots for the split into an odd number n of factors.
struct OddRoots {
    /// The k-th power of exp(2πi/4n), which is an n-th root of i.
    twist: Root,
    /// The k-th power of exp(2πi/n), which is an n-th root of 1.
    unity: Root,
}

/// The passes of one transform, in depth-first order, which keeps the data in cache.
pub(crate) struct Plan {
    cells: usize,
    /// The odd part of the number of cells: 1, 3, 5 or 7.
    odd: usize,
    odd_roots: Vec<OddRoots>,
    passes: Vec<Pass>,
    /// The roots of the three levels that lie inside the cells, for every eight cells. A plan for columns has none.
    inner: Vec<[Cell; 4]>,
}

impl Plan {
    /// Returns the plan for one transform of length 8·`cells`, where `cells` is a supported length and a multiple of 8.
    pub(crate) fn row(cells: usize) -> Self {
        assert!(cells.is_multiple_of(8));
        Self::new(cells, 8)
    }

    /// Returns the plan for eight independent transforms, one in each lane, of the supported length `cells`.
    pub(crate) fn columns(cells: usize) -> Self {
        Self::new(cells, 1)
    }

    /// Returns the plan for so many `cells`, each of which holds `points_per_cell` points of the same transform.
    fn new(cells: usize, points_per_cell: usize) -> Self {
        let odd = cells >> cells.trailing_zeros();
        assert!(odd <= 7);
        let order = 4 * cells * points_per_cell;
        let exponent = |j: usize| order / 4 / odd * (1 + 4 * j);
        let powers = |k: usize| OddRoots { twist: root_of_unity(k, 4 * odd), unity: root_of_unity(k, odd) };
        let odd_roots = (0..odd).map(powers).collect();
        let mut plan = Self { cells, odd, odd_roots, passes: Vec::new(), inner: Vec::new() };
        for j in 0..odd {
            plan.split(j * cells / odd, cells / odd, exponent(j), order);
        }
        plan
    }

    /// Schedules the passes for the block of `cells` cells from `start` on, whose modulus has the constant
    /// exp(2πi·exponent/order).
    fn split(&mut self, start: usize, cells: usize, exponent: usize, order: usize) {
        let roots_of = |k: usize| [k / 2, k / 4, k / 8, (k + order) / 8].map(|k| root_of_unity(k, order));
        let turns: &[usize] = match cells {
            1 => return,
            2 | 16 => &[0, 1],
            8 => &[0, 4, 2, 6, 1, 5, 3, 7],
            _ => &[0, 2, 1, 3],
        };
        let radix = turns.len();
        self.passes.push(Pass { start, cells, radix, roots: roots_of(exponent) });
        let children = turns.iter().map(|turn| (exponent + turn * order) / radix);
        if radix == 8 && order > 4 * self.cells {
            let mut inner = [Cell::default(); 4];
            for (lane, child) in children.enumerate() {
                for (cell, root) in inner.iter_mut().zip(roots_of(child)) {
                    cell.re[lane] = root.re;
                    cell.im[lane] = root.im;
                }
            }
            self.inner.push(inner);
        } else {
            for (j, child) in children.enumerate() {
                self.split(start + j * cells / radix, cells / radix, child, order);
            }
        }
    }

    pub(crate) fn cells(&self) -> usize {
        self.cells
    }

    /// Returns a bound on the error that two transforms and one inverse make in a digit of x·y, in units of
    /// 2⁻⁵³·‖x‖₂·‖y‖₂.
    ///
    /// It follows [Percival 2003], and docs/proof.md has the steps. Each of the three makes a relative error of less
    /// than 4 units in each level of butterflies, and of less than 32 in the split into an odd number of factors.
    pub(crate) fn error_units(&self) -> f64 {
        let levels_inside_cells = if self.inner.is_empty() { 0 } else { 3 };
        let levels = self.cells.trailing_zeros() + levels_inside_cells;
        3.0 * (4.0 * f64::from(levels) + if self.odd > 1 { 32.0 } else { 0.0 })
    }
}

/// One complex number in each lane of a vector.
#[derive(Clone, Copy)]
struct Complex<V> {
    re: V,
    im: V,
}

impl<V: Lanes> Complex<V> {
    #[inline(always)]
    fn load(cell: &Cell, part: usize) -> Self {
        Self { re: V::load(&cell.re, part), im: V::load(&cell.im, part) }
    }

    #[inline(always)]
    fn splat(root: Root) -> Self {
        Self { re: V::splat(root.re), im: V::splat(root.im) }
    }

    #[inline(always)]
    fn zero() -> Self {
        Self { re: V::splat(0.0), im: V::splat(0.0) }
    }

    #[inline(always)]
    fn plus(self, y: Self) -> Self {
        Self { re: self.re.add(y.re), im: self.im.add(y.im) }
    }

    #[inline(always)]
    fn store(self, cell: &mut Cell, part: usize) {
        self.re.store(&mut cell.re, part);
        self.im.store(&mut cell.im, part);
    }

    #[inline(always)]
    fn times(self, w: Self) -> Self {
        // (a + bi)(c + di) = (ac − bd) + (ad + bc)·i
        let re = self.im.neg_mul_add(w.im, self.re.mul(w.re));
        let im = self.im.mul_add(w.re, self.re.mul(w.im));
        Self { re, im }
    }

    #[inline(always)]
    fn times_conjugate(self, w: Self) -> Self {
        // (a + bi)(c − di) = (ac + bd) + (bc − ad)·i
        let re = self.im.mul_add(w.im, self.re.mul(w.re));
        let im = self.re.neg_mul_add(w.im, self.im.mul(w.re));
        Self { re, im }
    }

    /// Returns self + y and self − y.
    #[inline(always)]
    fn sum_and_difference(self, y: Self) -> (Self, Self) {
        let difference = Self { re: self.re.sub(y.re), im: self.im.sub(y.im) };
        (self.plus(y), difference)
    }

    /// Returns self + i·y and self − i·y.
    #[inline(always)]
    fn turned_sum_and_difference(self, y: Self) -> (Self, Self) {
        let sum = Self { re: self.re.sub(y.im), im: self.im.add(y.re) };
        let difference = Self { re: self.re.add(y.im), im: self.im.sub(y.re) };
        (sum, difference)
    }

    /// Returns self + factor·y.
    #[inline(always)]
    fn plus_multiple(self, y: Self, factor: f64) -> Self {
        Self { re: y.re.mul_add(V::splat(factor), self.re), im: y.im.mul_add(V::splat(factor), self.im) }
    }

    /// Returns self + a·b.
    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: a.im.neg_mul_add(b.im, a.re.mul_add(b.re, self.re)),
            im: a.im.mul_add(b.re, a.re.mul_add(b.im, self.im)),
        }
    }

    /// Returns self − a·b.
    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        Self {
            re: a.im.mul_add(b.im, a.re.neg_mul_add(b.re, self.re)),
            im: a.im.neg_mul_add(b.re, a.re.neg_mul_add(b.im, self.im)),
        }
    }
}

/// Applies (x, y) ↦ (x + w·y, x − w·y) to the entries `a` and `b` of `z`, with i·w for w if `TURNED`. Unless `FORWARD`,
/// it applies twice the inverse of that map.
#[inline(always)]
fn butterfly<V: Lanes, const FORWARD: bool, const TURNED: bool>(
    z: &mut [Complex<V>],
    a: usize,
    b: usize,
    w: Complex<V>,
) {
    let x = z[a];
    let y = z[b];
    (z[a], z[b]) = if FORWARD {
        if TURNED { x.turned_sum_and_difference(y.times(w)) } else { x.sum_and_difference(y.times(w)) }
    } else {
        let (sum, difference) = x.sum_and_difference(y);
        // (x − y)/i if the root is turned.
        let difference = if TURNED { Complex { re: difference.im, im: y.re.sub(x.re) } } else { difference };
        (sum, difference.times_conjugate(w))
    };
}

/// Applies the butterflies of one `LEVEL`, of the one to three that split a block into `RADIX` parts. `w` holds the
/// roots of the pass.
#[inline(always)]
fn level<V: Lanes, const FORWARD: bool, const RADIX: usize, const LEVEL: usize>(
    z: &mut [Complex<V>; RADIX],
    w: &[Complex<V>; 4],
) {
    let half = RADIX >> (LEVEL + 1);
    for block in 0..1 << LEVEL {
        for k in 0..half {
            let a = 2 * half * block + k;
            let root = w[LEVEL + block / 2];
            if block % 2 == 0 {
                butterfly::<V, FORWARD, false>(z, a, a + half, root);
            } else {
                butterfly::<V, FORWARD, true>(z, a, a + half, root);
            }
        }
    }
}

/// Applies all levels of butterflies that split a block into `RADIX` parts, or unless `FORWARD` undoes them.
#[inline(always)]
fn levels<V: Lanes, const FORWARD: bool, const RADIX: usize>(z: &mut [Complex<V>; RADIX], w: &[Complex<V>; 4]) {
    if FORWARD {
        level::<V, FORWARD, RADIX, 0>(z, w);
        level::<V, FORWARD, RADIX, 1>(z, w);
        level::<V, FORWARD, RADIX, 2>(z, w);
    } else {
        level::<V, FORWARD, RADIX, 2>(z, w);
        level::<V, FORWARD, RADIX, 1>(z, w);
        level::<V, FORWARD, RADIX, 0>(z, w);
    }
}

/// Runs `update` on one part of each of `N` evenly spaced cells at a time.
macro_rules! for_each_comb {
    ($block:expr, $count:expr, |$z:ident| $update:block) => {
        let stride = $block.len() / $count;
        for first in 0..stride {
            for part in 0..V::PARTS {
                let mut $z = [Complex::<V>::zero(); $count];
                // SAFETY: first + j·stride is below count·stride.
                for (j, z) in $z.iter_mut().enumerate() {
                    *z = Complex::load(unsafe { $block.get_unchecked(first + j * stride) }, part);
                }
                $update
                for (j, z) in $z.into_iter().enumerate() {
                    z.store(unsafe { $block.get_unchecked_mut(first + j * stride) }, part);
                }
            }
        }
    };
}

/// Splits a `block` into `RADIX` parts with the `roots` of its pass, or unless `FORWARD` joins them.
#[inline(always)]
fn radix_pass<V: Lanes, const FORWARD: bool, const RADIX: usize>(block: &mut [Cell], roots: &[Root; 4]) {
    let w = [Complex::splat(roots[0]), Complex::splat(roots[1]), Complex::splat(roots[2]), Complex::splat(roots[3])];
    for_each_comb!(block, RADIX, |z| {
        levels::<V, FORWARD, RADIX>(&mut z, &w);
    });
}

/// Transposes each square of numbers that the lanes of the vectors in `z` form.
#[inline(always)]
fn transpose<V: Lanes>(z: &mut [Complex<V>; 8]) {
    let mut re = [z[0].re; 8];
    let mut im = [z[0].im; 8];
    for j in 0..8 {
        re[j] = z[j].re;
        im[j] = z[j].im;
    }
    let re = V::transpose(re);
    let im = V::transpose(im);
    for j in 0..8 {
        z[j] = Complex { re: re[j], im: im[j] };
    }
}

/// Applies the last three levels, which lie inside the cells, to a `block` of eight cells.
#[inline(always)]
fn inner_pass<V: Lanes, const FORWARD: bool>(block: &mut [Cell], roots: &[Cell; 4]) {
    for (group, cells) in block[..8].chunks_exact_mut(V::WIDTH).enumerate() {
        let mut z = [Complex::<V>::zero(); 8];
        for (j, z) in z.iter_mut().enumerate() {
            *z = Complex::load(&cells[j % V::WIDTH], j / V::WIDTH);
        }
        let w = [
            Complex::load(&roots[0], group),
            Complex::load(&roots[1], group),
            Complex::load(&roots[2], group),
            Complex::load(&roots[3], group),
        ];
        if FORWARD {
            transpose(&mut z);
        }
        levels::<V, FORWARD, 8>(&mut z, &w);
        if !FORWARD {
            transpose(&mut z);
        }
        for (j, z) in z.into_iter().enumerate() {
            z.store(&mut cells[j % V::WIDTH], j / V::WIDTH);
        }
    }
}

/// Splits the modulus into `ODD` factors, or unless `FORWARD` joins them: by a twist, and a DFT in which the entries k
/// and −k are paired.
#[inline(always)]
fn odd_pass<V: Lanes, const FORWARD: bool, const ODD: usize>(data: &mut [Cell], roots: &[OddRoots]) {
    let roots = &roots[..ODD];
    for_each_comb!(data, ODD, |z| {
        for k in (1..ODD).filter(|_| FORWARD) {
            z[k] = z[k].times(Complex::splat(roots[k].twist));
        }
        let mut out = z;
        for k in 1..=ODD / 2 {
            (z[k], z[ODD - k]) = z[k].sum_and_difference(z[ODD - k]);
            out[0] = out[0].plus(z[k]);
        }
        for j in 1..=ODD / 2 {
            // out_(±j) = z_0 + Σ cos·(z_k + z_−k) ± i·Σ sin·(z_k − z_−k), at the angles 2π·jk/ODD.
            let mut even = z[0];
            let mut odd = Complex::zero();
            for k in 1..=ODD / 2 {
                let root = roots[j * k % ODD].unity;
                even = even.plus_multiple(z[k], root.re);
                odd = odd.plus_multiple(z[ODD - k], root.im);
            }
            let (plus, minus) = even.turned_sum_and_difference(odd);
            (out[j], out[ODD - j]) = if FORWARD { (plus, minus) } else { (minus, plus) };
        }
        for k in (1..ODD).filter(|_| !FORWARD) {
            out[k] = out[k].times_conjugate(Complex::splat(roots[k].twist));
        }
        z = out;
    });
}

/// Runs the split into 3, 5 or 7 factors, or its inverse, if the `plan` has one.
#[inline(always)]
fn odd_split<V: Lanes, const FORWARD: bool>(plan: &Plan, data: &mut [Cell]) {
    match plan.odd {
        3 => odd_pass::<V, FORWARD, 3>(data, &plan.odd_roots),
        5 => odd_pass::<V, FORWARD, 5>(data, &plan.odd_roots),
        7 => odd_pass::<V, FORWARD, 7>(data, &plan.odd_roots),
        _ => {}
    }
}

/// Runs one `pass` of the plan, or its inverse. A pass of radix 8 includes the levels inside its cells.
#[inline(always)]
fn run_pass<V: Lanes, const FORWARD: bool>(plan: &Plan, pass: &Pass, data: &mut [Cell]) {
    let block = &mut data[pass.start..][..pass.cells];
    match pass.radix {
        2 => radix_pass::<V, FORWARD, 2>(block, &pass.roots),
        4 => radix_pass::<V, FORWARD, 4>(block, &pass.roots),
        _ => {
            let inner = plan.inner.get(pass.start / 8);
            if !FORWARD && let Some(roots) = inner {
                inner_pass::<V, FORWARD>(block, roots);
            }
            radix_pass::<V, FORWARD, 8>(&mut block[..8], &pass.roots);
            if FORWARD && let Some(roots) = inner {
                inner_pass::<V, FORWARD>(block, roots);
            }
        }
    }
}

#[inline(always)]
fn forward_kernel<V: Lanes>(plan: &Plan, data: &mut [Cell]) {
    assert_eq!(data.len(), plan.cells);
    odd_split::<V, true>(plan, data);
    for pass in &plan.passes {
        run_pass::<V, true>(plan, pass, data);
    }
}

#[inline(always)]
fn backward_kernel<V: Lanes>(plan: &Plan, data: &mut [Cell]) {
    assert_eq!(data.len(), plan.cells);
    for pass in plan.passes.iter().rev() {
        run_pass::<V, false>(plan, pass, data);
    }
    odd_split::<V, false>(plan, data);
}

#[inline(always)]
fn dot_kernel<V: Lanes>(out: &mut [Cell], added: &[Factors], subtracted: &[Factors]) {
    for (k, out) in out.iter_mut().enumerate() {
        let mut sums = [Complex::<V>::zero(); MOST_PARTS];
        for (part, sum) in sums.iter_mut().enumerate().take(V::PARTS) {
            for (a, b) in added {
                *sum = sum.plus_product(Complex::load(&a[k], part), Complex::load(&b[k], part));
            }
            for (a, b) in subtracted {
                *sum = sum.minus_product(Complex::load(&a[k], part), Complex::load(&b[k], part));
            }
        }
        for (part, sum) in sums.into_iter().enumerate().take(V::PARTS) {
            sum.store(out, part);
        }
    }
}

dispatch! {
    /// Replaces the coefficients in `data` by the values of their polynomial at the roots of the modulus.
    pub(crate) fn forward(plan: &Plan, data: &mut [Cell]) = forward_kernel
}
dispatch! {
    /// Replaces the values in `data` by the coefficients of their polynomial, times the length of the transform.
    pub(crate) fn backward(plan: &Plan, data: &mut [Cell]) = backward_kernel
}
dispatch! {
    /// Writes to `out` the pointwise sum of the `added` products, less the `subtracted` ones.
    pub(crate) fn dot(out: &mut [Cell], added: &[Factors], subtracted: &[Factors]) = dot_kernel
}
