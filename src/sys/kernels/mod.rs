//! Vector kernels, chosen at run time: AVX-512, AVX2, NEON or portable code.
//!
//! A kernel is written once, as an `#[inline(always)]` function generic over [`lanes::Lanes`].
//! The macro of [`dispatch`] compiles it for each instruction set and calls the copy that the processor runs.

pub(crate) mod carryless;
pub(crate) mod digits;
mod dispatch;
pub(crate) mod fft;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod lanes_neon;
#[cfg(target_arch = "x86_64")]
mod lanes_x86;
pub(crate) mod signed;
pub(crate) mod walsh;

pub(crate) use dispatch::Level;
