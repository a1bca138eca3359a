// Drops single feature pairs: those that are excluded, near at rest or excused, and those that an axis of their own separates.

#include shared/item_loop
#include shared/points
#include narrow/polygon
#if EXCLUSIONS
#include shared/exclusions
#end
#if SKIPS_AT_REST
#include narrow/rest
#include narrow/spelling
#end
#if EXCUSES
#include shared/exemptions
#end

#bind var<storage, read> input: array<vec4u>;
#bind var<storage, read_write> output: array<vec4u>;

fn kept_apart(polygon: Polygon) -> bool {
    let normal = middle_normal(polygon);
    var apart = false;
#if PAIR_NORMALS
    apart |= separates(polygon, normal);
#end
#if CIRCLES
    // Features lie within their bounding circles, so this axis clears all that the circles would.
    let between = vec4(1.0) * polygon.start;
    apart |= separates(polygon, between - normal * dot(between, normal));
#end
#if SEGMENTS
    // With the box's own axes, which `cull_faces` tried, these decide a segment against a box.
    let path = vec4(1.0) * (polygon.end - polygon.start);
    apart |= separates(polygon, vec3(0.0, path.z, -path.y)) | separates(polygon, vec3(-path.z, 0.0, path.x))
        | separates(polygon, vec3(path.y, -path.x, 0.0));
#end
    return apart;
}

fn visit(index: u32) {
    let entry = input[index];
    let v = vertices_of(entry);
    let edges = entry.x >> KIND_SHIFT == EDGE_EDGE;
    var keep = !kept_apart(rough_polygon(v, edges));
#if EXCLUSIONS
    keep = keep && !excludes_any(v.x, select(v.yzw, v.zzw, edges)) && !(edges && excludes_any(v.y, v.zzw));
#end
#if SKIPS_AT_REST
    keep &= !is_near_at_rest(canonical(v, entry.x >> KIND_SHIFT), edges);
#end
#if EXCUSES
    keep &= !is_excused(select(v.xxx, v.xyy, edges), select(v.yzw, v.zww, edges));
#end
    let slot = reserve(params.output, u32(keep));
    if keep && slot < arrayLength(&output) {
        output[slot] = entry;
    }
}
