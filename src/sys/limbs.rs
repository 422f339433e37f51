//! GMP's loops on bare limbs.

unsafe extern "C" {
    fn __gmpn_add_n(sum: *mut u64, a: *const u64, b: *const u64, length: i64) -> u64;
    fn __gmpn_sub_n(difference: *mut u64, a: *const u64, b: *const u64, length: i64) -> u64;
    fn __gmpn_addmul_1(target: *mut u64, source: *const u64, length: i64, factor: u64) -> u64;
    fn __gmpn_submul_1(target: *mut u64, source: *const u64, length: i64, factor: u64) -> u64;
    fn __gmpn_mul(product: *mut u64, long: *const u64, long_length: i64, short: *const u64, short_length: i64) -> u64;
}

/// Writes a·b to `product`, which must have as many limbs as both factors together. The factors have no signs.
pub(crate) fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    assert!(!short.is_empty() && product.len() == a.len() + b.len());
    // SAFETY: the lengths are as GMP wants them, and the product overlaps neither factor.
    unsafe { __gmpn_mul(product.as_mut_ptr(), long.as_ptr(), long.len() as i64, short.as_ptr(), short.len() as i64) };
}

/// Adds factor·source to a target of the same length, and returns the carry.
pub(crate) fn add_multiple(target: &mut [u64], source: &[u64], factor: i64) -> i64 {
    assert_eq!(target.len(), source.len());
    let length = source.len() as i64;
    let t = target.as_mut_ptr();
    let s = source.as_ptr();
    // SAFETY: both operands have `length` limbs, and GMP is not called with none.
    let carry = unsafe {
        match factor {
            _ if length == 0 => 0,
            1 => __gmpn_add_n(t, t, s, length),
            -1 => __gmpn_sub_n(t, t, s, length),
            0.. => __gmpn_addmul_1(t, s, length, factor.unsigned_abs()),
            _ => __gmpn_submul_1(t, s, length, factor.unsigned_abs()),
        }
    };
    factor.signum() * carry as i64
}
