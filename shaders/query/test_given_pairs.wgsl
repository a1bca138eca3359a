// Runs the elementary test on the caller's own pairs, spelled as they were given.

#include shared/item_loop
#include shared/points
#include narrow/elementary
#include query/contact_report
#if NO_CLOSER
#include narrow/no_closer
#end

#bind var<storage, read> given_pairs: array<vec4u>;

fn visit(index: u32) {
    let entry = given_pairs[index];
    var pair = make_pair(entry.x >> KIND_SHIFT, vertices_of(entry));
#if NO_CLOSER
    pair.polygon.separation = separation_kept(pair);
#end
    report_contact(pair, advance(pair.polygon, 1.0), index);
}
