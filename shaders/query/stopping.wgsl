// How far all vertices may go together. A pair that keeps one cushion all the way limits nothing, so it
// can slide. Any other is stopped while it still has STOPPING_CUSHIONS.

#include shared/window
#include query/contact_report
#include narrow/cushion

// Notes the pair's time, and lists it if it may be the limit.
fn limit_all(pair: FeaturePair, spare: Ends, start: Start) {
    let all = f32(STOPPING_CUSHIONS);
    let first = advance(loosened(pair.polygon, spare.start * all, spare.end * all), window_end());
    // A pair that starts with less than a cushion may go on if it gains the rest.
    let cushions = min4(start.room / max(start.cushion, vec4(TINY)));
    let thin = loosened(pair.polygon, spare.start * saturate(0.5 * cushions - 0.5), spare.end);
    var outcome = advance(thin, select(1.0, -1.0, first.verdict == CLEAR));
    let found = outcome.verdict != CLEAR;

    // One that is pressed, and slides or parts at first, is not held for a contact that comes later.
    let closes = -4.0 * outcome.time * dot(velocity_at(thin, start.place), start.axis) > min4(start.room - start.cushion);
    outcome.time = select(first.time, max(first.time, outcome.time), cushions <= 2.0 * all && !closes);
    note_time(select(1.0, outcome.time, found));
    report(found && outcome.time <= earliest_time(), make_hit(pair, outcome, 0u));
}
