// Publishes the summary, which until now has read as "not complete, time 0".

#include shared/params
#include shared/results

#bind var<storage, read> version: u32;
#bind var<storage, read_write> summary: WgccdSummary;

struct Receipts {
    // Every upload up to this one has arrived.
    seen: u32,
    // Stays set until the host sends everything again.
    lost_params: u32,
    // The numbers of the latest uploads, in a ring.
    numbers: array<u32, RECEIPTS>,
}

#bind var<storage, read_write> receipts: Receipts;

#if FRONT
#include front/front

fn close_front(is_sound: bool) {
    if counter(BROKEN_LEASHES) != 0u && params.skips_search == 0u {
        front.is_whole = u32(is_sound);
        front.count = counter(FRONT_QUEUE);
        front.side ^= 1u;
    }
    atomicStore(&counters[FRONT_SIDE], front.side);
    if is_sound {
        front.revision = params.revision;
        front.epoch = params.epoch;
        front.queries += 1u;
    }
}
#end

fn counter(slot: u32) -> u32 {
    return atomicLoad(&counters[slot]);
}

// Whether every upload has arrived, up to the recording's last.
fn has_all_uploads() -> bool {
    var next = receipts.seen + 1u;
    // No more than one round can follow on.
    while receipts.numbers[next % RECEIPTS] == next {
        next += 1u;
    }
    receipts.seen = next - 1u;
    receipts.lost_params |= u32(params.stamp != params.due_stamp);
    // By their difference, so that the numbers may wrap.
    return bitcast<i32>(next - params.receipt) > 0 && receipts.lost_params == 0u;
}

@compute @workgroup_size(1)
fn main() {
    // An upload is missing, or a pass over a fixed range fell short. Unlike an overflow, nothing can be
    // built on what is there. A stale recording may have met levels of other sizes, which is no fault of the device.
    let falls_short = counter(RANGE_VISITED) != params.expected_visits && version == params.version;
    if !has_all_uploads() || falls_short {
        // The clear may be what failed, which leaves the last answer here.
        summary.workgroups = array(0u, 0u, 0u);
        summary.status = 0u;
        summary.count = 0u;
        summary.time = 0.0;
        return;
    }
    atomicStore(&counters[ECHO], params.ticket);
    var faults = select(0u, WGCCD_WORK_OVERFLOW, counter(CUT_SHORT) != 0u);
    for (var queue = FIRST_QUEUE; queue < HIT_QUEUE; queue += 2u) {
        faults |= select(0u, WGCCD_WORK_OVERFLOW, counter(queue) != counter(queue + 1u));
    }
    faults |= select(0u, WGCCD_BAD_VERTEX, counter(BAD_VERTEX) != 0u);
    faults |= select(0u, WGCCD_STALE, version != params.version || summary.retired != 0u);
#if FRONT
    faults |= select(0u, WGCCD_WORK_OVERFLOW, params.skips_search != 0u && counter(BROKEN_LEASHES) != 0u);
    close_front(faults == 0u);
#end
    let time = rank_to_time(counter(EARLIEST));
    summary.time = select(0.0, select(params.time_share * time, 1.0, time == 1.0), faults == 0u);
    // The hits that a kernel has written out, or those that the host will read where they are.
    let stored = max(counter(HIT_QUEUE + 1u), min(counter(HIT_QUEUE), params.host_room));
    let listed = select(stored, 0u, (faults & (WGCCD_BAD_VERTEX | WGCCD_STALE)) != 0u);
    faults |= select(0u, WGCCD_LIST_OVERFLOW, counter(HIT_QUEUE) != stored);
    summary.workgroups = array((listed + WGCCD_WORKGROUP_SIZE - 1u) / WGCCD_WORKGROUP_SIZE, 1u, 1u);
    summary.count = listed;
    summary.bad_vertex = ~counter(BAD_VERTEX);
    summary.status = select(faults, WGCCD_COMPLETE, faults == 0u);
}
