// Which items of a pass an invocation visits.
// The host sizes the dispatch so that no invocation's loops outrun a driver's iteration budget.

#include shared/team

// Software adapters run eight lanes to their end before the next eight, so each eight get items in a row.
const STRIP = select(WORKGROUP, SUBGROUP_SIZE, IMAGES || SUBGROUPS);

// From `first` in steps of STRIP, and below `end`.
struct Items {
    first: u32,
    end: u32,
}

fn items_of(own: Invocation) -> Items {
    var turn = own.group.x * WORKGROUP + join_team(own);
    var end = params.end;
    if params.input != NONE {
        let count = atomicLoad(&counters[params.input]);
        end = select(count, select(end, 0u, params.is_retried != 0u), count > end);
    }
    let skips = is_shut();
    if skips && turn == 0u {
        atomicAdd(&counters[params.visits], end - params.first);
    }
    end = select(end, params.first, skips);
    // Parameters that were lost can be all zero, which must not wrap around to billions of items.
    end = min(end, (end + params.thinning - 1u) / params.thinning);
    // A software adapter gives each thread an equal share of the workgroups. There it has more of them than
    // runs, and invocations draw their turns, so that a thread with light work takes over from the others.
#if IMAGES
    if params.turns != NONE {
        turn = reserve_together(params.turns, TEAM) + mate;
    }
#end
    // A run of items keeps neighbours together in caches and in queues.
    let run = ((end - params.first) / (max(params.runs, 1u) * WORKGROUP) + 1u) * WORKGROUP;
    let share = run / (WORKGROUP / STRIP);
    let strip_start = params.first + turn / STRIP * share;
    return Items(strip_start + turn % STRIP, min(end, strip_start + share));
}

// `publish_summary` holds this against what there was to visit, so an overflow or a loop cut short is noticed.
fn count_visits(visited: u32) {
    if params.visits != NONE {
        atomicAdd(&counters[params.visits], visited);
    }
    if params.tally != NONE {
        atomicAdd(&counters[params.tally], work);
    }
}
