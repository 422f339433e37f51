//! Rows of data for the FFT. Their memory returns to a pool, since fresh pages cost more than an FFT.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use crate::run::pools::pool_limit;
use crate::sys::kernels::fft::Cell;

/// The digits of one integer, or their transform.
pub(crate) struct FftRow {
    cells: Vec<Cell>,
}

/// The free rows of one thread.
#[derive(Default)]
struct Pool {
    /// The free rows of each length, with the length that was used last at the end.
    by_length: Vec<FreeRows>,
    /// The memory of all free rows together.
    bytes: usize,
}

/// The free rows that have `length` cells.
struct FreeRows {
    length: usize,
    rows: Vec<Vec<Cell>>,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

impl Pool {
    /// Returns the free rows of this `length`, and marks it as the one that was used last.
    fn free_rows(&mut self, length: usize) -> &mut Vec<Vec<Cell>> {
        match self.by_length.iter().rposition(|free| free.length == length) {
            Some(index) => self.by_length[index..].rotate_left(1),
            None => self.by_length.push(FreeRows { length, rows: Vec::new() }),
        }
        &mut self.by_length.last_mut().expect("the length is listed").rows
    }

    /// Removes a row of this `length` from the pool, or returns `None` if there is none.
    fn take(&mut self, length: usize) -> Option<Vec<Cell>> {
        let row = self.free_rows(length).pop()?;
        self.bytes -= size_of_val(row.as_slice());
        Some(row)
    }

    /// Keeps a row, and makes room by dropping the lengths that were not used for longest.
    fn put(&mut self, row: Vec<Cell>) {
        self.bytes += size_of_val(row.as_slice());
        self.free_rows(row.len()).push(row);
        while self.bytes > pool_limit() {
            match self.by_length[0].rows.pop() {
                Some(row) => self.bytes -= size_of_val(row.as_slice()),
                None => drop(self.by_length.remove(0)),
            }
        }
    }
}

impl FftRow {
    /// Returns a row of `length` cells, with arbitrary content.
    pub(crate) fn new(length: usize) -> Self {
        let reused = POOL.with_borrow_mut(|pool| pool.take(length));
        Self { cells: reused.unwrap_or_else(|| vec![Cell::default(); length]) }
    }
}

impl Drop for FftRow {
    fn drop(&mut self) {
        let _ = POOL.try_with(|pool| pool.borrow_mut().put(std::mem::take(&mut self.cells)));
    }
}

impl Deref for FftRow {
    type Target = [Cell];
    fn deref(&self) -> &[Cell] {
        &self.cells
    }
}

impl DerefMut for FftRow {
    fn deref_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }
}

/// Frees the pooled rows of this thread and of the current thread pool.
pub(crate) fn release_rows() {
    POOL.take();
    rayon::broadcast(|_| drop(POOL.take()));
    crate::sys::trim_heap();
}
