//! Doubles side by side, for each instruction set. Data comes in eights, which is one, two or four *parts*.

/// The number of parts for the narrowest vectors, those of NEON.
pub(super) const MOST_PARTS: usize = 4;

/// A vector of doubles in one register, with the operations that the kernels need.
pub(super) trait Lanes: Copy {
    /// The number of doubles in a vector.
    const WIDTH: usize;
    /// The number of vectors that hold eight doubles.
    const PARTS: usize = 8 / Self::WIDTH;

    /// Returns the vector that is this `part` of eight doubles.
    fn load(from: &[f64; 8], part: usize) -> Self;
    /// Writes the vector to this `part` of eight doubles.
    fn store(self, to: &mut [f64; 8], part: usize);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Returns self·factor + term.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// Returns term − self·factor.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// Transposes each square of `WIDTH` vectors.
    fn transpose(rows: [Self; 8]) -> [Self; 8];
    /// Writes each of `digits[1..]` to `to`, plus 1 if the digit before it is negative.
    fn balanced(digits: &[i16; 9], to: &mut [f64; 8]);

    /// Returns the vector with `x` in every lane.
    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self::load(&[x; 8], 0)
    }
}

/// Eight doubles in a plain array, for any processor.
#[derive(Clone, Copy)]
pub(super) struct Portable {
    lanes: [f64; 8],
}

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self { lanes: std::array::from_fn(|i| f(self.lanes[i], other.lanes[i])) }
    }
}

impl Lanes for Portable {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(from: &[f64; 8], _: usize) -> Self {
        Self { lanes: *from }
    }

    #[inline(always)]
    fn store(self, to: &mut [f64; 8], _: usize) {
        *to = self.lanes;
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip(other, |a, b| a * b)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self.mul(factor).add(term)
    }
    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        term.sub(self.mul(factor))
    }
    #[inline(always)]
    fn transpose(rows: [Self; 8]) -> [Self; 8] {
        std::array::from_fn(|i| Self { lanes: std::array::from_fn(|j| rows[j].lanes[i]) })
    }
    #[inline(always)]
    fn balanced(digits: &[i16; 9], to: &mut [f64; 8]) {
        *to = std::array::from_fn(|i| f64::from(i32::from(digits[i + 1]) + i32::from(digits[i] < 0)));
    }
}

/// Implements each of the named operations of [`Lanes`] by one intrinsic.
macro_rules! lanewise {
    ($($name:ident($($arg:ident),+) = $intrinsic:ident;)+) => {$(
        #[inline(always)]
        fn $name(self, $($arg: Self),+) -> Self {
            unsafe { Self($intrinsic(self.0, $($arg.0),+)) }
        }
    )+};
}

/// Implements loading and storing for a vector of this many doubles.
macro_rules! of_width {
    ($width:literal) => {
        const WIDTH: usize = $width;

        #[inline(always)]
        fn load(from: &[f64; 8], part: usize) -> Self {
            unsafe { std::mem::transmute::<[f64; $width], Self>(from.as_chunks().0[part]) }
        }

        #[inline(always)]
        fn store(self, to: &mut [f64; 8], part: usize) {
            to.as_chunks_mut().0[part] = unsafe { std::mem::transmute::<Self, [f64; $width]>(self) };
        }
    };
}

pub(super) use {lanewise, of_width};
