// The entry point of a kernel that calls its own `visit` once for each item.

#include shared/items

@compute @workgroup_size(WORKGROUP)
fn main(own: Invocation) {
    let items = items_of(own);
    var index = items.first;
    if index >= items.end {
        return;
    }
    var visited = 0u;
    // The exit is last because software drivers run the rest of a loop's body after a break.
    loop {
        visit(index * params.thinning);
        visited += 1u;
        index += STRIP;
        if index >= items.end {
            break;
        }
    }
    if own_time < 1.0 {
        note_time(own_time);
    }
    count_visits(visited);
}
