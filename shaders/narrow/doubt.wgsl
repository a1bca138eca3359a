// Guesses whether f64 would agree with a contact. They choose what the host tests again and how far a
// precise query prunes. No bound rests on them: the host keeps what it does not test, and checks the pruning.

// A pair is lopsided if its tolerance is that of one this many times as large as what moves.
const LOPSIDED: f32 = 32.0;

// The velocity of the polygon's point at `place`.
fn velocity_at(polygon: Polygon, place: vec2f) -> vec3f {
    return vec4(1.0 - place.x - place.y, place, 0.0) * (polygon.end - polygon.start);
}

// A time by which the pair has very likely touched, or 1.
fn surely_by(polygon: Polygon, outcome: Outcome) -> f32 {
    let depth = 4.0 * tolerance(polygon);
    let velocity = velocity_at(polygon, outcome.place);
    let now = blend(polygon.start, polygon.end, outcome.time);
    let normal = direction(cross(corner(now, 1u) - corner(now, 0u), corner(now, 2u) - corner(now, 0u)));
    // An axis across a gap of a few roundings is mostly noise, so the pair must also pass through its plane.
    let along_axis = -dot(velocity, outcome.axis);
    let closing = select(min(along_axis, abs(dot(velocity, normal))), along_axis, polygon.separation > 4.0 * depth);
    let later = select(1.0, min(outcome.time + depth / max(closing, depth), 1.0), outcome.time > 0.0);
    let is_inside = outcome.distance < polygon.separation - 0.25 * depth;
    return select(1.0, select(later, outcome.time, is_inside), outcome.verdict == CONTACT);
}

// Whether a contact may be an artefact of a large feature beside a small one, or of the iteration budget.
fn is_doubtful(polygon: Polygon, outcome: Outcome) -> bool {
    let now = blend(polygon.start, polygon.end, outcome.time);
    let u = corner(now, 1u) - corner(now, 0u);
    let v = corner(now, 2u) - corner(now, 0u);
    let sides = vec2(largest3(u), largest3(v));
    let smaller_feature = select(0.0, min(sides.x, sides.y), polygon.is_parallelogram);
    let scale = max(max(smaller_feature, largest(polygon.end - polygon.start)), polygon.separation);
    let is_lopsided = tolerance(polygon) > LOPSIDED * TOLERANCE * scale;

    // One that meets the plane near the polygon's rim may pass beside it.
    let place = outcome.place;
    let inner = min(min(place.x, place.y), 1.0 - select(place.x + place.y, max(place.x, place.y), polygon.is_parallelogram));
    let is_inner = inner * largest3(cross(u, v)) > 4.0 * tolerance(polygon) * (sides.x + sides.y);
    let is_sure = surely_by(polygon, outcome) < 1.0 && (is_inner || polygon.separation > 16.0 * tolerance(polygon));
    // A plane is as lopsided as can be, and quick to test again.
    return PLANE || outcome.verdict == UNRESOLVED || (is_lopsided && !is_sure);
}
