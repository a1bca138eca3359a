// What the tests share. A check that fails ends the program.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wgccd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(holds) check((holds), #holds, __FILE__, __LINE__)
#define OK(call) CHECK((call) == WGCCD_OK)
// The call fails with this status, and its message has these words.
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(wgccd_last_error(), (words)))
#define BAD(call, words) FAILS(call, WGCCD_BAD_ARGUMENT, words)
#define SAME(a, b) (memcmp(&(a), &(b), sizeof(a)) == 0)
#define VIEW(rows) wgccd_positions_f64(&(rows)[0][0], COUNT(rows), COUNT((rows)[0]))
// Adds a body of one element.
#define BODY(scene, options, kind, ...) add_body(scene, options, kind, (const uint32_t[]){__VA_ARGS__})

extern WgccdEngine *engine;

// Vertex 3 falls through the triangle of the others, at time 0.5.
extern const double START[4][3], END[4][3];

void check(bool holds, const char *text, const char *file, int line);
WgccdScene *scene_of(WgccdPositions positions);
WgccdStep step_of(WgccdPositions start, WgccdPositions end);
WgccdBodyId add_body(WgccdScene *scene, const WgccdBodyOptions *options, uint32_t kind, const uint32_t *corners);
// The triangle and the particle of START, as two bodies.
WgccdScene *falling(void);
size_t count_contacts(WgccdScene *scene, WgccdStep step);
// Whether a time is no later than it should be, and not much earlier.
bool just_before(double time, double expected);

void test_arguments(void);
void test_edits(void);
void test_engine(void);
void test_layouts(void);
void test_options(void);
void test_questions(void);
void test_turns(void);
