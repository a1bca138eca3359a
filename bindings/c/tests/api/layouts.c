// Arrays are read in any layout, and structs at any size that a header has given them.

#include "check.h"

_Static_assert(sizeof(WgccdContact) == 80 && sizeof(WgccdNearPair) == 104 && sizeof(WgccdImpact) == 48 &&
                   sizeof(WgccdInversion) == 24 && sizeof(WgccdCrossing) == 40 && sizeof(WgccdRodCrossing) == 36 &&
                   sizeof(WgccdOverlap) == 36 && sizeof(WgccdEnclosed) == 28 && sizeof(WgccdBehindPlane) == 20,
               "the entries of lists keep their sizes for good");

// The rows, in memory of their own that ends with the last number. All between the numbers is NaN.
static WgccdPositions laid_out(const double rows[4][3], size_t size, const size_t *layout, char **memory) {
    size_t offset = layout[0], down = layout[1] * size, across = layout[2] * size;
    size_t bytes = offset + 3 * down + 2 * across + size;
    *memory = memset(malloc(bytes), 0xff, bytes);
    for (size_t i = 0; i < 12; i++) {
        const double wide = rows[i / 3][i % 3];
        const float narrow = (float)wide;
        memcpy(*memory + offset + i / 3 * down + i % 3 * across, size == 4 ? (const void *)&narrow : &wide, size);
    }
    return (WgccdPositions){*memory + offset, 4, size == 4 ? WGCCD_F32 : WGCCD_F64, 3, down, across};
}

static void positions_in_any_layout(void) {
    // An offset in bytes, then strides in numbers: packed, unaligned, padded, by columns, a block of columns.
    const size_t layouts[][3] = {{0, 3, 1}, {1, 3, 1}, {0, 4, 1}, {0, 1, 4}, {3, 2, 11}};
    WgccdScene *scene = falling();
    for (size_t size = 4; size <= 8; size += 4) {
        WgccdContact packed;
        for (size_t i = 0; i < COUNT(layouts); i++) {
            char *start, *end;
            WgccdStep step = step_of(laid_out(START, size, layouts[i], &start), laid_out(END, size, layouts[i], &end));
            const WgccdContacts *contacts;
            OK(wgccd_scene_contacts(scene, &step, &contacts));
            CHECK(contacts->count == 1 && just_before(contacts->pairs[0].time, 0.5));
            if (i == 0) packed = contacts->pairs[0];
            CHECK(SAME(packed, contacts->pairs[0]));
            wgccd_free(contacts);
            free(start);
            free(end);
        }
    }
    wgccd_scene_destroy(scene);
}

static void elements_in_any_layout(void) {
    const uint16_t narrow[] = {0, 1, 2, 3, 2, 1};
    const int by_columns[] = {0, 3, 1, 2, 2, 1};
    const int64_t padded[] = {0, 1, 2, -1, 3, 2, 1};
    const WgccdElements views[] = {
        {narrow, 2, WGCCD_TRIANGLE, 2, 0, 0},
        {by_columns, 2, WGCCD_TRIANGLE, 4, 4, 8},
        {padded, 2, WGCCD_TRIANGLE, 8, 32, 0},
    };
    const uint32_t expected[2][8] = {{0, 1, 2}, {3, 2, 1}};
    WgccdScene *scene = scene_of(VIEW(START));
    OK(wgccd_scene_add_body(scene, views, COUNT(views), NULL, NULL));
    for (uint32_t index = 0; index < 6; index++) {
        WgccdElementId id;
        WgccdElement element;
        OK(wgccd_scene_element_at(scene, index, &id));
        OK(wgccd_scene_element(scene, id, &element));
        CHECK(SAME(element.vertices, expected[index % 2]));
    }
    wgccd_scene_destroy(scene);
}

static void every_kind_of_element(void) {
    const uint32_t kinds[] = {WGCCD_POINT,       WGCCD_SEGMENT, WGCCD_TRIANGLE, WGCCD_QUAD,
                              WGCCD_TETRAHEDRON, WGCCD_PYRAMID, WGCCD_PRISM,    WGCCD_HEXAHEDRON};
    const uint32_t counts[] = {1, 2, 3, 4, 4, 5, 6, 8}, corners[] = {7, 6, 5, 4, 3, 2, 1, 0};
    const double anywhere[8][3] = {{0}};
    WgccdScene *scene = scene_of(VIEW(anywhere));
    for (size_t i = 0; i < COUNT(kinds); i++) {
        WgccdBodyId body = add_body(scene, NULL, kinds[i], corners);
        const WgccdElementIds *ids;
        WgccdElement element;
        OK(wgccd_scene_elements(scene, body, &ids));
        OK(wgccd_scene_element(scene, ids->ids[0], &element));
        CHECK(ids->count == 1 && SAME(element.body, body) && element.kind == kinds[i]);
        CHECK(element.corner_count == counts[i] && memcmp(element.vertices, corners, 4 * counts[i]) == 0);
        wgccd_free(ids);
        OK(wgccd_scene_remove_body(scene, body));
    }
    wgccd_scene_destroy(scene);
}

static void structs_of_an_older_header(void) {
    // What follows each is not the library's: it must neither be written, nor be taken for fields.
    struct {
        size_t size;
        double thickness;
        char beyond[64];
    } old;
    char untouched[64];
    memset(untouched, 0xff, sizeof untouched);
    memset(&old, 0xff, sizeof old);
    WgccdBodyOptions *options = (WgccdBodyOptions *)&old, whole = wgccd_default_body_options();
    wgccd_init_body_options(options, offsetof(WgccdBodyOptions, self_collision));
    CHECK(old.thickness == 0 && SAME(old.beyond, untouched));

    old.thickness = 0.25;
    WgccdScene *scene = scene_of(VIEW(START));
    WgccdBodyId body = BODY(scene, options, WGCCD_TRIANGLE, 0, 1, 2);
    BODY(scene, NULL, WGCCD_POINT, 3);
    OK(wgccd_scene_options(scene, body, &whole));
    CHECK(whole.thickness == 0.25 && whole.self_collision && !whole.fixed && whole.skip_rings == 0);
    old.thickness = 0;
    OK(wgccd_scene_options(scene, body, options));
    CHECK(old.thickness == 0.25 && old.size == offsetof(WgccdBodyOptions, self_collision));
    CHECK(SAME(old.beyond, untouched));

    WgccdStep step;
    const WgccdSafeStep *safe;
    memset(&step, 0xff, sizeof step);
    wgccd_init_step(&step, offsetof(WgccdStep, separation));
    step.start = VIEW(START), step.end = VIEW(END);
    OK(wgccd_scene_safe_step(scene, &step, &safe));
    CHECK(just_before(safe->fraction, 0.9 * 0.375) && safe->count == 4);
    wgccd_free(safe);

    WgccdBudget budget = {.results = 0};
    WgccdTuning tuning = {.cones = 9};
    WgccdEngineOptions opening = {.adapter = 99};
    WgccdEngine *other;
    wgccd_init_budget(&budget, offsetof(WgccdBudget, results));
    wgccd_init_tuning(&tuning, offsetof(WgccdTuning, cones));
    wgccd_init_engine_options(&opening, offsetof(WgccdEngineOptions, adapter));
    OK(wgccd_scene_set_budget(scene, &budget));
    OK(wgccd_scene_set_tuning(scene, &tuning));
    OK(wgccd_engine_create(&opening, &other));
    CHECK(count_contacts(scene, step) == 1);
    wgccd_engine_destroy(other);
    wgccd_scene_destroy(scene);
}

static void structs_that_no_header_up_to_this_one_made(void) {
    struct {
        WgccdBodyOptions known;
        double later;
    } newer;
    WgccdScene *scene = falling();
    wgccd_init_body_options(&newer.known, sizeof newer);
    BAD(wgccd_scene_add_body(scene, NULL, 0, &newer.known, NULL), "no newer than the library");
    BAD(wgccd_scene_add_body(scene, NULL, 0, &(WgccdBodyOptions){0}, NULL), "wgccd_default_body_options()");
    BAD(wgccd_scene_options(scene, (WgccdBodyId){0, 1}, &(WgccdBodyOptions){0}), "`size`");
    BAD(wgccd_scene_rebuild(scene, &(WgccdStep){.size = 13}), "wgccd_default_step()");
    wgccd_init_step(NULL, sizeof(WgccdStep));
    wgccd_scene_destroy(scene);
}

void test_layouts(void) {
    positions_in_any_layout();
    elements_in_any_layout();
    every_kind_of_element();
    structs_of_an_older_header();
    structs_that_no_header_up_to_this_one_made();
}
