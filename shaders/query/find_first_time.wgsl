// Finds the first time of contact, and lists the pairs that may be the first. No pair is followed past
// the earliest time so far.

#include shared/window
#include query/feature_pairs
#include query/contact_report
#include narrow/cushion

fn test_pair(given: FeaturePair) {
    var pair = given;
#if SLACK
    let spare = cushion(pair);
    pair.polygon = loosened(pair.polygon, spare.start * f32(STOPPING_CUSHIONS), spare.end * f32(STOPPING_CUSHIONS));
#end
    let outcome = advance(pair.polygon, window_end());
    let found = outcome.verdict != CLEAR;
    // A pair that the host may yet clear, or give a later time, must not hide the others.
    var time = select(outcome.time, 1.0, params.retested == DOUBTFUL_HITS && is_doubtful(pair.polygon, outcome));
    time = select(time, surely_by(pair.polygon, outcome), params.retested == ALL_HITS);
    note_time(select(1.0, time, found));
    report(found && outcome.time <= window_end(), make_hit(pair, outcome, 0u));
}
