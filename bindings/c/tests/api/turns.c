// Bodies that turn, and the poses on their way.

#include "check.h"

static const double HALF_TURN = 3.141592653589793;

static void a_blade_that_ends_where_it_began(void) {
    const double pose[4][3] = {{0, 0, -1}, {0, 0, 1}, {2, 0, 0}, {0, 1, 0}};
    WgccdStep step = step_of(VIEW(pose), VIEW(pose));
    WgccdScene *scene = scene_of(step.start);
    WgccdTurn turn = {BODY(scene, NULL, WGCCD_TRIANGLE, 0, 1, 2), {0, 0, 0}, {0, 0, 2 * HALF_TURN}};
    BODY(scene, NULL, WGCCD_POINT, 3);
    CHECK(count_contacts(scene, step) == 0);
    step.turns = &turn, step.turn_count = 1;
    CHECK(count_contacts(scene, step) == 1);

    const WgccdSafeStep *safe;
    const WgccdPositions *reached;
    OK(wgccd_scene_safe_step(scene, &step, &safe));
    OK(wgccd_scene_pose_at(scene, &step, safe->fraction, &reached));
    CHECK(just_before(safe->fraction, 0.9 * 0.25));
    CHECK(reached->count == 4 && reached->scalar == WGCCD_F64 && reached->dimensions == 3);
    CHECK(fabs(((const double *)reached->data)[7] - 2 * sin(2 * HALF_TURN * safe->fraction)) < 1e-12);
    CHECK(count_contacts(scene, step_of(*reached, *reached)) == 0);
    wgccd_free(safe);
    wgccd_free(reached);

    BAD(wgccd_scene_pose_at(scene, &step, 2, &reached), "from 0 to 1");
    BAD(wgccd_scene_pose_at(NULL, &step, 1, &reached), "`scene` is NULL");
    turn.rotation[0] = NAN;
    BAD(wgccd_scene_safe_step(scene, &step, &safe), "turn 0");
    step.turns = NULL;
    BAD(wgccd_scene_safe_step(scene, &step, &safe), "`turns` is NULL");
    step.turn_count = SIZE_MAX;
    FAILS(wgccd_scene_safe_step(scene, &step, &safe), WGCCD_PAST_LIMIT, "turns");
    wgccd_scene_destroy(scene);
}

static void a_rod_in_two_dimensions(void) {
    static const float start[] = {1, 1, 3, 1};
    WgccdPositions pose = wgccd_positions_f32(start, 2, 2);
    WgccdScene *scene = scene_of(pose);
    WgccdTurn turn = {BODY(scene, NULL, WGCCD_SEGMENT, 0, 1), {1, 1, 0}, {0, 0, HALF_TURN}};
    const WgccdPositions *end, *halfway;
    BAD(wgccd_turn_apply(NULL, &pose, &end), "`turn` is NULL");
    OK(wgccd_turn_apply(&turn, &pose, &end));
    WgccdStep step = step_of(pose, *end);
    step.turns = &turn, step.turn_count = 1;
    OK(wgccd_scene_pose_at(scene, &step, 0.5, &halfway));
    CHECK(halfway->count == 2 && halfway->scalar == WGCCD_F32 && halfway->dimensions == 2);
    CHECK(memcmp(end->data, (const float[]){1, 1, -1, 1}, sizeof start) == 0);
    CHECK(memcmp(halfway->data, (const float[]){1, 1, 1, 3}, sizeof start) == 0);
    wgccd_free(end);
    wgccd_free(halfway);
    wgccd_scene_destroy(scene);
}

void test_turns(void) {
    a_blade_that_ends_where_it_began();
    a_rod_in_two_dimensions();
}
