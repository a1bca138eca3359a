// The patch of one triangle, from which the refit merges all others.

#include narrow/cones

// `rim` has a bit for each edge that no other triangle shares.
fn triangle_patch(cell: Cell, rim: u32) -> Patch {
    let a = load_vertex(cell.corners[0]);
    let b = load_vertex(cell.corners[1]);
    let c = load_vertex(cell.corners[2]);
    var edges = mat4x3(opaque3(b.start - a.start), opaque3(c.start - a.start), opaque3(b.end - a.end), opaque3(c.end - a.end));
    let size = max3(max(max(abs(edges[0]), abs(edges[1])), max(abs(edges[2]), abs(edges[3]))));
    let scale = opaque(unit_scale(size));
#unroll i 4
    edges[i] = opaque3(edges[i] * scale);
#end
    // The normal is quadratic in time, so it is a positive blend of these three.
    let normals = mat3x3(
        opaque3(cross(edges[0], edges[1])),
        opaque3(0.5 * (cross(edges[0], edges[3]) + cross(edges[2], edges[1]))),
        opaque3(cross(edges[2], edges[3])),
    );
    let squares = vec3(dot(normals[0], normals[0]), dot(normals[1], normals[1]), dot(normals[2], normals[2]));
    let inverses = inverseSqrt(max(squares, vec3(TINY)));
    let units = mat3x3(opaque3(normals[0] * inverses.x), opaque3(normals[1] * inverses.y), opaque3(normals[2] * inverses.z));

    let third = mat2x3(edges[1] - edges[0], edges[3] - edges[2]);
    var longest = max(max(dot(third[0], third[0]), dot(third[1], third[1])), 1.0);
#unroll i 4
    longest = max(longest, dot(edges[i], edges[i]));
#end
    let altitude = opaque(0.99 * sqrt(max(min3(squares), TINY) / longest)) / scale;
    var result = Patch(
        min(min(units[0], units[1]), units[2]), max(max(units[0], units[1]), units[2]),
        select(0.0, altitude, cell.kind == TRIANGLE), max(max(a.radius, b.radius), c.radius), 1u, vec4(-1.0),
    );
#if DUAL_CONES
    let axis = cone_axis(result);
    let angle = max(max(angle_between(axis, units[0]), angle_between(axis, units[1])), angle_between(axis, units[2]));
#unroll i 6
    let ends = select(mat3x3(edges[0], third[0], -edges[1])[i / 2u], mat3x3(edges[2], third[1], -edges[3])[i / 2u], i % 2u == 1u);
    let binormals = vec4(direction(cross(ends, axis)), select(-1.0, angle, (rim & (1u << (i / 2u))) != 0u));
    result.binormals = merge_cones(result.binormals, binormals);
#end
#end
    return result;
}
