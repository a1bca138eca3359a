// Publishes each vertex's time, which until now has read as 0.

#include shared/item_loop
#include shared/results

#bind var<storage, read> summary: WgccdSummary;
#bind var<storage, read> vertex_ranks: array<u32>;
#bind var<storage, read_write> vertex_times: array<f32>;

fn visit(vertex: u32) {
    let trusted = summary.status == WGCCD_COMPLETE || summary.status == WGCCD_LIST_OVERFLOW;
    // In a clear step every vertex may go all the way.
    let time = select(rank_to_time(vertex_ranks[vertex]), 1.0, summary.time == 1.0);
    vertex_times[vertex] = select(0.0, time, trusted);
}
