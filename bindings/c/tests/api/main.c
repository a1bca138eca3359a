#include "check.h"

WgccdEngine *engine;

const double START[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.25, 0.125, 1}};
const double END[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.25, 0.125, -1}};

static int checks;

void check(bool holds, const char *text, const char *file, int line) {
    checks++;
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\nthe last error: %s\n", file, line, text, wgccd_last_error());
    _Exit(EXIT_FAILURE);
}

WgccdScene *scene_of(WgccdPositions positions) {
    WgccdScene *scene;
    OK(wgccd_scene_create(engine, &positions, &scene));
    return scene;
}

WgccdStep step_of(WgccdPositions start, WgccdPositions end) {
    WgccdStep step = wgccd_default_step();
    step.start = start;
    step.end = end;
    return step;
}

WgccdBodyId add_body(WgccdScene *scene, const WgccdBodyOptions *options, uint32_t kind, const uint32_t *corners) {
    WgccdElements view = wgccd_elements(kind, corners, 1);
    WgccdBodyId body;
    OK(wgccd_scene_add_body(scene, &view, 1, options, &body));
    return body;
}

WgccdScene *falling(void) {
    WgccdScene *scene = scene_of(VIEW(START));
    BODY(scene, NULL, WGCCD_TRIANGLE, 0, 1, 2);
    BODY(scene, NULL, WGCCD_POINT, 3);
    return scene;
}

size_t count_contacts(WgccdScene *scene, WgccdStep step) {
    const WgccdContacts *contacts;
    OK(wgccd_scene_contacts(scene, &step, &contacts));
    size_t count = contacts->count;
    CHECK((count == 0) == (contacts->pairs == NULL));
    wgccd_free(contacts);
    return count;
}

bool just_before(double time, double expected) { return expected - 1e-3 < time && time <= expected; }

int main(void) {
    CHECK(strcmp(wgccd_last_error(), "") == 0);
    OK(wgccd_engine_create(NULL, &engine));
    test_arguments();
    test_layouts();
    test_options();
    test_questions();
    test_turns();
    test_edits();
    test_engine();

    // Things may be freed in any order.
    WgccdScene *scene = falling();
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    const WgccdContacts *contacts;
    wgccd_engine_destroy(engine);
    engine = NULL;
    OK(wgccd_scene_contacts(scene, &step, &contacts));
    wgccd_scene_destroy(scene);
    CHECK(contacts->count == 1 && contacts->pairs[0].vertices[0] == 3);
    wgccd_free(contacts);
    printf("%d checks hold\n", checks);
    return EXIT_SUCCESS;
}
