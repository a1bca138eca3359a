// Each option of a body or a step reaches the engine.

#include "check.h"

// Options with this change come back from the scene as they went in.
#define KEEPS(change)                                                            \
    do {                                                                         \
        WgccdBodyOptions options = wgccd_default_body_options(), back = options; \
        change;                                                                  \
        OK(wgccd_scene_set_options(scene, body, &options));                      \
        OK(wgccd_scene_options(scene, body, &back));                             \
        CHECK(same_options(options, back));                                      \
    } while (0)

static bool same_options(WgccdBodyOptions a, WgccdBodyOptions b) {
    return a.thickness == b.thickness && a.self_collision == b.self_collision && a.fixed == b.fixed &&
           a.boundary_only == b.boundary_only && a.groups == b.groups && a.mask == b.mask &&
           a.environment == b.environment && a.skip_rings == b.skip_rings && a.skip_within == b.skip_within;
}

static void options_of_a_body(void) {
    WgccdScene *scene = scene_of(VIEW(START));
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    WgccdBodyId body = BODY(scene, NULL, WGCCD_TRIANGLE, 0, 1, 2);
    WgccdElements particle = wgccd_elements(WGCCD_POINT, &(uint32_t){3}, 1);
    OK(wgccd_scene_add_elements(scene, body, &particle, 1, NULL));
    KEEPS(CHECK(options.environment == WGCCD_NO_ENVIRONMENT && options.skip_within == -1));
    KEEPS(options.thickness = 0.5);
    KEEPS(options.fixed = true);
    KEEPS(options.boundary_only = true);
    KEEPS((options.groups = 1, options.mask = 6));
    KEEPS(options.environment = 0);
    KEEPS(options.skip_rings = 2);
    KEEPS(options.skip_within = 0);
    KEEPS(options.self_collision = false);
    CHECK(count_contacts(scene, step) == 0);
    KEEPS(options.skip_within = 1.5);
    CHECK(count_contacts(scene, step) == 0);
    const double far_above[1][3] = {{0, 0, 2}};
    WgccdPositions rest = VIEW(far_above);
    OK(wgccd_scene_place_at_rest(scene, 3, &rest));
    CHECK(count_contacts(scene, step) == 1);

    WgccdBodyOptions options = wgccd_default_body_options();
    options.skip_within = NAN;
    BAD(wgccd_scene_set_options(scene, body, &options), "skip within");
    wgccd_scene_destroy(scene);
}

static void options_of_a_step(void) {
    WgccdScene *scene = falling();
    double end[4][3];
    memcpy(end, END, sizeof end);
    WgccdStep step = step_of(VIEW(START), VIEW(end));

    step.separation = 0.5, end[3][2] = 0.5 + 1e-9;
    CHECK(count_contacts(scene, step) == 1);
    step.precise = true;
    CHECK(count_contacts(scene, step) == 0);
    end[3][2] = nextafter(0.5, 1);
    CHECK(count_contacts(scene, step) == 1);
    step.precise = false, step.exact = true;
    CHECK(count_contacts(scene, step) == 0);

    end[3][2] = 3;
    step.exact = false, step.separation = 2;
    CHECK(count_contacts(scene, step) == 1);
    step.no_closer = true;
    CHECK(count_contacts(scene, step) == 0);

    // The particle is new, and starts at a height of 3.
    const float velocities[4][3] = {{0}, {0}, {0}, {0, 0, -8}};
    const WgccdFirstTime *first;
    step = step_of(wgccd_positions_f64(START[0], 3, 3), VIEW(END));
    step.velocities = wgccd_positions_f32(velocities[0], 4, 3), step.duration = 0.5;
    OK(wgccd_scene_first_time(scene, &step, &first));
    CHECK(just_before(first->time, 0.75));
    wgccd_free(first);
    wgccd_scene_destroy(scene);
}

static void a_plane_that_moves(void) {
    WgccdScene *scene = falling();
    WgccdPlane lid = {{0, 0, 2}, {0, 0, -1}}, back;
    WgccdPlaneMove move = {.distance = 1.25};
    OK(wgccd_scene_add_plane(scene, &lid, NULL, &move.plane));
    WgccdStep step = step_of(VIEW(START), VIEW(START));
    step.plane_moves = &move, step.plane_move_count = 1;
    const WgccdFirstTime *first;
    OK(wgccd_scene_first_time(scene, &step, &first));
    CHECK(just_before(first->time, 0.8) && first->limit->kind == WGCCD_VERTEX_PLANE);
    CHECK(first->limit->vertices[0] == 3 && SAME(first->limit->bodies[1], move.plane));
    wgccd_free(first);

    const WgccdIntersections *found;
    lid.origin[2] = 0.75;
    OK(wgccd_scene_set_plane(scene, move.plane, &lid));
    OK(wgccd_scene_plane(scene, move.plane, &back));
    OK(wgccd_scene_intersections(scene, &step.start, &found));
    CHECK(SAME(lid, back) && found->count == 1 && found->behind_plane_count == 1);
    CHECK(found->behind_planes[0].vertex == 3 && SAME(found->behind_planes[0].bodies[1], move.plane));
    wgccd_free(found);

    BAD(wgccd_scene_plane(scene, (WgccdBodyId){0, 1}, &back), "not a plane");
    BAD(wgccd_scene_set_plane(scene, move.plane, &(WgccdPlane){0}), "normal is zero");
    OK(wgccd_scene_remove_body(scene, move.plane));
    FAILS(wgccd_scene_plane(scene, move.plane, &back), WGCCD_STALE_HANDLE, "removed");
    wgccd_scene_destroy(scene);
}

static void two_dimensions(void) {
    // By columns: a segment, and a particle that falls through it and then through a floor.
    const float start[] = {0, 2, 1, 0, 0, 1}, end[] = {0, 2, 1, 0, 0, -3};
    const WgccdPositions from = {start, 3, WGCCD_F32, 2, 4, 12}, to = {end, 3, WGCCD_F32, 2, 4, 12};
    WgccdStep step = step_of(from, to);
    WgccdScene *scene = scene_of(step.start);
    BODY(scene, NULL, WGCCD_SEGMENT, 0, 1);
    BODY(scene, NULL, WGCCD_POINT, 2);
    BAD(wgccd_scene_add_plane(scene, &(WgccdPlane){{0, 0, 0}, {0, 1, 1}}, NULL, NULL), "2 dimensions");
    OK(wgccd_scene_add_plane(scene, &(WgccdPlane){{0, -1, 0}, {0, 1, 0}}, NULL, NULL));

    uint32_t dimensions;
    const WgccdContacts *contacts;
    OK(wgccd_scene_dimensions(scene, &dimensions));
    OK(wgccd_scene_contacts(scene, &step, &contacts));
    CHECK(dimensions == 2 && contacts->count == 2);
    CHECK(contacts->pairs[0].kind == WGCCD_VERTEX_EDGE && just_before(contacts->pairs[0].time, 0.25));
    CHECK(contacts->pairs[1].kind == WGCCD_VERTEX_PLANE && just_before(contacts->pairs[1].time, 0.5));
    wgccd_free(contacts);

    const double higher[3][2] = {{0, 0}, {2, 0}, {1, 3}}, lower[3][2] = {{0, 0}, {2, 0}, {1, -0.5}};
    CHECK(count_contacts(scene, step_of(VIEW(higher), VIEW(lower))) == 1);
    wgccd_scene_destroy(scene);
}

void test_options(void) {
    options_of_a_body();
    options_of_a_step();
    a_plane_that_moves();
    two_dimensions();
}
