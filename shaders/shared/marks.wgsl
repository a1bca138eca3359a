// What this query has found out about each node before traversal.

struct Marks {
    // 1 if the node's triangles are proved not to touch each other.
    verdict: atomic<u32>,
    // A bit for each child with a leaf below it that the front does not cover.
    moved: atomic<u32>,
}

// In `moved`, for a leaf whose pairs in the front still hold.
const SETTLED = 16u;

#bind var<storage, read_write> marks: array<Marks>;

fn is_culled(node: u32) -> bool {
    return atomicLoad(&marks[node].verdict) == 1u;
}
