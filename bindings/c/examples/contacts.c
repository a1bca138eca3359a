// A slanted sheet falls onto a tetrahedron. This lists what touches on the way, and when.
// Given the name of a file, it also writes the contacts there. It is valid C11 and C++17.

#include <stdio.h>
#include <stdlib.h>

#include <wgccd.h>

enum { SIDE = 9, SHEET = SIDE * SIDE, VERTICES = SHEET + 4, TRIANGLES = 2 * (SIDE - 1) * (SIDE - 1) };

// The library reads positions where they are, here from between other fields.
typedef struct Particle {
    float start[3];
    float mass;
    float end[3];
} Particle;

static void check(WgccdStatus status) {
    if (status != WGCCD_OK) {
        fprintf(stderr, "wgccd: %s\n", wgccd_last_error());
        exit(EXIT_FAILURE);
    }
}

static void place(Particle *particles) {
    static const float corners[4][3] = {{-0.5f, -0.5f, 0}, {0.75f, -0.25f, 0}, {0, 0.75f, 0}, {0.0625f, 0.03125f, 1}};
    for (int vertex = 0; vertex < SHEET; vertex++) {
        float x = (float)(vertex % SIDE) / 4 - 1, y = (float)(vertex / SIDE) / 4 - 1, z = 1.25f + x / 16;
        Particle falling = {{x, y, z}, 1, {x, y, z - 1.5f}};
        particles[vertex] = falling;
    }
    for (int corner = 0; corner < 4; corner++) {
        const float *at = corners[corner];
        Particle still = {{at[0], at[1], at[2]}, 0, {at[0], at[1], at[2]}};
        particles[SHEET + corner] = still;
    }
}

static void add_bodies(WgccdScene *scene) {
    uint32_t triangles[3 * TRIANGLES], *next = triangles;
    for (uint32_t a = 0; a < SHEET - SIDE; a++) {
        const uint32_t square[6] = {a, a + 1, a + SIDE + 1, a, a + SIDE + 1, a + SIDE};
        for (int k = 0; k < 6 && a % SIDE < SIDE - 1; k++) *next++ = square[k];
    }
    WgccdElements sheet = wgccd_elements(WGCCD_TRIANGLE, triangles, TRIANGLES);
    check(wgccd_scene_add_body(scene, &sheet, 1, NULL, NULL));

    const uint32_t corners[4] = {SHEET, SHEET + 1, SHEET + 2, SHEET + 3};
    WgccdElements solid = wgccd_elements(WGCCD_TETRAHEDRON, corners, 1);
    WgccdBodyOptions options = wgccd_default_body_options();
    options.fixed = true;
    check(wgccd_scene_add_body(scene, &solid, 1, &options, NULL));
}

static bool save(const WgccdContacts *contacts, const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file) return false;
    size_t written = fwrite(contacts->pairs, sizeof(WgccdContact), contacts->count, file);
    return fclose(file) == 0 && written == contacts->count;
}

int main(int argc, char **argv) {
    Particle particles[VERTICES];
    place(particles);
    WgccdStep step = wgccd_default_step();
    step.start = wgccd_positions_f32(particles[0].start, VERTICES, 3);
    step.end = wgccd_positions_f32(particles[0].end, VERTICES, 3);
    step.start.vertex_stride = step.end.vertex_stride = sizeof(Particle);

    WgccdEngine *engine;
    WgccdScene *scene;
    check(wgccd_engine_create(NULL, &engine));
    check(wgccd_scene_create(engine, &step.start, &scene));
    add_bodies(scene);

    const WgccdContacts *contacts;
    check(wgccd_scene_contacts(scene, &step, &contacts));
    for (size_t i = 0; i < contacts->count; i++) {
        const WgccdContact *contact = &contacts->pairs[i];
        const uint32_t *v = contact->vertices;
        const char *kind = contact->kind == WGCCD_VERTEX_FACE ? "vertex and face" : "two edges";
        printf("%.4f  %s: %u %u %u %u\n", contact->time, kind, v[0], v[1], v[2], v[3]);
    }
    bool failed = argc > 1 && !save(contacts, argv[1]);
    if (failed) perror(argv[1]);

    wgccd_free(contacts);
    wgccd_scene_destroy(scene);
    wgccd_engine_destroy(engine);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
