//! Sets of indices, for what has changed.

/// A set of indices that costs only as much to empty as it holds.
#[derive(Default)]
pub struct Marks {
    flags: Vec<bool>,
    list: Vec<u32>,
}

impl Marks {
    #[inline]
    pub fn mark(&mut self, index: u32) {
        if !self.contains(index) {
            self.add(index);
        }
    }

    fn add(&mut self, index: u32) {
        if index as usize >= self.flags.len() {
            self.flags.resize((index as usize + 1).next_multiple_of(64), false);
        }
        self.flags[index as usize] = true;
        self.list.push(index);
    }

    pub fn extend(&mut self, indices: impl IntoIterator<Item = u32>) {
        indices.into_iter().for_each(|index| self.mark(index));
    }

    pub fn contains(&self, index: u32) -> bool {
        self.flags.get(index as usize) == Some(&true)
    }

    pub fn marked(&self) -> &[u32] {
        &self.list
    }

    /// Empties the set, in ascending order.
    pub fn take(&mut self) -> Vec<u32> {
        let mut list = std::mem::take(&mut self.list);
        if 16 * list.len() > self.flags.len() {
            list.clear();
            list.extend((0..).zip(&self.flags).filter(|(_, flag)| **flag).map(|(index, _)| index));
        } else {
            list.sort_unstable();
        }
        for &index in &list {
            self.flags[index as usize] = false;
        }
        list
    }

    pub fn heap_bytes(&self) -> usize {
        self.flags.capacity() + 4 * self.list.capacity()
    }
}
