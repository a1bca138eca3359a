// Finds how far each vertex may go, in a step that is not clear.

#include query/feature_pairs
#include query/vertex_fractions

fn test_pair(pair: FeaturePair) {
    note_time(limit_each(pair, start_of(pair.polygon, cushion(pair))));
    work += 1u;
}
