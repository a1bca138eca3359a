// A second volume for scenes with long thin triangles, whose boxes are mostly empty: the convex hull of
// two boxes, one around each end. It turns with its elements, and needs no frame.

#include bvh/bounds

// The rounding of a box's height along an axis, relative to its terms.
const HULL_ERROR: f32 = 6.0 * U;

// A slab for each coordinate.
alias EndBox = mat3x4f;

struct Hull {
    near: EndBox,
    far: EndBox,
    // If not NONE, the one vertex in the near box. All others are then in the far box.
    apex: u32,
}

fn merge_boxes(a: EndBox, b: EndBox) -> EndBox {
    return EndBox(merge_slabs(a[0], b[0]), merge_slabs(a[1], b[1]), merge_slabs(a[2], b[2]));
}

fn choose_box(a: EndBox, b: EndBox, take_b: bool) -> EndBox {
    return EndBox(select(a[0], b[0], take_b), select(a[1], b[1], take_b), select(a[2], b[2], take_b));
}

fn middle_of(end: EndBox) -> vec3f {
    return vec4(0.25) * end;
}

fn way_of(hull: Hull) -> vec3f {
    return direction(middle_of(hull.far) - middle_of(hull.near));
}

// As `refit_leaves` pads a slab.
fn padded(end: EndBox, pad: f32) -> EndBox {
    var result: EndBox;
#unroll c 3
    var slab = opaque4(end[c]);
#if SWEPT
    slab = merge_slabs(slab, slab.yxwz);
#end
    let widen = opaque4(pad + 3.0 * U * abs(slab));
    result[c] = slab + vec4(-widen.xy, widen.zw);
#end
    return result;
}

// The shortest edge is the far end, and the third corner the near one. A solid is `whole` at both.
fn element_hull(corners: array<mat2x3f, 3>, vertices: vec3u, whole: EndBox, is_solid: bool, pad: f32) -> Hull {
    var boxes: array<EndBox, 3>;
    var opposite: vec3f;
#unroll k 3
    let by_axis = transpose(corners[k]);
    boxes[k] = EndBox(by_axis[0].xyxy, by_axis[1].xyxy, by_axis[2].xyxy);
    opposite[k] = largest3(corners[(k + 1u) % 3u][0] - corners[(k + 2u) % 3u][0]);
#end
    let is_last = opposite.z <= min(opposite.x, opposite.y);
    let is_first = !is_last && opposite.x <= opposite.y;
    let near = choose_box(choose_box(boxes[1], boxes[0], is_first), boxes[2], is_last);
    let far = merge_boxes(choose_box(boxes[0], boxes[1], is_first), choose_box(boxes[2], boxes[1], is_last));
    let apex = select(select(vertices.y, vertices.x, is_first), vertices.z, is_last);
    return Hull(padded(choose_box(near, whole, is_solid), pad), padded(choose_box(far, whole, is_solid), pad), select(apex, NONE, is_solid));
}

fn merge_hulls(a: Hull, b: Hull) -> Hull {
    let apex = select(NONE, a.apex, a.apex == b.apex);
    let flips = apex == NONE && dot(way_of(a), way_of(b)) < 0.0;
    return Hull(merge_boxes(a.near, choose_box(b.near, b.far, flips)), merge_boxes(a.far, choose_box(b.far, b.near, flips)), apex);
}

// Its apex goes with the node's costs.
fn store_hull(node: u32, hull: Hull) {
#unroll c 3
    store_bound(node, HULL_WORD + c, bitcast<vec4u>(hull.near[c]));
    store_bound(node, HULL_WORD + 3u + c, bitcast<vec4u>(hull.far[c]));
#end
}

fn load_hull(node: u32) -> Hull {
    var hull: Hull;
#unroll c 3
    hull.near[c] = bitcast<vec4f>(load_bound(node, HULL_WORD + c));
    hull.far[c] = bitcast<vec4f>(load_bound(node, HULL_WORD + 3u + c));
#end
    hull.apex = load_bound(node, COSTS_WORD).w;
    return hull;
}

// A slab along the axis that holds the box.
fn slab_along(end: EndBox, axis: vec3f) -> vec4f {
    var facing: EndBox;
#unroll c 3
    facing[c] = select(end[c], end[c].zwxy, axis[c] < 0.0);
#end
    let error = opaque4(HULL_ERROR * (EndBox(abs(facing[0]), abs(facing[1]), abs(facing[2])) * abs(axis)) + FLUSHED);
    return opaque4(opaque4(facing * axis) + vec4(-error.xy, error.zw));
}

// Any axis is sound.
fn separates_hulls(a: Hull, b: Hull, any_axis: vec3f) -> bool {
    let axis = opaque3(direction(any_axis));
    let one = merge_slabs(slab_along(a.near, axis), slab_along(a.far, axis));
    let other = merge_slabs(slab_along(b.near, axis), slab_along(b.far, axis));
    return all(one.xy > other.zw) | all(other.xy > one.zw);
}

// Tries the way from the line of `b` to `a`, and a second axis.
fn is_beside(a: Hull, b: Hull, second_axis: vec3f) -> bool {
    let along = way_of(b);
    let offset = 0.5 * (middle_of(a.near) + middle_of(a.far)) - middle_of(b.far);
    // Twice, since the first leaves the rounding of the whole length.
    let across = direction(opaque3(offset - along * dot(offset, along)));
    return separates_hulls(a, b, across - along * dot(across, along)) | separates_hulls(a, b, second_axis);
}

// If both have one apex, a pair between them has a feature without it, which lies in a far box.
fn hulls_are_apart(first: u32, second: u32) -> bool {
    let a = load_hull(first);
    let b = load_hull(second);
    let is_fan = a.apex == b.apex && a.apex != NONE;
    let skew = cross(way_of(a), way_of(b));
    let forward = is_beside(Hull(choose_box(a.near, a.far, is_fan), a.far, NONE), b, select(skew, way_of(b), is_fan));
    let backward = is_beside(Hull(choose_box(b.near, b.far, is_fan), b.far, NONE), a, way_of(a));
    return select(forward | backward, forward & backward, is_fan);
}
