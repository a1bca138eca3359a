// The room that a safe step leaves between two features, beyond what safety needs, so that the next
// step can still slide them or part them. src/query/precise/stopping.rs has the same rule in f64.

#include narrow/elementary

// Scaled like the polygon. A coordinate that never moves can dwarf the pair, so the product needs a cap.
fn cushion_of_positions(polygon: Polygon, each: Corners) -> Corners {
    let both = sums(each, polygon.is_parallelogram);
    let most = vec4(0x1p20 / polygon.scale);
    return opaque_corners(Corners(min(both[0], most), min(both[1], most), min(both[2], most))) * polygon.scale;
}

// One cushion at each corner, scaled like the polygon.
fn cushion(pair: FeaturePair) -> Ends {
    let polygon = pair.polygon;
    let of_size = f32(CUSHION_OF_SIZE) * params.drift_unit;
    // Over a floor at height 0 the other parts vanish with the gap.
    let least = vec4(params.drift_unit * polygon.size / f32(LEAST_CUSHION_DIVISOR));
    let floor = Corners(least, least, least);
    return Ends(
        cushion_of_positions(polygon, pair.motion.cushions.start) + magnitudes(polygon.start) * of_size + floor,
        cushion_of_positions(polygon, pair.motion.cushions.end) + magnitudes(polygon.end) * of_size + floor,
    );
}

// A pair at the start, along its best axis.
struct Start {
    axis: vec3f,
    place: vec2f,
    // For each corner: the height that is proved to be free, and one cushion at the start and at the end.
    room: vec4f,
    cushion: vec4f,
    last_cushion: vec4f,
}

fn start_of(polygon: Polygon, spare: Ends) -> Start {
    var at = at_start(polygon);
    let best = nearest_at_start(polygon);
    at.axis = best.axis;
    let room = opaque4(height(at, at.axis) - least_height(at, polygon.separation));
    let aim = HEIGHT_AIM * TERMS_PER_SLACK * abs(at.axis);
    return Start(at.axis, best.place, room, heights(spare.start, aim), heights(spare.end, aim));
}

