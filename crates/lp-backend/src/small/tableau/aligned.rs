//! A vector that starts on a cache line. A vector instruction that straddles two lines is markedly slower.

use std::ops::{Deref, DerefMut};

const LINE_BYTES: usize = 64;

#[derive(Default)]
pub struct Aligned<T> {
    /// Padding, and from `start` on the elements.
    cells: Vec<T>,
    start: usize,
}

impl<T: Copy + Default> Aligned<T> {
    /// New elements are zero.
    pub fn resize(&mut self, length: usize) {
        self.reserve(length);
        self.cells.resize(self.start + length, T::default());
    }

    #[inline(always)]
    pub fn extend(&mut self, elements: impl ExactSizeIterator<Item = T>) {
        self.reserve(self.len() + elements.len());
        self.cells.extend(elements);
    }

    fn reserve(&mut self, length: usize) {
        if self.start + length > self.cells.capacity() {
            let mut cells: Vec<T> = Vec::with_capacity(length + length / 4 + LINE_BYTES);
            let start = cells.as_ptr().align_offset(LINE_BYTES).min(LINE_BYTES);
            cells.resize(start, T::default());
            cells.extend_from_slice(self);
            *self = Self { cells, start };
        }
    }
}

impl<T: Copy + Default> Clone for Aligned<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.extend(self.iter().copied());
        copy
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.cells[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.cells[self.start..]
    }
}

#[test]
fn growth_keeps_the_elements_and_their_alignment() {
    let mut vector = Aligned::default();
    for value in 1..200_u32 {
        vector.extend([value].into_iter());
        for vector in [&vector, &vector.clone()] {
            assert!(vector.iter().copied().eq(1..=value) && vector.as_ptr().addr() % LINE_BYTES == 0);
        }
    }
    vector.resize(1);
    vector.resize(3);
    assert_eq!(*vector, [1, 0, 0]);
}
