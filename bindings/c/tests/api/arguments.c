// Null pointers, bad lengths, unknown values and panics are errors, and leave a scene as it was.

#include "check.h"

WgccdStatus wgccd_testkit_panic(WgccdScene *scene, const WgccdContacts **contacts);

// A call that gives a T fails with these arguments, and leaves NULL.
#define REFUSES(words, T, function, ...)           \
    do {                                           \
        T *given = (T *)START;                     \
        BAD(function(__VA_ARGS__, &given), words); \
        CHECK(given == NULL);                      \
    } while (0)

// It needs both its handle and somewhere to put its answer.
#define NEEDS_BOTH(T, function, handle, ...)                              \
    do {                                                                  \
        REFUSES("`" #handle "` is NULL", T, function, NULL, __VA_ARGS__); \
        BAD(function(handle, __VA_ARGS__, NULL), "is NULL");              \
    } while (0)

static void null_handles_and_answers(WgccdScene *scene) {
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    const WgccdPositions *pose = &step.start;
    WgccdBodyId body = {0, 1};
    WgccdElementId element = {0, 1};
    WgccdBodyOptions options = wgccd_default_body_options();
    WgccdPlane plane = {{0, 0, 0}, {0, 0, 1}};
    const uint32_t vertex = 0;
    const WgccdIntersections *found;
    OK(wgccd_scene_intersections(scene, pose, &found));

    NEEDS_BOTH(WgccdScene, wgccd_scene_create, engine, pose);
    NEEDS_BOTH(const WgccdSelftest, wgccd_engine_selftest, engine, 1);
    NEEDS_BOTH(const WgccdImpacts, wgccd_engine_test_pairs, engine, NULL, 0, &step);
    NEEDS_BOTH(const WgccdContacts, wgccd_scene_contacts, scene, &step);
    NEEDS_BOTH(const WgccdFirstTime, wgccd_scene_first_time, scene, &step);
    NEEDS_BOTH(const WgccdSafeStep, wgccd_scene_safe_step, scene, &step);
    NEEDS_BOTH(const WgccdInversions, wgccd_scene_inversions, scene, &step);
    NEEDS_BOTH(const WgccdContacts, wgccd_scene_near, scene, pose, 1);
    NEEDS_BOTH(const WgccdNearPairs, wgccd_scene_near_precise, scene, pose, 1);
    NEEDS_BOTH(const WgccdIntersections, wgccd_scene_intersections, scene, pose);
    NEEDS_BOTH(const WgccdElementIds, wgccd_scene_elements, scene, body);
    NEEDS_BOTH(const WgccdElementIds, wgccd_scene_elements_with, scene, &vertex, 1);
    NEEDS_BOTH(const WgccdElementPairs, wgccd_scene_element_pairs, scene, NULL, 0);
    NEEDS_BOTH(const WgccdElementPairs, wgccd_scene_intersecting_elements, scene, found);
    NEEDS_BOTH(const WgccdSplit, wgccd_scene_split_body, scene, body, &element, 1, NULL, 0);
    REFUSES("`engine` is NULL", const WgccdAdapter, wgccd_engine_adapter, NULL);
    REFUSES("`scene` is NULL", const WgccdBodyIds, wgccd_scene_bodies, NULL);
    REFUSES("`scene` is NULL", const WgccdWork, wgccd_scene_work, NULL);
    REFUSES("`scene` is NULL", const WgccdElementIds, wgccd_scene_add_elements, NULL, body, NULL, 0);
    BAD(wgccd_engine_create(NULL, NULL), "`engine` is NULL");
    BAD(wgccd_list_adapters(NULL), "`adapters` is NULL");
    BAD(wgccd_scene_vertex_count(scene, NULL), "`count` is NULL");
    BAD(wgccd_scene_options(scene, body, NULL), "`options` is NULL");

    const WgccdStatus without_scene[] = {
        wgccd_scene_add_body(NULL, NULL, 0, NULL, NULL),
        wgccd_scene_add_plane(NULL, &plane, NULL, NULL),
        wgccd_scene_begin_edit(NULL),
        wgccd_scene_body_at(NULL, 0, &body),
        wgccd_scene_commit_edit(NULL),
        wgccd_scene_dimensions(NULL, &(uint32_t){0}),
        wgccd_scene_element(NULL, element, &(WgccdElement){0}),
        wgccd_scene_element_at(NULL, 0, &element),
        wgccd_scene_excuse(NULL, found, 1),
        wgccd_scene_ignore_lips(NULL, 0, 1),
        wgccd_scene_merge_bodies(NULL, body, body),
        wgccd_scene_move_body(NULL, body),
        wgccd_scene_options(NULL, body, &options),
        wgccd_scene_place_at_rest(NULL, 0, pose),
        wgccd_scene_place_vertices(NULL, 0, pose),
        wgccd_scene_plane(NULL, body, &plane),
        wgccd_scene_rebuild(NULL, &step),
        wgccd_scene_release_lips(NULL, 0, 1),
        wgccd_scene_release_parted(NULL, pose, 1, NULL),
        wgccd_scene_remove_body(NULL, body),
        wgccd_scene_remove_elements(NULL, &element, 1),
        wgccd_scene_roll_back_edit(NULL),
        wgccd_scene_set_budget(NULL, NULL),
        wgccd_scene_set_options(NULL, body, NULL),
        wgccd_scene_set_plane(NULL, body, &plane),
        wgccd_scene_set_tuning(NULL, NULL),
        wgccd_scene_split_vertex(NULL, 0, 4, &element, 1),
        wgccd_scene_vertex_count(NULL, &(size_t){0}),
        wgccd_scene_warm_up(NULL),
        wgccd_scene_warm_up_for(NULL, NULL, 0),
        wgccd_scene_weld_vertices(NULL, 0, 1),
    };
    for (size_t i = 0; i < COUNT(without_scene); i++) CHECK(without_scene[i] == WGCCD_BAD_ARGUMENT);
    wgccd_free(found);
    wgccd_free(NULL);
    wgccd_scene_destroy(NULL);
    wgccd_engine_destroy(NULL);
}

static void null_inputs(WgccdScene *scene) {
    WgccdElements no_corners = wgccd_elements(WGCCD_POINT, NULL, 1);
    REFUSES("`step` is NULL", const WgccdContacts, wgccd_scene_contacts, scene, NULL);
    REFUSES("`positions` is NULL", const WgccdContacts, wgccd_scene_near, scene, NULL, 1);
    REFUSES("`positions` is NULL", WgccdScene, wgccd_scene_create, engine, NULL);
    REFUSES("`pairs` is NULL", const WgccdElementPairs, wgccd_scene_element_pairs, scene, NULL, 1);
    REFUSES("`found` is NULL", const WgccdElementPairs, wgccd_scene_intersecting_elements, scene, NULL);
    BAD(wgccd_scene_add_body(scene, NULL, 1, NULL, NULL), "`views` is NULL");
    BAD(wgccd_scene_add_body(scene, &no_corners, 1, NULL, NULL), "`elements` is NULL");
    BAD(wgccd_scene_add_plane(scene, NULL, NULL, NULL), "`plane` is NULL");
    BAD(wgccd_scene_remove_elements(scene, NULL, 1), "`elements` is NULL");
    BAD(wgccd_scene_excuse(scene, &(WgccdIntersections){0}, 1), "internal");
    OK(wgccd_scene_remove_elements(scene, NULL, 0));
    wgccd_scene_destroy(scene_of(wgccd_positions_f32(NULL, 0, 3)));
}

// A step with this change is refused.
#define BAD_STEP(change, status, words)                                     \
    do {                                                                    \
        WgccdStep step = step_of(VIEW(START), VIEW(END));                   \
        const WgccdFirstTime *first;                                        \
        change;                                                             \
        FAILS(wgccd_scene_first_time(scene, &step, &first), status, words); \
    } while (0)

static void bad_steps(WgccdScene *scene) {
    const WgccdStatus bad = WGCCD_BAD_ARGUMENT;
    const double not_a_number[4][3] = {{0}, {0}, {0, NAN, 0}, {0}};
    BAD_STEP(step = wgccd_default_step(), bad, "end positions");
    BAD_STEP(step.end.data = NULL, bad, "`end positions` is NULL");
    BAD_STEP(step.end.count = 3, bad, "3 end positions for 4 vertices");
    BAD_STEP(step.start.count = 3, bad, "3 start positions for 4 vertices");
    // To read these would be to read past the arrays.
    BAD_STEP(step.end.count = 1 << 24, bad, "16777216 end positions for 4 vertices");
    BAD_STEP(step.start.count = SIZE_MAX, bad, "start positions for 4 vertices");
    BAD_STEP((step.velocities = step.end, step.velocities.count = 5), bad, "5 velocities");
    BAD_STEP(step.plane_move_count = 1, bad, "`plane_moves` is NULL");
    BAD_STEP(step.plane_move_count = SIZE_MAX, WGCCD_PAST_LIMIT, "plane_moves");
    BAD_STEP(step.end.scalar = 3, bad, "no WgccdScalar");
    BAD_STEP(step.end.scalar = WGCCD_F32, bad, "differ");
    BAD_STEP(step.end.dimensions = 4, bad, "4 dimensions");
    BAD_STEP(step.start.dimensions = step.end.dimensions = 2, bad, "the scene is in 3");
    BAD_STEP(step.end.vertex_stride = 3, bad, "strides are in bytes");
    BAD_STEP(step.end.vertex_stride = 16, bad, "overlap");
    BAD_STEP((step.end.vertex_stride = 8, step.end.coordinate_stride = 24), bad, "overlap");
    BAD_STEP(step.end.vertex_stride = (size_t)-24, bad, "negative");
    BAD_STEP(step.end.coordinate_stride = SIZE_MAX / 2, bad, "too large");
    BAD_STEP(step.separation = -1, bad, "separation");
    BAD_STEP(step.end = VIEW(not_a_number), bad, "vertex 2");
}

static void bad_lengths_and_values(WgccdScene *scene) {
    WgccdScene *none;
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    WgccdPositions endless = wgccd_positions_f64(START[0], WGCCD_MAX_VERTICES + 1, 3);
    FAILS(wgccd_scene_create(engine, &endless, &none), WGCCD_PAST_LIMIT, "16777217");
    FAILS(wgccd_scene_remove_elements(scene, &(WgccdElementId){0, 1}, SIZE_MAX), WGCCD_PAST_LIMIT, "elements");

    const uint32_t vertex = 4;
    const int64_t wraps_to_zero = INT64_C(1) << 32, negative = -1;
    WgccdElements view = wgccd_elements(WGCCD_POINT, &vertex, SIZE_MAX);
    FAILS(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), WGCCD_PAST_LIMIT, "elements");
    view.count = 1;
    BAD(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), "names vertex 4");
    view.index_size = 3;
    BAD(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), "`index_size` is 3");
    view.index_size = 8, view.data = &wraps_to_zero;
    BAD(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), "only 4 vertices");
    view.index_size = 4, view.data = &negative;
    BAD(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), "only 4 vertices");
    view.kind = 8;
    BAD(wgccd_scene_add_body(scene, &view, 1, NULL, NULL), "no WgccdElementKind");

    const WgccdPair unknown = {5, {0}}, outside = {WGCCD_VERTEX_FACE, {4, 0, 1, 2}};
    REFUSES("no WgccdPairKind", const WgccdImpacts, wgccd_engine_test_pairs, engine, &unknown, 1, &step);
    REFUSES("names vertex 4", const WgccdImpacts, wgccd_engine_test_pairs, engine, &outside, 1, &step);
    REFUSES("one, two or three", const WgccdElementIds, wgccd_scene_elements_with, scene, &vertex, 0);
    BAD(wgccd_scene_warm_up_for(scene, &(uint32_t){7}, 1), "no WgccdQuery");
    WgccdTuning tuning = wgccd_default_tuning();
    tuning.cones = 3;
    BAD(wgccd_scene_set_tuning(scene, &tuning), "`cones` is 3");
    tuning.cones = WGCCD_SWITCH_AUTO, tuning.volume = UINT32_MAX;
    BAD(wgccd_scene_set_tuning(scene, &tuning), "no WgccdVolume");

    const WgccdElementIds *holders;
    OK(wgccd_scene_elements_with(scene, &(uint32_t){UINT32_MAX}, 1, &holders));
    CHECK(holders->count == 0);
    wgccd_free(holders);
    FAILS(wgccd_scene_remove_body(scene, (WgccdBodyId){0}), WGCCD_STALE_HANDLE, "body");
    FAILS(wgccd_scene_remove_body(scene, (WgccdBodyId){UINT32_MAX, 1}), WGCCD_STALE_HANDLE, "body");
    FAILS(wgccd_scene_remove_elements(scene, &(WgccdElementId){0}, 1), WGCCD_STALE_HANDLE, "element");
}

static void a_panic_breaks_only_its_scene(void) {
    WgccdScene *scene = falling();
    const WgccdContacts *contacts = (const WgccdContacts *)START;
    FAILS(wgccd_testkit_panic(scene, &contacts), WGCCD_INTERNAL_ERROR, "the tests asked for a panic");
    CHECK(contacts == NULL);
    FAILS(wgccd_scene_begin_edit(scene), WGCCD_INTERNAL_ERROR, "make a new one");
    FAILS(wgccd_scene_vertex_count(scene, &(size_t){0}), WGCCD_INTERNAL_ERROR, "make a new one");
    wgccd_scene_destroy(scene);
}

void test_arguments(void) {
    WgccdScene *scene = falling();
    null_handles_and_answers(scene);
    null_inputs(scene);
    bad_steps(scene);
    bad_lengths_and_values(scene);
    a_panic_breaks_only_its_scene();

    const WgccdBodyIds *bodies;
    OK(wgccd_scene_bodies(scene, &bodies));
    CHECK(bodies->count == 2 && count_contacts(scene, step_of(VIEW(START), VIEW(END))) == 1);
    wgccd_free(bodies);
    wgccd_scene_destroy(scene);
}
