// Each question's answer arrives whole.

#include "check.h"

#define VERTICES_ARE(array, ...) (memcmp(array, (const uint32_t[]){__VA_ARGS__}, sizeof(array)) == 0)

static bool about(double value, double expected) { return fabs(value - expected) < 1e-3; }

static void a_step_with_a_contact(WgccdScene *scene) {
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    step.separation = 0.5;
    const WgccdContacts *contacts;
    OK(wgccd_scene_rebuild(scene, &step));
    OK(wgccd_scene_contacts(scene, &step, &contacts));
    const WgccdContact *it = contacts->pairs;
    CHECK(contacts->count == 1 && it->kind == WGCCD_VERTEX_FACE && VERTICES_ARE(it->vertices, 3, 0, 1, 2));
    CHECK(it->bodies[0].index == 1 && it->bodies[1].index == 0 && !it->unresolved && just_before(it->time, 0.25));
    CHECK(about(it->weights[0], 1) && about(it->weights[2], 0.25) && about(it->weights[3], 0.125));
    CHECK(about(it->normal[2], 1) && about(it->distance, 0.5));

    const WgccdFirstTime *first;
    OK(wgccd_scene_first_time(scene, &step, &first));
    CHECK(just_before(first->time, 0.25) && SAME(first->limit->vertices, it->vertices));
    wgccd_free(first);

    const WgccdSafeStep *safe;
    OK(wgccd_scene_safe_step(scene, &step, &safe));
    CHECK(just_before(safe->fraction, 0.225) && SAME(safe->limit->vertices, it->vertices));
    CHECK(safe->count == 4 && 0 < safe->vertex_fractions[3] && safe->vertex_fractions[3] < 0.25);
    wgccd_free(safe);

    const WgccdElementPairs *touching;
    const WgccdPair pairs[] = {{it->kind, {3, 0, 1, 2}}, {WGCCD_VERTEX_PLANE, {3, 3, 3, 3}}};
    OK(wgccd_scene_element_pairs(scene, pairs, COUNT(pairs), &touching));
    CHECK(touching->count == 1 && touching->pairs[0].first.index == 0 && touching->pairs[0].second.index == 1);
    wgccd_free(touching);
    wgccd_free(contacts);
}

static void a_clear_step(WgccdScene *scene) {
    WgccdStep step = step_of(VIEW(START), VIEW(START));
    step.vertex_fractions = false;
    const WgccdFirstTime *first;
    const WgccdSafeStep *safe;
    OK(wgccd_scene_first_time(scene, &step, &first));
    OK(wgccd_scene_safe_step(scene, &step, &safe));
    CHECK(first->time == INFINITY && !first->limit);
    CHECK(safe->fraction == 1 && !safe->limit && !safe->vertex_fractions && safe->count == 0);
    wgccd_free(first);
    wgccd_free(safe);
}

static void what_is_near(WgccdScene *scene) {
    const WgccdContacts *near;
    WgccdPositions pose = VIEW(END);
    OK(wgccd_scene_near(scene, &pose, 1.5, &near));
    CHECK(near->count == 1 && about(near->pairs[0].distance, 1) && about(near->pairs[0].normal[2], -1));
    wgccd_free(near);

    const double close[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.25, 0.125, 1e-20}};
    const WgccdNearPairs *precise;
    pose = VIEW(close);
    OK(wgccd_scene_near_precise(scene, &pose, 1e-19, &precise));
    const WgccdNearPair *it = precise->pairs;
    CHECK(precise->count == 1 && it->kind == WGCCD_VERTEX_FACE && VERTICES_ARE(it->vertices, 3, 0, 1, 2));
    CHECK(about(it->distance * 1e20, 1) && about(it->weights[2], 0.25) && about(it->normal[2], 1));
    CHECK(it->bodies[0].index == 1 && !it->unresolved);
    wgccd_free(precise);
}

static void a_solid_that_inverts(void) {
    WgccdScene *scene = scene_of(VIEW(START));
    BODY(scene, NULL, WGCCD_TETRAHEDRON, 0, 1, 2, 3);
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    WgccdElementId solid;
    const WgccdInversions *found;
    OK(wgccd_scene_element_at(scene, 0, &solid));
    OK(wgccd_scene_inversions(scene, &step, &found));
    CHECK(found->count == 1 && SAME(found->solids[0].element, solid));
    CHECK(just_before(found->solids[0].time, 0.5) && !found->solids[0].unresolved);
    wgccd_free(found);
    wgccd_scene_destroy(scene);
}

static void tangles_of_each_kind(void) {
    const double pose[][3] = {
        {0, 0, 0},  {4, 0, 0},  {0, 4, 0},  {1, 1, -1},  {1, 1, 3},  // a rod through a triangle
        {10, 0, 0}, {14, 0, 0}, {11, -1, 0}, {11, 1, 0},             // two rods that cross
        {20, 0, 0}, {22, 0, 0}, {21, 0, 0},                          // a rod that doubles back
        {30, 0, 0}, {34, 0, 0}, {30, 4, 0}, {30, 0, 4},  {31, 1, 1}, // a particle in a solid
    };
    WgccdStep step = step_of(VIEW(pose), VIEW(pose));
    WgccdScene *scene = scene_of(step.start), *other = falling();
    WgccdElements rods = wgccd_elements(WGCCD_SEGMENT, (const uint32_t[]){3, 4, 5, 6, 7, 8, 9, 10, 10, 11}, 5);
    WgccdBodyId wire, sheet = BODY(scene, NULL, WGCCD_TRIANGLE, 0, 1, 2);
    OK(wgccd_scene_add_body(scene, &rods, 1, NULL, &wire));
    WgccdBodyId solid = BODY(scene, NULL, WGCCD_TETRAHEDRON, 12, 13, 14, 15);
    BODY(scene, NULL, WGCCD_POINT, 16);

    const WgccdIntersections *found;
    OK(wgccd_scene_intersections(scene, &step.start, &found));
    CHECK(found->count == 4 && found->crossing_count == 1 && found->rod_crossing_count == 1);
    CHECK(found->overlap_count == 1 && found->enclosed_count == 1 && !found->behind_planes);
    CHECK(VERTICES_ARE(found->crossings->edge, 3, 4) && VERTICES_ARE(found->crossings->face, 0, 1, 2));
    CHECK(about(found->crossings->along, 0.25) && SAME(found->crossings->bodies[1], sheet));
    CHECK(VERTICES_ARE(found->rod_crossings->segments, 5, 6, 7, 8) && about(found->rod_crossings->along, 0.25));
    CHECK(found->overlaps->corner_count == 2 && VERTICES_ARE(found->overlaps->features, 9, 10, 10, 10, 11, 11));
    CHECK(SAME(found->overlaps->body, wire) && SAME(found->enclosed->bodies[1], solid));
    CHECK(found->enclosed->vertex == 16 && found->enclosed->element.index == 6);

    const WgccdElementPairs *elements;
    OK(wgccd_scene_intersecting_elements(scene, found, &elements));
    CHECK(elements->count == 4 && elements->pairs[3].first.index == 6 && elements->pairs[3].second.index == 7);
    wgccd_free(elements);

    size_t touching = count_contacts(scene, step);
    WgccdIntersections copy = *found;
    OK(wgccd_scene_excuse(scene, &copy, 1));
    CHECK(touching > 0 && count_contacts(scene, step) == 0);
    BAD(wgccd_scene_excuse(other, found, 1), "another scene");
    FAILS(wgccd_scene_excuse(scene, found, UINT32_MAX), WGCCD_PAST_LIMIT, "rings");
    wgccd_free(found);
    OK(wgccd_scene_excuse(scene, NULL, 1));
    CHECK(count_contacts(scene, step) == touching);
    wgccd_scene_destroy(scene);
    wgccd_scene_destroy(other);
}

static void pairs_with_no_scene(void) {
    const WgccdPair pairs[] = {
        {WGCCD_VERTEX_FACE, {3, 0, 1, 2}},
        {WGCCD_VERTEX_VERTEX, {3, 1}},
        {WGCCD_VERTEX_EDGE, {3, 0, 1}},
        {WGCCD_EDGE_EDGE, {0, 3, 1, 2}},
    };
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    step.separation = 0.25;
    const WgccdImpacts *found;
    OK(wgccd_engine_test_pairs(engine, pairs, COUNT(pairs), &step, &found));
    const WgccdImpact *it = found->impacts;
    CHECK(found->count == 4 && it[0].hit && !it[1].hit && it[2].hit && !it[3].hit);
    CHECK(just_before(it[0].time, 0.375) && about(it[0].distance, 0.25) && it[1].time == INFINITY);
    wgccd_free(found);
}

void test_questions(void) {
    WgccdScene *scene = falling();
    a_step_with_a_contact(scene);
    a_clear_step(scene);
    what_is_near(scene);
    wgccd_scene_destroy(scene);
    a_solid_that_inverts();
    tangles_of_each_kind();
    pairs_with_no_scene();
}
