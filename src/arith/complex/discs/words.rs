//! Limbs for the centres of discs. Their memory returns to a pool, since the allocator costs more than a short product.

use std::cell::RefCell;

/// The most buffers of each capacity that a thread keeps.
const MOST_KEPT: usize = 24;
/// The base 2 logarithm of the largest capacity, in limbs, for which a thread keeps buffers.
const CLASSES: usize = 14;

thread_local! {
    /// The free buffers of this thread. Those at index k have a capacity of at least 2^k limbs.
    static POOL: RefCell<[Vec<Vec<u64>>; CLASSES + 1]> = const { RefCell::new([const { Vec::new() }; CLASSES + 1]) };
}

/// Returns `len` limbs that are zero, in a buffer from the pool if there is one.
pub(super) fn zeros(len: usize) -> Vec<u64> {
    let capacity = len.next_power_of_two();
    let class = capacity.ilog2() as usize;
    if class > CLASSES {
        return vec![0; len];
    }
    let mut words = POOL.with_borrow_mut(|pool| pool[class].pop()).unwrap_or_else(|| Vec::with_capacity(capacity));
    words.resize(len, 0);
    words
}

/// Gives a buffer back to the pool, or frees it if the pool has enough of its capacity.
pub(super) fn recycle(mut words: Vec<u64>) {
    let Some(class) = words.capacity().checked_ilog2().filter(|&class| class as usize <= CLASSES) else { return };
    words.clear();
    // The pool is gone once its thread is ending.
    let _ = POOL.try_with(|pool| {
        let kept = &mut pool.borrow_mut()[class as usize];
        if kept.len() < MOST_KEPT {
            kept.push(words);
        }
    });
}
