// Lists the pairs that come into contact during the step.

#include query/feature_pairs
#include query/contact_report
#if VERTEX_TIMES
#include query/vertex_times
#end

fn test_pair(pair: FeaturePair) {
    let outcome = advance(pair.polygon, 1.0);
#if VERTEX_TIMES
    limit_vertices(pair.vertices, vec4(outcome.verdict != CLEAR), outcome.time);
#end
    report_contact(pair, outcome, 0u);
}
