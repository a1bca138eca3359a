//! Contours as `test_contours` reads them: in stretches that each stand alone, so they need no order.

use super::outline::Loop;
use crate::arrays::{Lists, Mirror};

/// The edges in a stretch.
pub const EDGES: usize = 4;
/// The vertices along a stretch and the next two.
const SEEN: usize = 3 * EDGES + 1;
/// With fewer edges in a contour, those vertices would meet themselves.
pub const FEWEST_EDGES: usize = 4 * EDGES;
const NODE: usize = SEEN + 3;

/// Those vertices, a filler or three zeros, and one more than its node. An unused one is all zeros.
type Stretch = [u32; 20];

#[derive(Default)]
pub struct Stretches {
    pub items: Mirror<Stretch>,
    /// For each node, where its stretches are.
    places: Lists<u32>,
    free: Vec<u32>,
}

impl Stretches {
    /// Whether another contour will fit in a binding of the default size. None has 2¹⁵ stretches.
    pub fn has_room(&self) -> bool {
        (self.items.len() + (1 << 15)) * size_of::<Stretch>() <= 128 << 20
    }

    pub fn remove(&mut self, node: u32) {
        for &place in self.places.get(node).iter().rev() {
            self.items.range_mut(place as usize..place as usize + 1).fill([0; 20]);
            self.free.push(place);
        }
        self.places.set(node, &[]);
        if self.places.total() == 0 {
            self.items.clear();
            self.free.clear();
        }
    }

    /// For a node that has none.
    pub fn add(&mut self, node: u32, contour: &Loop) {
        // To make the count come out, the first few stretches each repeat their last vertex.
        let count = contour.vertices.len().div_ceil(EDGES);
        let (short, full) = contour.vertices.split_at((EDGES - 1) * (count * EDGES - contour.vertices.len()));
        let padded = short.chunks(EDGES - 1).flat_map(|starts| starts.iter().chain(starts.last()));
        let mut path: Vec<u32> = padded.chain(full).copied().collect();
        path.extend_from_within(..SEEN);

        let mut places = Vec::with_capacity(count);
        for number in 0..count {
            let place = self.free.pop().map_or(self.items.len(), |place| place as usize);
            self.items.grow_to(place + 1, [0; 20]);
            let stretch = &mut self.items.range_mut(place..place + 1)[0];
            stretch[..SEEN].copy_from_slice(&path[EDGES * number..][..SEEN]);
            stretch[SEEN..NODE].copy_from_slice(&contour.fillers.get(number).copied().unwrap_or_default());
            stretch[NODE] = node + 1;
            places.push(place as u32);
        }
        self.places.set(node, &places);
    }

    /// Whether a node has no stretches, or ones that go around this outline and their fillers.
    #[cfg(feature = "testkit")]
    pub fn go_around(&self, node: u32, outline: &[super::outline::Edge]) -> bool {
        use super::outline::{cancel, edges_of};
        let stretches = || self.places.get(node).iter().map(|&place| &self.items[place as usize]);
        let backwards = stretches().flat_map(|stretch| (0..EDGES).map(|i| [stretch[i + 1], stretch[i]]));
        let fillers = stretches().flat_map(|stretch| edges_of([0, 1, 2].map(|i| stretch[SEEN + i])));
        let edges = backwards.chain(fillers).chain(outline.iter().copied()).filter(|[a, b]| a != b);
        self.places.get(node).is_empty() || cancel(edges).is_empty()
    }

    pub fn heap_bytes(&self) -> usize {
        self.items.heap_bytes() + self.places.heap_bytes() + 4 * self.free.capacity()
    }
}
