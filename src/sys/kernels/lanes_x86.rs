//! Four doubles in a register of AVX2, and eight in one of AVX-512.
//!
//! These types are named only inside [`dispatch!`](crate::sys::kernels::dispatch::dispatch), after the processor has
//! been asked; that is what makes their intrinsics safe.

use std::arch::x86_64::*;

use super::lanes::{Lanes, lanewise, of_width};

#[derive(Clone, Copy)]
pub(super) struct Avx2(__m256d);

#[derive(Clone, Copy)]
pub(super) struct Avx512(__m512d);

/// Returns each of `digits[1..]` in 32 bits, plus 1 if the digit before it is negative.
#[inline(always)]
fn balanced_words(digits: &[i16; 9]) -> __m256i {
    unsafe {
        let before = _mm256_cvtepi16_epi32(_mm_loadu_si128(digits.as_ptr().cast()));
        let own = _mm256_cvtepi16_epi32(_mm_loadu_si128(digits.as_ptr().add(1).cast()));
        _mm256_add_epi32(own, _mm256_srli_epi32::<31>(before))
    }
}

impl Lanes for Avx2 {
    of_width!(4);
    lanewise! {
        add(b) = _mm256_add_pd;
        sub(b) = _mm256_sub_pd;
        mul(b) = _mm256_mul_pd;
        max(b) = _mm256_max_pd;
        mul_add(b, c) = _mm256_fmadd_pd;
        neg_mul_add(b, c) = _mm256_fnmadd_pd;
    }

    #[inline(always)]
    fn transpose(mut rows: [Self; 8]) -> [Self; 8] {
        for [Self(a), Self(b), Self(c), Self(d)] in rows.as_chunks_mut().0 {
            unsafe {
                let ab_even = _mm256_unpacklo_pd(*a, *b);
                let ab_odd = _mm256_unpackhi_pd(*a, *b);
                let cd_even = _mm256_unpacklo_pd(*c, *d);
                let cd_odd = _mm256_unpackhi_pd(*c, *d);
                *a = _mm256_permute2f128_pd::<0x20>(ab_even, cd_even);
                *b = _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd);
                *c = _mm256_permute2f128_pd::<0x31>(ab_even, cd_even);
                *d = _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd);
            }
        }
        rows
    }

    #[inline(always)]
    fn balanced(digits: &[i16; 9], to: &mut [f64; 8]) {
        let words = balanced_words(digits);
        unsafe {
            Self(_mm256_cvtepi32_pd(_mm256_castsi256_si128(words))).store(to, 0);
            Self(_mm256_cvtepi32_pd(_mm256_extracti128_si256::<1>(words))).store(to, 1);
        }
    }
}

impl Lanes for Avx512 {
    of_width!(8);
    lanewise! {
        add(b) = _mm512_add_pd;
        sub(b) = _mm512_sub_pd;
        mul(b) = _mm512_mul_pd;
        max(b) = _mm512_max_pd;
        mul_add(b, c) = _mm512_fmadd_pd;
        neg_mul_add(b, c) = _mm512_fnmadd_pd;
    }

    #[inline(always)]
    fn transpose(mut r: [Self; 8]) -> [Self; 8] {
        unsafe {
            for i in [0, 2, 4, 6] {
                let [Self(a), Self(b)] = [r[i], r[i + 1]];
                r[i] = Self(_mm512_unpacklo_pd(a, b));
                r[i + 1] = Self(_mm512_unpackhi_pd(a, b));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                let [Self(a), Self(b)] = [r[i], r[j]];
                r[i] = Self(_mm512_shuffle_f64x2::<0x88>(a, b));
                r[j] = Self(_mm512_shuffle_f64x2::<0xdd>(a, b));
            }
        }
        r
    }

    #[inline(always)]
    fn balanced(digits: &[i16; 9], to: &mut [f64; 8]) {
        unsafe { Self(_mm512_cvtepi32_pd(balanced_words(digits))).store(to, 0) }
    }
}
