// Begins a search that keeps nothing: gives every vertex an anchor that follows its path.

#include shared/item_loop
#include front/renewal

fn visit(index: u32) {
    let vertex = load_vertex(index);
    let path = path_of(vertex, searched_window());
    let anchor = anchor_for(path, path.start, path.end, 0.0);
    front.anchors[index] = anchor;
    lay_out(index, anchor, vertex.body, true);
    if index == 0u {
        // To the host, every leash has broken and none will last.
        atomicStore(&counters[BROKEN_LEASHES], params.end);
        atomicStore(&counters[SHORT_LEASHES], params.end);
        // So the new front is in the first half, and the host need not read the other.
        front.side = 1u;
        begin_search();
    }
}
