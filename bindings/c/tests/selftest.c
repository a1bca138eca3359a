// The self-test passes, and its report arrives whole.

#undef NDEBUG
#include <assert.h>
#include <stdio.h>

#include <wgccd.h>

int main(void) {
    WgccdEngine *engine;
    const WgccdSelftest *report;
    assert(wgccd_engine_create(NULL, &engine) == WGCCD_OK);
    assert(wgccd_engine_selftest(engine, 1, &report) == WGCCD_OK);
    for (const WgccdSelftestPart *part = report->parts; part < report->parts + report->count; part++) {
        fprintf(stderr, "%s: %zu %ss %s\n", part->name, part->checked, part->unit, part->failure ? part->failure : "");
        assert(*part->name && *part->unit && part->checked > 0 && !part->failure);
    }
    assert(report->passed && report->count > 0);
    wgccd_free(report);
    wgccd_engine_destroy(engine);
    return 0;
}
