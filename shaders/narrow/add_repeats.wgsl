// Adds a test for each face that may be listed twice. The element that represents the face looks for the others.

#include shared/item_loop
#include shared/stars
#include narrow/face_tests
#include narrow/folds
#if FILTERS
#include shared/points
#include shared/bodies
#end

#bind var<storage, read_write> output: array<vec4u>;

struct Holders {
    triangles: u32,
    solids: u32,
    // The last two of those solids.
    last: vec2u,
    // Tetrahedra that are not in the tree. If only one has the face, a triangle stands in for it.
    hidden: u32,
}

fn holders_of(face: vec3u, star: vec2u) -> Holders {
    var holders = Holders();
    var place = 0u;
    // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
    var finished = star.y == 0u;
    loop {
        if !finished {
            let element = stars[star.x + place];
            let cell = load_cell(element);
            let holds = has_face(cell, face);
            holders.triangles += u32(holds & (cell.kind == TRIANGLE));
#if WIDE_CELLS
            let is_solid = holds & (cell.kind > TRIANGLE);
            holders.solids += u32(is_solid);
            holders.last = select(holders.last, vec2(holders.last.y, element), is_solid);
            let is_hidden = (cell.face_count == 0u) & (cell.kind > TRIANGLE);
            // The sides of any other hidden solid are not known here.
            holders.hidden += select(0u, select(2u, u32(has_corners(cell, face)), cell.kind == TETRAHEDRON), is_hidden);
#end
            place += 1u;
            finished = place >= min(star.y, LONGEST_STAR);
        }
        if finished {
            break;
        }
    }
    return holders;
}

fn is_repeated(holders: Holders) -> bool {
    var repeated = holders.triangles > 1u + u32(holders.hidden == 1u);
#if SOLIDS
    let a = load_cell(holders.last.x);
    let b = load_cell(holders.last.y);
    let are_twins = (corners_in(a, b) & corners_in(b, a)) == (1u << CORNERS) - 1u;
    repeated |= holders.solids > 2u - u32(are_twins);
#end
    return repeated;
}

fn visit(index: u32) {
    let cell = load_cell(index);
    var count = cell.face_count;
#if FILTERS
    // Elements that share a vertex are of one body.
    let flags = TAG_SELF_COLLIDES | TAG_MOVES;
    let body = select(0u, load_vertex(cell.corners[0]).body, count > 0u);
    count = select(0u, count, (load_body(body).tag.w & flags) == flags);
#end
    var side = 0u;
    loop {
        let name = index | (side << INDEX_BITS);
        let face = load_face(name);
        let v = face.vertices;
        let counts = (side < count) & ((face.owns & OWNS_FACE) != 0u) & has_three_vertices(v);
        let star = select(vec2(0u), shorter_star(shorter_star(star_spans[v.x], star_spans[v.y]), star_spans[v.z]), counts);
        let is_unresolved = star.y > LONGEST_STAR;
        let wanted = is_repeated(holders_of(v, star)) | is_unresolved;
        let slot = reserve(params.output, u32(wanted));
        if wanted && slot < arrayLength(&output) {
            output[slot] = vec4(name, name, REPEAT_TEST + u32(is_unresolved), 0u);
        }
        side += 1u;
        if side >= count {
            break;
        }
    }
}
