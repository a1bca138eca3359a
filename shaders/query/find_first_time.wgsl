// Finds the first time of contact. No pair is followed past the earliest time so far.

#include query/feature_pairs

fn visit(index: u32) {
    let outcome = advance(load_pair(index).polygon, window_end());
    note_time(select(outcome.time, 1.0, outcome.verdict == CLEAR));
}
