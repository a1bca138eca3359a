// The part of the step that can still change the answer.

#include shared/params

fn window_end() -> f32 {
#if PRUNE
    return max(earliest_time(), params.least_window);
#else
    return 1.0;
#end
}
