// The polygon's point nearest to the origin, and the axis that best separates the two.
// Nothing here needs an error bound but `distance`: any axis is sound.

struct Nearest {
    // The point is corner 0, plus x times side 0-1, plus y times side 0-2.
    place: vec2f,
    // The length of a true point of the polygon, so never much below the true distance.
    distance: f32,
    // Unit, or zero if no direction is known.
    axis: vec3f,
    // The least change of the axis, per unit time, that keeps it perpendicular to where it came from.
    turn: vec3f,
}

fn side_starts(a: Corners) -> Corners {
    return Corners(a[0].xxyz, a[1].xxyz, a[2].xxyz);
}

fn side_ends(a: Corners) -> Corners {
    return Corners(a[0].yzww, a[1].yzww, a[2].yzww);
}

fn choose(a: Corners, b: Corners, take_b: vec4<bool>) -> Corners {
    return Corners(select(a[0], b[0], take_b), select(a[1], b[1], take_b), select(a[2], b[2], take_b));
}

fn nearest(corners: Corners, velocities: Corners, is_parallelogram: bool) -> Nearest {
    let sides = opaque_corners(side_ends(corners) - side_starts(corners));
    let side_rates = side_ends(velocities) - side_starts(velocities);
    let inverse_lengths = 1.0 / max(dots(sides, sides), vec4(TINY));

    // The interior, in a frame made orthogonal twice so that slivers keep their normal.
    let u = corner(sides, 0u);
    let v = corner(sides, 1u);
    var across = opaque3(v - u * (dot(u, v) * inverse_lengths.x));
    across -= u * (dot(u, across) * inverse_lengths.x);
    let inverse_across = 1.0 / max(dot(across, across), TINY);
    let y = saturate(-dot(corner(corners, 0u), across) * inverse_across);
    let rest = opaque(1.0 - y);
    let x = clamp(-dot(corner(corners, 0u) + y * v, u) * inverse_lengths.x, 0.0, select(rest, 1.0, is_parallelogram));
    let shares = opaque4(select(
        vec4(rest - x, x, y, 0.0), vec4(opaque(1.0 - x) * rest, x * rest, opaque(1.0 - x) * y, x * y), is_parallelogram,
    ));
    let inside = shares * corners;
    var best = Nearest(vec2(x, y), dot(inside, inside), direction(cross(u, across)), vec3(0.0));
    let along_normal = heights(corners, best.axis);
    let flip = min4(along_normal) < -max4(along_normal);
    best.axis = select(best.axis, -best.axis, flip);
    var clearance = select(min4(along_normal), -max4(along_normal), flip);
    clearance = select(clearance, -4.0, dot(best.axis, best.axis) < 0.5);
    let tilt = heights(side_rates, best.axis);
    best.turn = u * (-tilt.x * inverse_lengths.x);
    best.turn -= across * ((tilt.y + dot(best.turn, v)) * inverse_across);

    // The sides, each from its nearer end, where rounding is smallest.
    let squares = dots(corners, corners);
    let from_end = squares.yzww < squares.xxyz;
    let bases = choose(side_starts(corners), side_ends(corners), from_end);
    let offsets = clamp(
        -dots(bases, sides) * inverse_lengths, select(vec4(0.0), vec4(-1.0), from_end), select(vec4(1.0), vec4(0.0), from_end),
    );
    let feet = opaque_corners(bases + times(sides, offsets));
    let distances = dots(feet, feet);
    let on_side = select(vec4(0.0), inverse_lengths, offsets != vec4(0.0));
    var axes = feet - times(sides, dots(feet, sides) * on_side);
    let lengths = dots(axes, axes);
    axes = times(axes, inverseSqrt(max(lengths, vec4(0x1p-100))));
    let turns = times(sides, -dots(axes, side_rates) * on_side);
    let places = offsets + select(vec4(0.0), vec4(1.0), from_end);
    let xs = vec4(places.x, 0.0, select(1.0 - places.z, 1.0, is_parallelogram), select(0.0, places.w, is_parallelogram));
    let ys = vec4(0.0, places.y, places.z, 1.0);
#unroll k 4
    let closer = distances[k] < best.distance;
    best.place = select(best.place, vec2(xs[k], ys[k]), closer);
    best.distance = min(best.distance, distances[k]);
    let side_clearance = min4(heights(corners, corner(axes, k)));
    let better = side_clearance > clearance && lengths[k] > 0x1p-100;
    clearance = select(clearance, side_clearance, better);
    best.axis = select(best.axis, corner(axes, k), better);
    best.turn = select(best.turn, corner(turns, k), better);
#end
    // Every height must be taken along the very same axis.
    best.axis = opaque3(best.axis);
    best.distance = sqrt(max(best.distance, 0x1p-100));
    // A degenerate polygon can ask for any rate; squares of this one still fit.
    best.turn = clamp(best.turn, vec3(-0x1p24), vec3(0x1p24));
    return best;
}
