// The elementary test: conservative advancement along a turning axis.
// Steps are proposed without care and then certified; only `certified` can lose a contact.

#include narrow/polygon
#include narrow/nearest

// The rounding of a separation scaled by the axis's length.
const SEPARATION_ERROR: f32 = 10.0 * U;
// Proposals aim a little wide of both, so that they pass.
const HEIGHT_AIM: f32 = 9.0 * U;
const SEPARATION_AIM: f32 = 20.0 * U;
// A pair this close, relative to its size, may be reported.
const TOLERANCE: f32 = 48.0 * U;
// Iterations that a pair within tolerance gets to show that it slips past.
const PATIENCE = 6u;

const CLEAR = 0u;
const CONTACT = 1u;
const UNRESOLVED = 2u;

struct Outcome {
    verdict: u32,
    // The pair is proved apart before this time.
    time: f32,
    // What `nearest` finds at that time, unless the pair is clear.
    place: vec2f,
    distance: f32,
    axis: vec3f,
}

// The polygon at one time, with the magnitudes that its rounding scales with, and an axis.
struct Moment {
    corners: Corners,
    terms: Corners,
    axis: vec3f,
}

fn moment(polygon: Polygon, time: f32, axis: vec3f) -> Moment {
    let terms = blend(polygon.start_terms, polygon.end_terms, time);
    return Moment(blend(polygon.start, polygon.end, time), terms, axis);
}

// An upper bound on h (1 + a.b) / 2, a Bernstein coefficient of a bound on h |axis|.
fn required(separation: f32, a: vec3f, b: vec3f) -> f32 {
    let error = opaque(SEPARATION_ERROR * (1.0 + dot(abs(a), abs(b))));
    return opaque(0.5 * separation * (opaque(1.0 + dot(a, b)) + error) + 0x1p-100);
}

// A corner's height along `axis` at this moment, and the most that rounding adds to it.
fn height(at: Moment, axis: vec3f) -> vec4f {
    return opaque4(heights(at.corners, axis));
}

fn height_error(at: Moment, axis: vec3f) -> vec4f {
    return opaque4(HEIGHT_ERROR * heights(at.terms, abs(axis)));
}

fn least_height(at: Moment, separation: f32) -> vec4f {
    return opaque4(required(separation, at.axis, at.axis) + height_error(at, at.axis));
}

// Whether the axis, blended from one moment's to the other's, keeps every corner beyond the
// separation in between. Each clearance is a quadratic, positive if its Bernstein coefficients are.
fn certified(a: Moment, b: Moment, separation: f32) -> bool {
    let mixed = opaque4(height(a, b.axis) + height(b, a.axis));
    let least_mixed = 2.0 * required(separation, a.axis, b.axis) + height_error(a, b.axis) + height_error(b, a.axis);
    return all(
        (height(a, a.axis) > least_height(a, separation)) & (height(b, b.axis) > least_height(b, separation))
            & (mixed > opaque4(least_mixed)),
    );
}

// How long c0 + c1 t + c2 t^2 keeps positive Bernstein coefficients, up to 2.
fn time_to_root(c0: vec4f, c1: vec4f, c2: vec4f) -> f32 {
    let root = sqrt(max(c1 * c1 - 4.0 * c0 * c2, vec4(0x1p-120)));
    let rising = c1 > vec4(0.0);
    let above = select(2.0 * c0, c1 + root, rising);
    let below = select(root - c1, -2.0 * c2, rising);
    return min4(above / max(below, max(0.5 * above, vec4(0x1p-100))));
}

// How far beyond its separation a pair may be reported.
fn tolerance(polygon: Polygon) -> f32 {
    return TOLERANCE * (polygon.size + polygon.separation) + polygon.blur;
}

// How far each corner is beyond the separation along an axis, less what a proposal leaves for rounding.
fn room_along(at: Moment, axis: vec3f, separation: f32) -> vec4f {
    return heights(at.corners, axis) - separation * (1.0 + SEPARATION_AIM) - HEIGHT_AIM * heights(at.terms, abs(axis));
}

// What `nearest` finds at the start, but with a coordinate axis if that has far more room. Beside a
// wide floor any other axis picks up the rounding of the floor's width.
fn nearest_at_start(polygon: Polygon) -> Nearest {
    let at = at_start(polygon);
    var best = nearest(at.corners, Corners(), polygon.is_parallelogram);
    var most = 2.0 * max(min4(room_along(at, best.axis, polygon.separation)), 0.0) + polygon.separation * (1.0 + SEPARATION_AIM);
#unroll c 3
    let side = select(1.0, -1.0, at.corners[c].x < 0.0);
    let height = min4(side * at.corners[c] - HEIGHT_AIM * at.terms[c]);
    best.axis = select(best.axis, side * vec3f(vec3(c) == vec3(0u, 1u, 2u)), height > most);
    most = max(most, height);
#end
    return best;
}

fn at_start(polygon: Polygon) -> Moment {
    return Moment(polygon.start, polygon.start_terms, vec3(0.0));
}

// Judges the pair at time 0 alone.
fn measure(polygon: Polygon) -> Outcome {
    var now = at_start(polygon);
    let best = nearest_at_start(polygon);
    now.axis = best.axis;
    let clear = all(height(now, now.axis) > least_height(now, polygon.separation));
    let verdict = select(select(UNRESOLVED, CONTACT, best.distance <= polygon.separation + tolerance(polygon)), CLEAR, clear);
    work += 1u;
    return Outcome(verdict, 0.0, best.place, best.distance, best.axis);
}

// How long some coordinate axis keeps the pair apart; 1 if it does so throughout. The least room of the
// corners is concave in time, so it stays above the line between its two ends.
fn apart_by_coordinates(polygon: Polygon) -> f32 {
    let reach = opaque(polygon.separation * (1.0 + SEPARATION_AIM) + 0x1p-100);
    var until = 0.0;
#unroll c 3
    let side = select(1.0, -1.0, polygon.start[c].x < 0.0);
    let first = opaque(opaque(min4(side * polygon.start[c] - HEIGHT_AIM * polygon.start_terms[c])) - reach);
    let last = opaque(opaque(min4(side * polygon.end[c] - HEIGHT_AIM * polygon.end_terms[c])) - reach);
    let share = opaque(first / max(opaque(first - last), 0x1p-100)) * (1.0 - 6.0 * U);
    until = max(until, select(0.0, select(share, 1.0, last > 0.0), first > 0.0));
#end
    return opaque(until);
}

// Follows the pair from time 0 until it touches or `horizon` is passed.
fn advance(polygon: Polygon, horizon: f32) -> Outcome {
    let velocities = polygon.end - polygon.start;
    let term_rates = polygon.end_terms - polygon.start_terms;
    let speed = largest(velocities);
    let h = polygon.separation;
    let head_start = apart_by_coordinates(polygon);
    var outcome = Outcome(CLEAR, head_start, vec2(0.0), 0.0, vec3(0.0));
    var now = moment(polygon, head_start, vec3(0.0));
    var boldness = 1.0;
    var lingered = 0u;
    var iterations = 0u;
    // Mesa's software GL goes on computing a loop's results for lanes that have left it. A branch
    // that the compiler cannot remove keeps them as they were.
    var finished = head_start == 1.0 || head_start > horizon;
    loop {
        if !finished {
            let best = nearest(now.corners, velocities, polygon.is_parallelogram);
            now.axis = best.axis;
            outcome = Outcome(UNRESOLVED, outcome.time, best.place, best.distance, best.axis);
            let near = best.distance <= polygon.separation + tolerance(polygon);
            lingered += u32(near);
            let room = room_along(now, best.axis, h);
            let c0 = max(room, vec4(0.0));
            let fixed_rate = heights(velocities, best.axis) - HEIGHT_AIM * heights(term_rates, abs(best.axis));
            let fixed = min4(c0 / max(-fixed_rate, max(0.5 * c0, vec4(0x1p-100))));
            let turn_squared = dot(best.turn, best.turn);
            let c1 = fixed_rate + heights(now.corners, best.turn) - HEIGHT_AIM * heights(now.terms, abs(best.turn));
            let c2 = heights(velocities, best.turn) - HEIGHT_AIM * heights(term_rates, abs(best.turn)) - 0.5 * h * turn_squared;
            let turning = min(time_to_root(c0, c1, c2), inverseSqrt(max(turn_squared, 0.25)));
            // After a refusal the fixed axis, which needs no root, gets its turn.
            let turns = turning > fixed && boldness > 0.2;
            let step = select(fixed, turning, turns) * boldness;

            let reach = outcome.time + step;
            let time = opaque(select(reach * (1.0 - 2.0 * U), 1.0, reach >= 1.0));
            let axis = opaque3(best.axis + select(0.0, time - outcome.time, turns) * best.turn);
            let next = moment(polygon, time, axis);
            let passed = time > outcome.time && certified(now, next, h);

            let stuck = min4(room) <= 0.0 || (time <= outcome.time && boldness == 1.0);
            let landed = outcome.time > 0.0 && (step * speed <= 8.0 * U || lingered > PATIENCE);
            let clear = passed && time == 1.0;
            let touching = near && (stuck || landed || lingered > 2u * PATIENCE);
            iterations += 1u;
            if passed && !touching && iterations < MAX_ITERATIONS {
                outcome.time = time;
                now = next;
            }
            boldness = select(0.5 * boldness, 1.0, passed);
            work += 1u;
            outcome.verdict = select(select(UNRESOLVED, CONTACT, touching), CLEAR, clear || outcome.time > horizon);
            finished = outcome.verdict != UNRESOLVED || (stuck && !passed) || iterations >= MAX_ITERATIONS;
        }
        if finished {
            break;
        }
    }
    return outcome;
}
