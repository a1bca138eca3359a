// The room that a safe step leaves between two features, beyond what safety needs, so that the next
// step can still slide them or part them. src/query/precise/stopping.rs has the same rule in f64.

// One cushion at each corner, scaled like the polygon.
fn cushion(pair: FeaturePair) -> Ends {
    let polygon = pair.polygon;
    let of_size = f32(CUSHION_OF_SIZE) * params.drift_unit;
    // Over a floor at height 0 the other parts vanish with the gap.
    let least = vec4(params.drift_unit * polygon.size / f32(LEAST_CUSHION_DIVISOR));
    let floor = Corners(least, least, least);
    return Ends(
        sums(pair.motion.cushions.start, polygon.is_parallelogram) * polygon.scale + magnitudes(polygon.start) * of_size + floor,
        sums(pair.motion.cushions.end, polygon.is_parallelogram) * polygon.scale + magnitudes(polygon.end) * of_size + floor,
    );
}
