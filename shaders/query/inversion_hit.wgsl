// A solid that goes flat. src/query/inversions.rs decodes it.

struct InversionHit {
    element: u32,
    time: f32,
    // Zeros, since the order of the list depends on them.
    padding: array<u32, 10>,
}

alias Hit = InversionHit;
