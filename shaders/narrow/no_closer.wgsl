// The separation of a pair that is only kept from coming closer. src/query/precise/stopping.rs has it in f64.

#include narrow/cushion

// It is what the pair starts with, less enough for the tests to show that a slide keeps it. A pair that
// starts with a cushion to spare keeps its own.
fn separation_kept(pair: FeaturePair) -> f32 {
    let spare = cushion(pair);
    var touching = pair.polygon;
    touching.separation = 0.0;
    let axis = nearest_at_start(touching).axis;
    let loose = loosened(touching, spare.start, spare.end);
    let margins = HEIGHT_AIM * vec2(max4(heights(loose.start_terms, abs(axis))), max4(heights(loose.end_terms, abs(axis))));
    let rooms = (min4(heights(touching.start, axis)) - vec2(margins.x, 2.0 * max(margins.x, margins.y))) * (1.0 - 32.0 * U);
    let own = pair.polygon.separation;
    return opaque(select(min(max(rooms.y, 2.0 * FLUSHED * touching.scale), own), own, rooms.x > own));
}
