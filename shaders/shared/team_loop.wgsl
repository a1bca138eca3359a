// The entry point of a kernel whose lanes stay with their team. Its `visit_some` takes the lane's share of
// AT_ONCE strips, in the first of which its place is `first`. It counts the items below `end`, and visits only those.

#include shared/items

// Counted inside the branch that visits, which protects the lanes that have left a loop, as in `elementary.wgsl`.
var<private> visited: u32;

@compute @workgroup_size(WORKGROUP)
fn main(own: Invocation) {
    let items = items_of(own);
    var index = items.first;
    if is_team_past(index, items.end) {
        return;
    }
    loop {
        visit_some(index, items.end);
        index += AT_ONCE * STRIP;
        if is_team_past(index, items.end) {
            break;
        }
    }
    count_visits(visited);
}
