//! Arrays that remember which parts the GPU has not seen.

use std::ops::{Deref, Range};

use bytemuck::Pod;

use super::marks::Marks;

/// Changes are tracked in blocks of this many bytes.
const BLOCK: usize = 256;

#[derive(Default)]
pub struct Mirror<T> {
    items: Vec<T>,
    changed: Marks,
}

impl<T> Deref for Mirror<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Pod> Mirror<T> {
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        const { assert!(BLOCK.is_multiple_of(size_of::<T>()), "an item can span two blocks") };
        self.changed.mark((index * size_of::<T>() / BLOCK) as u32);
        &mut self.items[index]
    }

    #[inline]
    pub fn range_mut(&mut self, range: Range<usize>) -> &mut [T] {
        for block in range.start * size_of::<T>() / BLOCK..(range.end * size_of::<T>()).div_ceil(BLOCK) {
            self.changed.mark(block as u32);
        }
        &mut self.items[range]
    }

    pub fn copy_within(&mut self, source: Range<usize>, target: usize) {
        self.range_mut(target..target + source.len());
        self.items.copy_within(source, target);
    }

    #[inline]
    pub fn grow_to(&mut self, len: usize, fill: T) {
        let old = self.items.len();
        if len > old {
            self.items.resize(len, fill);
            self.range_mut(old..len);
        }
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    pub fn heap_bytes(&self) -> usize {
        self.items.capacity() * size_of::<T>() + self.changed.heap_bytes()
    }

    /// The bytes, and the ranges of them that changed since the last call.
    pub fn take_changes(&mut self) -> (&[u8], Vec<Range<usize>>) {
        let bytes: &[u8] = bytemuck::cast_slice(&self.items);
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for block in self.changed.take() {
            let start = block as usize * BLOCK;
            let end = (start + BLOCK).min(bytes.len());
            match ranges.last_mut() {
                _ if start >= end => break,
                Some(last) if last.end == start => last.end = end,
                _ => ranges.push(start..end),
            }
        }
        (bytes, ranges)
    }
}
