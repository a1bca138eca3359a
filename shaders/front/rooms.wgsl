// What each leaf looked like when its pairs entered the front.

struct Room {
    slabs: array<vec2f, AXES>,
    // The leaf's stamp and the scene's epoch, which edits change.
    stamps: vec2u,
    // The highest culled patch above it. Pairs below one patch are a segment that is left out.
    cover: u32,
    moved: u32,
}

#bind var<storage, read> levels: array<u32>;
// Each node's parent, with its slot there above the index, and its stamp.
#bind var<storage, read> parents: array<vec2u>;
#bind var<storage, read_write> rooms: array<Room>;
