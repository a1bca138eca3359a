// Ends a submission that publishes no summary, so that the host can tell its counters from earlier ones.

#include shared/params

@compute @workgroup_size(1)
fn main() {
    atomicStore(&counters[ECHO], params.ticket);
}
