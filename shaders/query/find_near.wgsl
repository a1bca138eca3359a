// Lists the pairs that are within their separation in one pose.

#include query/feature_pairs
#include query/contact_report

fn test_pair(pair: FeaturePair) {
    report_contact(pair, measure(pair.polygon), 0u);
}
