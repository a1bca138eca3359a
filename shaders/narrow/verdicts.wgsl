// For each node, 1 if its triangles are proved not to touch each other.

#bind var<storage, read_write> verdicts: array<atomic<u32>>;

fn is_culled(node: u32) -> bool {
    return atomicLoad(&verdicts[node]) == 1u;
}
