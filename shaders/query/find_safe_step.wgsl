// Finds both how far all vertices may go together and how far each may go.

#include query/feature_pairs
#include query/stopping
#include query/vertex_fractions

fn test_pair(pair: FeaturePair) {
    let spare = cushion(pair);
    let start = start_of(pair.polygon, spare);
    limit_each(pair, start);
    limit_all(pair, spare, start);
}
