// Each node's own volume, costs, tag and patch, as the refit left them.

#bind var<storage, read> bounds: array<vec4u>;
