// Adapters, budgets, work counts, warm-ups, interruption and threads.

#include <pthread.h>

#include "check.h"

static void versions(void) {
    char header[32];
    snprintf(header, sizeof header, "%d.%d.%d", WGCCD_VERSION_MAJOR, WGCCD_VERSION_MINOR, WGCCD_VERSION_PATCH);
    CHECK(strcmp(wgccd_version(), header) == 0 && strcmp(PACKAGE_VERSION, header) == 0);
}

static void adapters(void) {
    const WgccdAdapters *list;
    const WgccdAdapter *own;
    WgccdEngine *other;
    WgccdEngineOptions options = wgccd_default_engine_options();
    OK(wgccd_list_adapters(&list));
    CHECK(list->count > 0);
    options.adapter = (int64_t)list->count;
    BAD(wgccd_engine_create(&options, &other), "the list has");

    const WgccdAdapter *last = &list->adapters[--options.adapter];
    OK(wgccd_engine_create(&options, &other));
    OK(wgccd_engine_adapter(other, &own));
    wgccd_engine_destroy(other);
    CHECK(*own->name && !strcmp(own->name, last->name) && !strcmp(own->backend, last->backend));
    CHECK(!strcmp(own->driver, last->driver) && own->kind == last->kind);
    wgccd_free(own);
    wgccd_free(list);
}

static void budgets_and_work(void) {
    WgccdScene *scene = falling();
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    WgccdBudget budget = wgccd_default_budget();
    const WgccdContacts *contacts;
    budget.results = 0;
    OK(wgccd_scene_set_budget(scene, &budget));
    FAILS(wgccd_scene_contacts(scene, &step, &contacts), WGCCD_PAST_LIMIT, "wgccd_scene_set_budget");
    OK(wgccd_scene_set_budget(scene, NULL));

    WgccdTuning tuning = wgccd_default_tuning();
    const WgccdWork *work;
    tuning.timestamps = true;
    OK(wgccd_scene_set_tuning(scene, &tuning));
    CHECK(count_contacts(scene, step) == 1);
    OK(wgccd_scene_work(scene, &work));
    CHECK(work->feature_pairs == 1 && work->dispatches > 0 && work->gpu_bytes > 0 && work->host_bytes > 0);
    for (size_t i = 0; i < work->stage_count; i++) CHECK(*work->stages[i].name && work->stages[i].milliseconds >= 0);
    wgccd_free(work);
    wgccd_scene_destroy(scene);
}

typedef struct Watch {
    int looks, stop_at;
    WgccdScene *busy, *idle;
} Watch;

static bool should_stop(void *context) {
    Watch *watch = context;
    if (watch->busy) {
        FAILS(wgccd_scene_begin_edit(watch->busy), WGCCD_BAD_STATE, "another call");
        CHECK(count_contacts(watch->idle, step_of(VIEW(START), VIEW(END))) == 1);
    }
    return ++watch->looks >= watch->stop_at;
}

static void interruption(void) {
    WgccdScene *scene = falling(), *other = falling();
    WgccdStep step = step_of(VIEW(START), VIEW(END));
    const WgccdContacts *contacts;
    const WgccdSelftest *report;
    const WgccdImpacts *impacts;
    const WgccdPair pair = {WGCCD_VERTEX_FACE, {3, 0, 1, 2}};
    Watch watch = {0};
    wgccd_set_interrupt(should_stop, &watch);
    FAILS(wgccd_scene_contacts(scene, &step, &contacts), WGCCD_INTERRUPTED, "interrupted");
    FAILS(wgccd_scene_warm_up(scene), WGCCD_INTERRUPTED, "interrupted");
    FAILS(wgccd_engine_test_pairs(engine, &pair, 1, &step, &impacts), WGCCD_INTERRUPTED, "interrupted");
    FAILS(wgccd_engine_selftest(engine, 1, &report), WGCCD_INTERRUPTED, "interrupted");
    CHECK(!contacts && !impacts && !report);

    // It looks before each kernel, so a warm-up is seen to have some.
    watch = (Watch){.stop_at = 1 << 30};
    OK(wgccd_scene_warm_up_for(scene, NULL, 0));
    int with_none = watch.looks;
    OK(wgccd_scene_warm_up_for(scene, &(uint32_t){WGCCD_QUERY_INVERSIONS}, 1));
    CHECK(watch.looks > 2 * with_none);

    watch = (Watch){.stop_at = 1 << 30, .busy = scene, .idle = other};
    CHECK(count_contacts(scene, step) == 1 && watch.looks > 0);
    watch = (Watch){0};
    wgccd_set_interrupt(NULL, NULL);
    CHECK(count_contacts(scene, step) == 1 && watch.looks == 0);
    wgccd_scene_destroy(scene);
    wgccd_scene_destroy(other);
}

static void *elsewhere(void *scene) {
    CHECK(strcmp(wgccd_last_error(), "") == 0);
    CHECK(count_contacts(scene, step_of(VIEW(START), VIEW(END))) == 1);
    BAD(wgccd_list_adapters(NULL), "adapters");
    wgccd_scene_destroy(scene);
    return NULL;
}

static void each_thread_has_its_own_error_and_interrupt(void) {
    pthread_t thread;
    Watch watch = {0};
    BAD(wgccd_scene_warm_up(NULL), "scene");
    wgccd_set_interrupt(should_stop, &watch);
    CHECK(pthread_create(&thread, NULL, elsewhere, falling()) == 0 && pthread_join(thread, NULL) == 0);
    wgccd_set_interrupt(NULL, NULL);
    CHECK(strstr(wgccd_last_error(), "scene") && watch.looks == 0);
}

void test_engine(void) {
    versions();
    adapters();
    budgets_and_work();
    interruption();
    each_thread_has_its_own_error_and_interrupt();
}
