// Finds how far all vertices may go together. No pair is followed past the earliest time so far.

#include query/feature_pairs
#include query/stopping

fn test_pair(pair: FeaturePair) {
    let spare = cushion(pair);
    limit_all(pair, spare, start_of(pair.polygon, spare));
}
