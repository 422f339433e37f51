//! Safe wrappers of FLINT and PARI, and the vector kernels: the only unsafe code of the crate.
//!
//! Every `unsafe` block in the FLINT wrappers relies on the same two facts: each pointer comes from
//! a live, initialised value that the wrapper owns or borrows, and the wrapper has checked the
//! function's documented preconditions. Calls that can fail for other reasons go through [`guarded`].
#![allow(unsafe_code)]

pub(crate) mod ball;
mod caches;
pub(crate) mod cluster;
mod conversions;
pub(crate) mod finite;
pub(crate) mod fork;
#[cfg(test)]
mod host_tests;
pub(crate) mod int;
pub(crate) mod kernels;
pub(crate) mod limbs;
pub mod linux;
pub(crate) mod matrix;
pub(crate) mod pari;
pub(crate) mod primes;
pub mod process;
pub(crate) mod processor;
pub(crate) mod rational;
pub(crate) mod zpoly;

use std::ffi::{CStr, c_char, c_void};

// The functions `g2cm_…` of this module and of `pari` and `fork` are those of shim/shim.c.
use g2cm_shim as _;

use crate::error::{Result, bail};

unsafe extern "C" {
    fn g2cm_flint_try(body: extern "C" fn(*mut c_void), data: *mut c_void) -> *const c_char;
}

/// Runs FLINT calls, and turns an exception of FLINT into an error.
///
/// An exception jumps out of `body`, so `body` must own nothing that needs dropping.
fn guarded<F: FnMut()>(mut body: F) -> Result<()> {
    extern "C" fn run<F: FnMut()>(data: *mut c_void) {
        // SAFETY: `data` is the closure below, which outlives the call.
        unsafe { (*data.cast::<F>())() }
    }
    caches::free_at_thread_end();
    // SAFETY: the shim returns null or a thread-local string.
    unsafe {
        let message = g2cm_flint_try(run::<F>, (&raw mut body).cast());
        if !message.is_null() {
            bail!(Internal, "FLINT failed: {}", CStr::from_ptr(message).to_string_lossy().trim());
        }
    }
    Ok(())
}

/// Hands freed memory back to the system. Otherwise glibc keeps it for the thread that freed it.
pub(crate) fn trim_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn malloc_trim(padding: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

/// Returns whether FLINT was built with its vectorised FFT.
pub(crate) fn flint_has_vector_fft() -> bool {
    env!("G2CM_FLINT_FFT_SMALL") == "true"
}

/// Derives the forms of a binary operator that take values from the one that takes references.
macro_rules! forward_operator {
    ([$($generics:tt)*] $type:ty, $trait:ident, $method:ident) => {
        impl<$($generics)*> std::ops::$trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl<$($generics)*> std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl<$($generics)*> std::ops::$trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(self, &other)
            }
        }
    };
}
pub(crate) use forward_operator;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exception_of_flint_is_an_error() {
        let (mut quotient, one, zero) = (0, 1, 0);
        let outcome = guarded(|| unsafe { flint3_sys::fmpz_fdiv_q(&mut quotient, &one, &zero) });
        assert!(outcome.unwrap_err().to_string().contains("Division by zero"));
        guarded(|| unsafe { flint3_sys::fmpz_fdiv_q(&mut quotient, &one, &one) }).unwrap();
        assert_eq!(quotient, 1);
    }
}
