// The separation of a pair that is only kept from coming closer. src/query/precise/stopping.rs has it in f64.

#include narrow/cushion

// It is what the pair starts with, less enough for the tests to show that a slide keeps it.
fn separation_kept(pair: FeaturePair) -> f32 {
    let spare = cushion(pair);
    var touching = pair.polygon;
    touching.separation = 0.0;
    let axis = nearest_at_start(touching).axis;
    let loose = loosened(touching, spare.start, spare.end);
    let give = 2.0 * HEIGHT_AIM * max4(heights(loose.start_terms + loose.end_terms, abs(axis)));
    let kept = (min4(heights(touching.start, axis)) - give) * (1.0 - 32.0 * U);
    return opaque(min(max(kept, 2.0 * FLUSHED * touching.scale), pair.polygon.separation));
}
