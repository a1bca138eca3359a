// For kernels that run as one workgroup, so that barriers can take the place of dispatches.

#include shared/team

// On a software adapter an idle lane costs as much as a busy one.
const LANES = select(256u, 32u, IMAGES);
