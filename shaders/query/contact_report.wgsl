// Turns the outcome of an elementary test into a hit.

#include narrow/doubt
#include query/contact_hit
#include query/hit_queue
#if PLANE
#include narrow/plane
#end

fn make_hit(pair: FeaturePair, outcome: Outcome, number: u32) -> ContactHit {
    let kind = pair.kind;
    let polygon = pair.polygon;
    // A shorter feature repeats its last vertex, which gets no weight.
    var place = select(outcome.place, vec2(outcome.place.x + outcome.place.y, 0.0), kind == VERTEX_EDGE);
    place = select(place, vec2(0.0), kind == VERTEX_VERTEX);
    // Features that coincide have no axis; then oppose their motion, or failing that point up.
    var normal = outcome.axis;
    normal = select(normal, direction(corner(polygon.start - polygon.end, 0u)), dot(normal, normal) < 0.5);
    normal = select(normal, vec3(0.0, f32(FLAT), f32(!FLAT)), dot(normal, normal) < 0.5);
    var distance = select(outcome.distance, 0.0, outcome.distance < 0x1p-49) / polygon.scale;
    var vertices = pair.vertices;
#if PLANE
    place = vec2(0.0);
    normal = params.plane_normal;
    distance += min(heights_of(load_vertex(vertices.x)).value.x, 0.0);
    vertices.w = params.plane_body;
#end
    let flags = vec4(kind, u32(outcome.verdict == UNRESOLVED), u32(is_doubtful(polygon, outcome)), 0u);
    return ContactHit(vertices | (flags << vec4(KIND_SHIFT)), number, outcome.time, place, normal, distance);
}

fn report_contact(pair: FeaturePair, outcome: Outcome, number: u32) {
    let found = outcome.verdict != CLEAR;
    own_time = min(own_time, select(1.0, outcome.time, found));
    report(found, make_hit(pair, outcome, number));
}
