// A solid that goes flat. src/query/inversions/mod.rs decodes it.

struct InversionHit {
    element: u32,
    time: f32,
    // Zeros, since the order of the list depends on them.
    key_padding: array<u32, 4>,
    unresolved: u32,
    padding: array<u32, 5>,
}

alias Hit = InversionHit;
