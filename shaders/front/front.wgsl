// The front: where the last traversal stopped. Each leaf is given a roomy volume that stands still,
// so a pair of nodes found apart stays apart until a leaf below leaves its room. Only the pairs of
// leaves that meet need storing, and only what lies above a moved leaf is traversed again.

struct Front {
    count: u32,
    // 0 if the last traversal did not fit, or there was none.
    whole: u32,
    pairs: array<vec2u>,
}

#bind var<storage, read_write> front: Front;
