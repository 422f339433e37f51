//! Two doubles in a register of NEON. Every aarch64 processor has it, which makes the intrinsics safe.

use std::arch::aarch64::*;

use super::lanes::{Lanes, lanewise, of_width};

#[derive(Clone, Copy)]
pub(super) struct Neon(float64x2_t);

impl Lanes for Neon {
    of_width!(2);
    lanewise! {
        add(b) = vaddq_f64;
        sub(b) = vsubq_f64;
        mul(b) = vmulq_f64;
        max(b) = vmaxq_f64;
    }

    // Arm's fused operations take the term first, and then the two factors.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        unsafe { Self(vfmaq_f64(term.0, self.0, factor.0)) }
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        unsafe { Self(vfmsq_f64(term.0, self.0, factor.0)) }
    }

    #[inline(always)]
    fn transpose(mut rows: [Self; 8]) -> [Self; 8] {
        for [Self(a), Self(b)] in rows.as_chunks_mut().0 {
            (*a, *b) = unsafe { (vzip1q_f64(*a, *b), vzip2q_f64(*a, *b)) };
        }
        rows
    }

    #[inline(always)]
    fn balanced(digits: &[i16; 9], to: &mut [f64; 8]) {
        for half in 0..2 {
            unsafe {
                // Shifting the sign through a digit gives −1 if it is negative, and 0 otherwise.
                let sign_before = vshr_n_s16::<15>(vld1_s16(digits.as_ptr().add(4 * half)));
                let own = vld1_s16(digits.as_ptr().add(4 * half + 1));
                // The four integers have at most 17 bits, so single precision holds them exactly.
                let singles = vcvtq_f32_s32(vsubl_s16(own, sign_before));
                Self(vcvt_f64_f32(vget_low_f32(singles))).store(to, 2 * half);
                Self(vcvt_high_f64_f32(singles)).store(to, 2 * half + 1);
            }
        }
    }
}
