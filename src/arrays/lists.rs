//! Many short lists in one array, which a shader can read and an edit can change in place.

use bytemuck::Pod;

use super::mirror::Mirror;

/// Room for a short list to grow without moving.
const SMALLEST_BLOCK: usize = 4;

/// Each list has a block of the next power of two in size; freed blocks are reused.
/// Whatever is outside a list is zero.
#[derive(Default)]
pub struct Lists<T> {
    /// The offset and length of each list.
    pub spans: Mirror<[u32; 2]>,
    pub items: Mirror<T>,
    free_blocks: [Vec<u32>; 32],
    total: usize,
}

fn block_size(len: usize) -> usize {
    if len == 0 { 0 } else { len.next_power_of_two().max(SMALLEST_BLOCK) }
}

impl<T: Pod + Default> Lists<T> {
    pub fn get(&self, list: u32) -> &[T] {
        let [offset, len] = self.span(list);
        &self.items[offset as usize..][..len as usize]
    }

    pub fn get_mut(&mut self, list: u32, place: usize) -> &mut T {
        self.items.get_mut(self.span(list)[0] as usize + place)
    }

    pub fn span(&self, list: u32) -> [u32; 2] {
        self.spans.get(list as usize).copied().unwrap_or_default()
    }

    /// The number of items in all lists.
    pub fn total(&self) -> usize {
        self.total
    }

    pub fn set(&mut self, list: u32, items: &[T]) {
        if bytemuck::cast_slice::<T, u8>(self.get(list)) != bytemuck::cast_slice(items) {
            let offset = self.resize(list, items.len());
            self.items.range_mut(offset..offset + items.len()).copy_from_slice(items);
        }
    }

    pub fn insert(&mut self, list: u32, place: usize, item: T) {
        let len = self.span(list)[1] as usize + 1;
        let offset = self.resize(list, len);
        let tail = self.items.range_mut(offset + place..offset + len);
        tail.iter_mut().fold(item, |carried, slot| std::mem::replace(slot, carried));
    }

    pub fn remove(&mut self, list: u32, place: usize) {
        let [offset, len] = self.span(list).map(|word| word as usize);
        let tail = self.items.range_mut(offset + place..offset + len);
        tail.iter_mut().rfold(T::zeroed(), |carried, slot| std::mem::replace(slot, carried));
        self.resize(list, len - 1);
    }

    pub fn clear(&mut self) {
        self.spans.clear();
        self.items.clear();
        self.free_blocks.iter_mut().for_each(Vec::clear);
        self.total = 0;
    }

    /// Closes the gaps if they are most of the array, which otherwise never shrinks.
    pub fn compact(&mut self) {
        if self.items.len() > 8 * self.total + self.spans.len() {
            let old = std::mem::take(self);
            (0..old.spans.len() as u32).for_each(|list| self.set(list, old.get(list)));
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let free: usize = self.free_blocks.iter().map(Vec::capacity).sum();
        self.spans.heap_bytes() + self.items.heap_bytes() + 4 * free
    }

    /// Keeps what fits of the list, and returns where it now starts.
    #[inline]
    fn resize(&mut self, list: u32, len: usize) -> usize {
        let [mut offset, old_len] = self.span(list).map(|word| word as usize);
        if block_size(len) != block_size(old_len) {
            self.spans.grow_to(list as usize + 1, [0; 2]);
            offset = self.relocate(offset, old_len, len);
        } else if len < old_len {
            self.items.range_mut(offset + len..offset + old_len).fill(T::zeroed());
        }
        self.total = self.total + len - old_len;
        *self.spans.get_mut(list as usize) = [offset as u32, len as u32];
        offset
    }

    /// Moves a list to a block of another size.
    fn relocate(&mut self, offset: usize, old_len: usize, len: usize) -> usize {
        let moved = self.allocate(block_size(len));
        if old_len > 0 {
            self.items.copy_within(offset..offset + old_len.min(len), moved);
            self.items.range_mut(offset..offset + old_len).fill(T::zeroed());
            self.free_blocks[block_size(old_len).ilog2() as usize].push(offset as u32);
        }
        moved
    }

    fn allocate(&mut self, size: usize) -> usize {
        let Some(class) = size.checked_ilog2() else { return 0 };
        self.free_blocks[class as usize].pop().map(|offset| offset as usize).unwrap_or_else(|| {
            let offset = self.items.len();
            self.items.grow_to(offset + size, T::zeroed());
            offset
        })
    }
}

impl Lists<u32> {
    /// Adds an item to an ascending list, or removes it. Returns whether that changed the list.
    pub fn set_member(&mut self, list: u32, item: u32, present: bool) -> bool {
        match self.get(list).binary_search(&item) {
            Ok(place) if !present => self.remove(list, place),
            Err(place) if present => self.insert(list, place, item),
            _ => return false,
        }
        true
    }
}
