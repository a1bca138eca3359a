// Edits, alone and in batches.

#include "check.h"

static size_t vertex_count(const WgccdScene *scene) {
    size_t count;
    OK(wgccd_scene_vertex_count(scene, &count));
    return count;
}

static size_t holders(const WgccdScene *scene, const uint32_t *vertices, size_t vertex_count) {
    const WgccdElementIds *found;
    OK(wgccd_scene_elements_with(scene, vertices, vertex_count, &found));
    size_t count = found->count;
    wgccd_free(found);
    return count;
}

static void batches(void) {
    WgccdScene *scene = falling();
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    WgccdBodyId particle, added;
    OK(wgccd_scene_body_at(scene, 1, &particle));
    FAILS(wgccd_scene_commit_edit(scene), WGCCD_BAD_STATE, "no open batch");
    FAILS(wgccd_scene_roll_back_edit(scene), WGCCD_BAD_STATE, "no open batch");

    OK(wgccd_scene_begin_edit(scene));
    OK(wgccd_scene_remove_body(scene, particle));
    OK(wgccd_scene_place_vertices(scene, 4, &step.start));
    added = BODY(scene, NULL, WGCCD_POINT, 7);
    CHECK(vertex_count(scene) == 8);
    FAILS(wgccd_scene_begin_edit(scene), WGCCD_BAD_STATE, "open batch");
    FAILS(wgccd_scene_rebuild(scene, &step), WGCCD_BAD_STATE, "open batch");
    OK(wgccd_scene_roll_back_edit(scene));
    CHECK(vertex_count(scene) == 4 && count_contacts(scene, step) == 1);
    FAILS(wgccd_scene_move_body(scene, added), WGCCD_STALE_HANDLE, "removed");
    OK(wgccd_scene_move_body(scene, particle));

    // An edit that fails takes back only itself.
    WgccdElements half_good = wgccd_elements(WGCCD_POINT, (const uint32_t[]){3, 0}, 2);
    OK(wgccd_scene_begin_edit(scene));
    OK(wgccd_scene_remove_body(scene, particle));
    BAD(wgccd_scene_add_body(scene, &half_good, 1, NULL, NULL), "two bodies");
    OK(wgccd_scene_commit_edit(scene));
    CHECK(count_contacts(scene, step) == 0);
    FAILS(wgccd_scene_body_at(scene, 1, &particle), WGCCD_STALE_HANDLE, "no body 1");

    OK(wgccd_scene_begin_edit(scene));
    wgccd_scene_destroy(scene);
}

// A square of two triangles. The last two vertices are for the copies of 0 and 2.
static const double SQUARE[6][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}, {1, 1, 0}};

static WgccdScene *square(WgccdBodyId *body, WgccdElementId *second) {
    WgccdScene *scene = scene_of(wgccd_positions_f64(SQUARE[0], 4, 3));
    WgccdElements triangle = wgccd_elements(WGCCD_TRIANGLE, (const uint32_t[]){0, 2, 3}, 1);
    const WgccdElementIds *added;
    *body = BODY(scene, NULL, WGCCD_TRIANGLE, 0, 1, 2);
    OK(wgccd_scene_add_elements(scene, *body, &triangle, 1, &added));
    CHECK(added->count == 1 && added->ids[0].index == 1);
    *second = added->ids[0];
    wgccd_free(added);
    return scene;
}

static void tearing_and_welding(void) {
    const uint32_t diagonal[] = {0, 2}, face[] = {4, 5, 3};
    WgccdBodyId body;
    WgccdElementId second;
    WgccdScene *scene = square(&body, &second);
    WgccdStep still = step_of(VIEW(SQUARE), VIEW(SQUARE));
    CHECK(holders(scene, diagonal, 2) == 2);
    OK(wgccd_scene_split_vertex(scene, 0, 4, &second, 1));
    OK(wgccd_scene_split_vertex(scene, 2, 5, &second, 1));
    CHECK(holders(scene, diagonal, 2) == 1 && holders(scene, face, 3) == 1 && count_contacts(scene, still) > 0);

    size_t left;
    OK(wgccd_scene_ignore_lips(scene, 0, 4));
    OK(wgccd_scene_ignore_lips(scene, 2, 5));
    OK(wgccd_scene_release_parted(scene, &still.end, 0.1, &left));
    CHECK(left == 2 && count_contacts(scene, still) == 0);
    OK(wgccd_scene_release_lips(scene, 0, 4));
    OK(wgccd_scene_release_parted(scene, &still.end, 0.1, &left));
    CHECK(left == 1);

    OK(wgccd_scene_weld_vertices(scene, 0, 4));
    OK(wgccd_scene_weld_vertices(scene, 2, 5));
    CHECK(holders(scene, diagonal, 2) == 2);
    OK(wgccd_scene_remove_elements(scene, &second, 1));
    CHECK(holders(scene, diagonal, 1) == 1);
    FAILS(wgccd_scene_element(scene, second, &(WgccdElement){0}), WGCCD_STALE_HANDLE, "removed");
    FAILS(wgccd_scene_element_at(scene, 1, &second), WGCCD_STALE_HANDLE, "no element 1");
    wgccd_scene_destroy(scene);
}

static void splitting_and_merging(void) {
    WgccdBodyId body;
    WgccdElementId second;
    WgccdElement element;
    WgccdScene *scene = square(&body, &second);
    WgccdPositions two = wgccd_positions_f64(SQUARE[4], 2, 3);
    const WgccdSplit *split;
    OK(wgccd_scene_place_vertices(scene, 4, &two));
    OK(wgccd_scene_split_body(scene, body, &second, 1, &(uint32_t){5}, 1, &split));
    CHECK(split->count == 2 && split->vertices[0] == 0 && split->vertices[1] == 2);
    CHECK(split->copies[0] == 5 && split->copies[1] == 6 && vertex_count(scene) == 7);
    OK(wgccd_scene_element(scene, second, &element));
    CHECK(SAME(element.body, split->body) && element.vertices[0] == 5);

    OK(wgccd_scene_merge_bodies(scene, body, split->body));
    OK(wgccd_scene_element(scene, second, &element));
    CHECK(SAME(element.body, body));
    FAILS(wgccd_scene_set_options(scene, split->body, NULL), WGCCD_STALE_HANDLE, "merged");
    wgccd_free(split);
    wgccd_scene_destroy(scene);
}

void test_edits(void) {
    batches();
    tearing_and_welding();
    splitting_and_merging();
}
