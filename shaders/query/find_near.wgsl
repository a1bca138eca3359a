// Lists the pairs that are within their separation in one pose.

#include query/feature_pairs
#include query/contact_report

fn visit(index: u32) {
    let pair = load_pair(index);
    report_contact(pair, measure(pair.polygon), 0u);
}
