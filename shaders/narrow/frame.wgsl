// Views two sets of vertices from the first vertex, so that rounding scales with their size alone.

#include shared/window

struct Frame {
    start: vec3f,
    end: vec3f,
    window: f32,
    // The largest relative coordinate so far, and the largest radius in each set.
    size: f32,
    radii: vec2f,
}

// The vertex in the frame, with its end moved back to the end of the window.
fn relative(vertex: Vertex, frame: ptr<function, Frame>, is_origin: bool, in_second: bool) -> Vertex {
    if is_origin {
        (*frame).start = vertex.start;
#if SWEPT
        // Vertices that each keep their own time need an origin that stands still.
        (*frame).end = vertex.start;
#else
        (*frame).end = vertex.end;
#end
        (*frame).window = window_end();
    }
    let start = opaque3(vertex.start - (*frame).start);
    var end = opaque3(vertex.end - (*frame).end);
    (*frame).size = larger((*frame).size, larger(largest3(start), largest3(end)));
    (*frame).radii = larger2((*frame).radii, select(vec2(vertex.radius, 0.0), vec2(0.0, vertex.radius), in_second));
#if PRUNE
    end = opaque3(opaque(1.0 - (*frame).window) * start + (*frame).window * end);
#end
    var seen = vertex;
    seen.start = start;
    seen.end = end;
    return seen;
}

// Features whose heights along a unit axis differ by more than this are out of the running.
fn culling_gap(frame: Frame) -> f32 {
    let reach = params.separation + frame.radii.x + frame.radii.y;
    return opaque(reach + CULL_MARGIN * (reach + 2.0 * frame.size) + 4.0 * FLUSHED);
}
