// wgccd: continuous collision detection that never misses. The guide is docs/guide/c.md.
// cbindgen makes this file from bindings/c/src, so edit that.
//
// - A call that can fail returns a WgccdStatus, and wgccd_last_error() then says why. A call that fails
//   changes nothing, and sets the pointer that it would have given you to NULL.
// - What you get through a `T **` is yours. Give an engine or a scene to its `destroy`, and all else to
//   wgccd_free(), which also frees the lists and texts inside. The order does not matter.
// - What you pass in is only read, and only during the call. A pointer may be NULL if its count is 0, or
//   where that is said. Any other NULL is an error.
// - A struct that begins with `size` may gain fields, so get it from its `wgccd_default_` function.
// - Threads may share an engine. A scene serves one query or edit at a time, from any thread.
//
// Licensed under MIT or Apache-2.0, at your option.

#ifndef WGCCD_H
#define WGCCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header.
#define WGCCD_VERSION_MAJOR 0

#define WGCCD_VERSION_MINOR 1

#define WGCCD_VERSION_PATCH 0

// The largest magnitude of a coordinate or a distance.
#define WGCCD_MAX_COORDINATE 1e15

// The most vertices in a scene.
#define WGCCD_MAX_VERTICES 16777216

// The most elements in a scene.
#define WGCCD_MAX_ELEMENTS 16777216

// The most planes in a scene.
#define WGCCD_MAX_PLANES 256

// The `environment` of a body that is in none.
#define WGCCD_NO_ENVIRONMENT 4294967295

// What an adapter is.
enum WgccdAdapterKind
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    WGCCD_ADAPTER_OTHER = 0,
    WGCCD_ADAPTER_DISCRETE = 1,
    WGCCD_ADAPTER_INTEGRATED = 2,
    WGCCD_ADAPTER_VIRTUAL = 3,
    WGCCD_ADAPTER_SOFTWARE = 4,
};
#ifndef __cplusplus
typedef uint32_t WgccdAdapterKind;
#endif // __cplusplus

// The kinds of element. Solids list their corners in VTK's order.
enum WgccdElementKind
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    // A particle: one vertex.
    WGCCD_POINT = 0,
    // A piece of a rod: two vertices.
    WGCCD_SEGMENT = 1,
    // Three corners.
    WGCCD_TRIANGLE = 2,
    // Four corners in order around the rim.
    WGCCD_QUAD = 3,
    // Four corners in any order.
    WGCCD_TETRAHEDRON = 4,
    // The base in order around its rim, then the apex.
    WGCCD_PYRAMID = 5,
    // One triangle, then the corners above it in the same order.
    WGCCD_PRISM = 6,
    // One quad, then the corners above it in the same order.
    WGCCD_HEXAHEDRON = 7,
};
#ifndef __cplusplus
typedef uint32_t WgccdElementKind;
#endif // __cplusplus

// Which two features a pair is made of, and so how to read its four vertices.
enum WgccdPairKind
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    // `{v, a, b, c}`
    WGCCD_VERTEX_FACE = 0,
    // `{a, b, c, d}`, for the edges `a b` and `c d`.
    WGCCD_EDGE_EDGE = 1,
    // `{v, a, b, b}`: a particle or a rod's vertex with a segment, or in two dimensions any vertex and edge.
    WGCCD_VERTEX_EDGE = 2,
    // `{a, b, b, b}`: two particles.
    WGCCD_VERTEX_VERTEX = 3,
    // `{v, v, v, v}`. The second body is the plane. Behind it, the distance is negative.
    WGCCD_VERTEX_PLANE = 4,
};
#ifndef __cplusplus
typedef uint32_t WgccdPairKind;
#endif // __cplusplus

// The questions that a scene answers.
enum WgccdQuery
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    WGCCD_QUERY_CONTACTS = 0,
    WGCCD_QUERY_FIRST_TIME = 1,
    WGCCD_QUERY_SAFE_STEP = 2,
    // In both precisions.
    WGCCD_QUERY_NEAR = 3,
    WGCCD_QUERY_INTERSECTIONS = 4,
    WGCCD_QUERY_INVERSIONS = 5,
    // A safe step without vertex fractions.
    WGCCD_QUERY_SAFE_FRACTION = 6,
};
#ifndef __cplusplus
typedef uint32_t WgccdQuery;
#endif // __cplusplus

// The type of a coordinate. The promise holds for the values exactly as given.
enum WgccdScalar
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    // `float`
    WGCCD_F32 = 1,
    // `double`
    WGCCD_F64 = 2,
};
#ifndef __cplusplus
typedef uint32_t WgccdScalar;
#endif // __cplusplus

// How a call ended. Later versions may add more, so treat any but `WGCCD_OK` as a failure.
enum WgccdStatus
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    // It did what was asked.
    WGCCD_OK = 0,
    // An argument is NULL, has the wrong length or an unknown value, or does not fit the scene.
    WGCCD_BAD_ARGUMENT = 1,
    // The body or element was removed, or never was one.
    WGCCD_STALE_HANDLE = 2,
    // Another call is using the scene, or this call does not fit whether a batch of edits is open.
    WGCCD_BAD_STATE = 3,
    // The input, or its answer, is past a limit.
    WGCCD_PAST_LIMIT = 4,
    // The function given to `wgccd_set_interrupt` ended the call. The scene stays usable.
    WGCCD_INTERRUPTED = 5,
    // The machine has no adapter that runs compute shaders.
    WGCCD_NO_ADAPTER = 6,
    // The device cannot be used, or refused a command.
    WGCCD_DEVICE_FAILED = 7,
    // The device was lost or stopped the work. Make a new engine and new scenes.
    WGCCD_DEVICE_LOST = 8,
    // The device could not allocate a buffer.
    WGCCD_OUT_OF_MEMORY = 9,
    // A bug in wgccd or in the driver. A scene that it struck can only be destroyed.
    WGCCD_INTERNAL_ERROR = 10,
};
#ifndef __cplusplus
typedef uint32_t WgccdStatus;
#endif // __cplusplus

// Whether to use a technique.
enum WgccdSwitch
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    // The engine chooses, from the input and from work counts.
    WGCCD_SWITCH_AUTO = 0,
    WGCCD_SWITCH_ON = 1,
    WGCCD_SWITCH_OFF = 2,
};
#ifndef __cplusplus
typedef uint32_t WgccdSwitch;
#endif // __cplusplus

// The bounding volume of the tree's nodes.
enum WgccdVolume
#ifdef __cplusplus
  : uint32_t
#endif // __cplusplus
 {
    WGCCD_VOLUME_AUTO = 0,
    WGCCD_VOLUME_BOXES = 1,
    WGCCD_VOLUME_DOP16 = 2,
};
#ifndef __cplusplus
typedef uint32_t WgccdVolume;
#endif // __cplusplus

// A device, with the kernels compiled for it. One serves any number of scenes.
typedef struct WgccdEngine WgccdEngine;

// Bodies over one array of vertices, which you number and move.
typedef struct WgccdScene WgccdScene;

// A GPU, or a software driver that stands in for one.
typedef struct {
    const char *name;
    // Such as "vulkan", "metal", "dx12" or "gl".
    const char *backend;
    // Its name and version.
    const char *driver;
    WgccdAdapterKind kind;
} WgccdAdapter;

// A list of adapters.
typedef struct {
    const WgccdAdapter *adapters;
    size_t count;
} WgccdAdapters;

// How to open an engine. Get one from `wgccd_default_engine_options()`.
typedef struct {
    // Leave it as it is.
    size_t size;
    // A place in the list of `wgccd_list_adapters`. The default, -1, takes the first that works.
    int64_t adapter;
} WgccdEngineOptions;

// Returns true to end the call. It must not throw or jump out.
typedef bool (*WgccdShouldStop)(void *context);

// One kind of case in a self-test.
typedef struct {
    // Such as "random pairs".
    const char *name;
    // What it counts: "pair" or "contact".
    const char *unit;
    // How many were checked, if it passed.
    size_t checked;
    // The first wrong answer or failure of the device, in words. NULL if it passed.
    const char *failure;
} WgccdSelftestPart;

// What a self-test found.
typedef struct {
    // Whether every answer kept the promise.
    bool passed;
    const WgccdSelftestPart *parts;
    size_t count;
} WgccdSelftest;

// What a body collides with, and at what distance. By default, with everything, on touching.
// Get one from `wgccd_default_body_options()`.
typedef struct {
    // Leave it as it is.
    size_t size;
    // How far the body reaches beyond its features. A pair's separation is the step's plus the thickness
    // of each side. Intersections ignore it.
    double thickness;
    // Whether pairs within the body count. They do by default.
    bool self_collision;
    // Leaves out pairs within the body, and with other fixed bodies. It may still move.
    bool fixed;
    // Of the body's solids, only the faces that belong to just one take part.
    bool boundary_only;
    // Two different bodies collide only if each has a bit of its `groups` in the other's `mask`.
    uint32_t groups;
    // Both have all bits set by default.
    uint32_t mask;
    // Bodies in different environments never collide. The default, `WGCCD_NO_ENVIRONMENT`, collides with all.
    uint32_t environment;
    // Leaves out a pair if a vertex of one feature is within this many rings of a vertex of the other.
    uint32_t skip_rings;
    // Leaves out the body's own pairs that are within this distance at rest. The default, -1, leaves
    // out none.
    double skip_within;
} WgccdBodyOptions;

// A view of your elements of one kind. The vertex at corner `k` of element `e` is
// `e * element_stride + k * corner_stride` bytes after `data`.
typedef struct {
    // The first vertex number of the first element.
    const void *data;
    // The number of elements.
    size_t count;
    // A `WgccdElementKind`.
    uint32_t kind;
    // The bytes of a vertex number: 2, 4 or 8. It is read as unsigned, so `int` serves too.
    uint32_t index_size;
    // In bytes. 0 means that each element follows the one before.
    size_t element_stride;
    // In bytes. 0 means that each corner follows the one before.
    size_t corner_stride;
} WgccdElements;

// A view of your positions. Coordinate `k` of vertex `v` is `v * vertex_stride + k * coordinate_stride`
// bytes after `data`, which need not be aligned.
typedef struct {
    // The first coordinate of the first vertex.
    const void *data;
    // The number of vertices.
    size_t count;
    // A `WgccdScalar`.
    uint32_t scalar;
    // 2 or 3.
    uint32_t dimensions;
    // In bytes. 0 means that each vertex follows the one before.
    size_t vertex_stride;
    // In bytes. 0 means that each coordinate follows the one before.
    size_t coordinate_stride;
} WgccdPositions;

// A body of a scene. It stays valid until that body is removed or merged into another, and means nothing to
// another scene. One that is all zero is never valid.
typedef struct {
    // Numbers count up from 0, and freed ones are reused.
    uint32_t index;
    // Tells it from others that have had this index.
    uint32_t generation;
} WgccdBodyId;

// How far a plane moves along its normal during a step.
typedef struct {
    WgccdBodyId plane;
    double distance;
} WgccdPlaneMove;

// A body that turns at a steady rate during a step. With `R(t)` for the rotation by `t * rotation` about
// `centre`, a vertex of the body is at `R(t) start + t (end - R(1) start)`. So the step's `end` is where the
// body really ends, with its turn made.
typedef struct {
    WgccdBodyId body;
    // A point on its axis at time 0.
    double centre[3];
    // The axis times the angle in radians, by the right-hand rule. In two dimensions it is `{0, 0, angle}`.
    double rotation[3];
} WgccdTurn;

// Every vertex moving from `start` at time 0 to `end` at time 1: on a straight line, unless its body turns.
// Get one from `wgccd_default_step()`, and set those two.
typedef struct {
    // Leave it as it is.
    size_t size;
    // It may lack the last vertices if they are new in this step. Each then starts from its velocity, or
    // failing that where the vertex that it was split from does.
    WgccdPositions start;
    // One position for each vertex of the scene, with the `scalar` of `start`.
    WgccdPositions end;
    // The distance at which a pair is in contact. 0 by default.
    double separation;
    // Tests again, in f64 on the host, each pair that f32 could not clear. The tolerance falls from 1e-5 to
    // 1e-13 of a pair's size.
    bool precise;
    // As `precise`, and settles in exact arithmetic what f64 cannot. A pair is then reported if and only if
    // it comes into contact.
    bool exact;
    // Whether a safe step gives each vertex a fraction of its own, as it does by default. A step that is not
    // clear needs a second search for those.
    bool vertex_fractions;
    // Lets a pair that starts inside its separation go on, as long as it comes no closer.
    bool no_closer;
    // None by default. With one for each vertex, those that `start` lacks start at
    // `end - duration * velocity`.
    WgccdPositions velocities;
    double duration;
    // The planes that move, from where the scene has them. Afterwards, `wgccd_scene_set_plane` keeps
    // them there.
    const WgccdPlaneMove *plane_moves;
    size_t plane_move_count;
    // The bodies that move on arcs. A step with any cannot be exact.
    const WgccdTurn *turns;
    size_t turn_count;
} WgccdStep;

// An element of a scene. It stays valid until that element is removed, and means nothing to another scene.
// One that is all zero is never valid.
typedef struct {
    // Elements added before the first query, with none removed, are numbered in order from 0.
    uint32_t index;
    // Tells it from others that have had this index.
    uint32_t generation;
} WgccdElementId;

// What splitting a body made.
typedef struct {
    // The new body.
    WgccdBodyId body;
    // The vertices that were split.
    const uint32_t *vertices;
    // The copy of each, which the new body has.
    const uint32_t *copies;
    size_t count;
} WgccdSplit;

// A list of elements.
typedef struct {
    const WgccdElementId *ids;
    size_t count;
} WgccdElementIds;

// The surface of an endless obstacle, which fills all that lies behind it. In two dimensions it is a line,
// and the last coordinates are 0.
typedef struct {
    // A point on it.
    double origin[3];
    // Toward the free side, with any length but 0.
    double normal[3];
} WgccdPlane;

// A pair of features that comes within its separation.
typedef struct {
    WgccdPairKind kind;
    // 1 if the test ran out of iterations. The pair may then never touch; treat it as a contact.
    uint32_t unresolved;
    // Ascending within each feature. Of two like features, the lower comes first.
    uint32_t vertices[4];
    // The body of each feature.
    WgccdBodyId bodies[2];
    // No later than the pair's first contact, and below 1.
    double time;
    // Barycentric coordinates of the nearest points at `time`, one for each of `vertices`.
    float weights[4];
    // Unit, from the second feature toward the first. In two dimensions the last coordinate is 0.
    float normal[3];
    // Between the features at `time`, with no thickness taken off.
    float distance;
} WgccdContact;

// Each pair once, sorted by kind and then by vertices.
typedef struct {
    const WgccdContact *pairs;
    size_t count;
} WgccdContacts;

// The first time of contact in a step.
typedef struct {
    // Nothing touches before this time. It is infinite for a clear step.
    double time;
    // The pair that has this time. NULL for a clear step.
    const WgccdContact *limit;
} WgccdFirstTime;

// How much of a step may be taken, as `start + fraction * (end - start)` in the precision of the positions.
// With turns, go to `wgccd_scene_pose_at(scene, step, fraction)` instead.
typedef struct {
    // All vertices may take this fraction together, or any smaller one.
    float fraction;
    // Or each vertex may take its own. NULL if the step does without them.
    const float *vertex_fractions;
    size_t count;
    // The pair that sets `fraction`. NULL for a clear step.
    const WgccdContact *limit;
} WgccdSafeStep;

// A pair that is within a distance, measured in f64. The fields mean what those of `WgccdContact` do.
typedef struct {
    WgccdPairKind kind;
    uint32_t unresolved;
    uint32_t vertices[4];
    WgccdBodyId bodies[2];
    double weights[4];
    double normal[3];
    double distance;
} WgccdNearPair;

// Each pair once, sorted by kind and then by vertices.
typedef struct {
    const WgccdNearPair *pairs;
    size_t count;
} WgccdNearPairs;

// A solid that goes flat or turns inside out.
typedef struct {
    WgccdElementId element;
    // No later than the first time at which one of its corners is flat.
    double time;
    // 1 if the search gave up. The solid is sound before `time`, and may stay so.
    uint32_t unresolved;
    // Always 0.
    uint32_t padding;
} WgccdInversion;

// Sorted by element.
typedef struct {
    const WgccdInversion *solids;
    size_t count;
} WgccdInversions;

// Two features of your own choice.
typedef struct {
    // A `WgccdPairKind`.
    uint32_t kind;
    // The places that a kind repeats are ignored.
    uint32_t vertices[4];
} WgccdPair;

// When and where a `WgccdPair` meets. The fields mean what those of `WgccdContact` do.
typedef struct {
    // 0 if the pair is clear. Its time is then infinite, and all else is 0.
    uint32_t hit;
    uint32_t unresolved;
    double time;
    float weights[4];
    float normal[3];
    float distance;
} WgccdImpact;

// One for each pair that was given, in order.
typedef struct {
    const WgccdImpact *impacts;
    size_t count;
} WgccdImpacts;

// An edge that crosses or touches a face with which it shares no vertex.
typedef struct {
    uint32_t edge[2];
    uint32_t face[3];
    // The edge's body, then the face's.
    WgccdBodyId bodies[2];
    // The share of the edge, from its first vertex, that is clear of the face.
    float along;
} WgccdCrossing;

// Two segments that cross or touch and share no vertex. In two dimensions they are any two edges.
typedef struct {
    uint32_t segments[2][2];
    WgccdBodyId bodies[2];
    // The share of the first segment, from its first vertex, that is clear of the second.
    float along;
} WgccdRodCrossing;

// Two faces, or two segments, that share a vertex and also meet elsewhere.
typedef struct {
    // 3 for faces, or 2 for segments.
    uint32_t corner_count;
    // The vertices of each. A segment repeats its last.
    uint32_t features[2][3];
    WgccdBodyId body;
} WgccdOverlap;

// A vertex inside, or on, a solid of another body.
typedef struct {
    uint32_t vertex;
    WgccdElementId element;
    // The vertex's body, then the solid's.
    WgccdBodyId bodies[2];
} WgccdEnclosed;

// A vertex on a plane, or behind it.
typedef struct {
    uint32_t vertex;
    // The vertex's body, then the plane's.
    WgccdBodyId bodies[2];
} WgccdBehindPlane;

// Where a pose is already tangled. Each list is sorted by its vertices.
typedef struct {
    // The entries of all the lists together, so 0 for a pose that is untangled.
    size_t count;
    const WgccdCrossing *crossings;
    size_t crossing_count;
    const WgccdRodCrossing *rod_crossings;
    size_t rod_crossing_count;
    const WgccdOverlap *overlaps;
    size_t overlap_count;
    const WgccdEnclosed *enclosed;
    size_t enclosed_count;
    const WgccdBehindPlane *behind_planes;
    size_t behind_plane_count;
    // The library's own form of the lists, which is what it reads when you pass them back.
    const void *internal;
} WgccdIntersections;

// A list of bodies.
typedef struct {
    const WgccdBodyId *ids;
    size_t count;
} WgccdBodyIds;

// What an element is.
typedef struct {
    WgccdBodyId body;
    WgccdElementKind kind;
    uint32_t corner_count;
    // Those past `corner_count` are 0.
    uint32_t vertices[8];
} WgccdElement;

// Two elements, the lower first.
typedef struct {
    WgccdElementId first;
    WgccdElementId second;
} WgccdElementPair;

// Each two elements once, sorted.
typedef struct {
    const WgccdElementPair *pairs;
    size_t count;
} WgccdElementPairs;

// The memory that a scene's queries may use. Get one from `wgccd_default_budget()`.
typedef struct {
    // Leave it as it is.
    size_t size;
    // The GPU memory for candidate pairs and results, 512 MiB by default. A query that needs more runs in
    // batches and gives the same answer.
    uint64_t bytes;
    // The longest list that a query returns, 8,388,608 by default. A longer one is `WGCCD_PAST_LIMIT`.
    uint64_t results;
} WgccdBudget;

// Switches for measuring the engine, which applications do not need. None changes a contact or its time.
// Get one from `wgccd_default_tuning()`. The Rust type `Tuning` says what each does.
typedef struct {
    // Leave it as it is.
    size_t size;
    // This and the next three are each a `WgccdSwitch`.
    uint32_t cones;
    uint32_t front;
    uint32_t orphan_sets;
    uint32_t moving_volumes;
    // A `WgccdVolume`.
    uint32_t volume;
    // Holds every queue and list to this many entries. The default, 0, does not.
    uint32_t capacity;
    bool representatives;
    bool separating_axes;
    bool edge_axes;
    bool pair_normals;
    bool circles;
    bool segments;
    bool restructure;
    // Times each stage for `wgccd_scene_work`, where the device has timestamp queries.
    bool timestamps;
} WgccdTuning;

// The time of one stage on the device.
typedef struct {
    const char *name;
    double milliseconds;
} WgccdStage;

// What a query did. The counts describe the kernels of the day, and change between releases.
typedef struct {
    // Tests between the volumes of two nodes.
    uint64_t node_tests;
    // Tests between the volumes of two elements.
    uint64_t element_tests;
    // Patches whose inner pairs were skipped.
    uint64_t patches_culled;
    // Pairs of features that are kept for the next query.
    uint64_t front_size;
    // Pairs of leaves whose elements were tested.
    uint64_t leaf_pairs;
    // Pairs of elements whose volumes meet.
    uint64_t element_pairs;
    // Pairs of features given to the elementary test.
    uint64_t feature_pairs;
    // Iterations of the elementary test.
    uint64_t iterations;
    // Elements whose subtrees were rebuilt.
    uint64_t restructured;
    uint64_t dispatches;
    uint64_t submissions;
    uint64_t bytes_uploaded;
    uint64_t bytes_read;
    // Bytes that the scene holds on the device.
    uint64_t gpu_bytes;
    // Bytes that the scene holds on the host.
    uint64_t host_bytes;
    // Empty without the tuning's `timestamps`.
    const WgccdStage *stages;
    size_t stage_count;
} WgccdWork;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, such as "0.1.0". Do not free it.
const char *wgccd_version(void);

// Frees an answer, with all that it points to. NULL does nothing.
void wgccd_free(const void *answer);

// Why this thread's last failed call failed, in UTF-8, or "" if none has. The text is for people, and its
// wording may change. It lasts until the thread's next failure. Do not free it.
const char *wgccd_last_error(void);

// Lists the adapters that run compute shaders: real GPUs first, then software ones. The environment
// variables `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` narrow and order them.
WgccdStatus wgccd_list_adapters(const WgccdAdapters **adapters);

// Fills `size` bytes with the defaults. From C, use `wgccd_default_engine_options()`.
void wgccd_init_engine_options(WgccdEngineOptions *options, size_t size);

// Opens a device. `options` may be NULL for the defaults.
WgccdStatus wgccd_engine_create(const WgccdEngineOptions *options, WgccdEngine **engine);

// Frees an engine. Its scenes go on working, and the device closes with the last. NULL does nothing.
void wgccd_engine_destroy(WgccdEngine *engine);

// The adapter that an engine works on.
WgccdStatus wgccd_engine_adapter(const WgccdEngine *engine, const WgccdAdapter **adapter);

// From now on, this thread's queries, warm-ups and self-tests end with `WGCCD_INTERRUPTED` once
// `should_stop(context)` has returned true. NULL undoes it. `context` must last until then.
//
// It is called on this thread, and often. To stop from another thread, let it read an atomic flag.
// Work that is already on the device runs to its end. No answer is ever partial.
void wgccd_set_interrupt(WgccdShouldStop should_stop, void *context);

// Checks the promise on the engine's adapter, against exact arithmetic. It takes some seconds. The seed
// picks the random cases. `WGCCD_OK` only says that it ran, so look at `passed`.
WgccdStatus wgccd_engine_selftest(const WgccdEngine *engine, uint64_t seed, const WgccdSelftest **report);

// Fills `size` bytes with the defaults. From C, use `wgccd_default_body_options()`.
void wgccd_init_body_options(WgccdBodyOptions *options, size_t size);

// A view of `count` elements of this `WgccdElementKind` that lie one after another.
WgccdElements wgccd_elements(uint32_t kind, const uint32_t *vertices, size_t count);

// A view of `count` vertices that lie one after another. Set its strides for any other layout.
WgccdPositions wgccd_positions_f32(const float *data, size_t count, uint32_t dimensions);

// As `wgccd_positions_f32`, for `double`.
WgccdPositions wgccd_positions_f64(const double *data, size_t count, uint32_t dimensions);

// Makes a scene of these vertices, with no bodies yet. The positions are those at rest, and guide the first
// search. Their dimensions are the scene's. A vertex takes part once an element names it.
WgccdStatus wgccd_scene_create(const WgccdEngine *engine,
                               const WgccdPositions *positions,
                               WgccdScene **scene);

// Frees a scene that no call is using. Its answers stay yours. NULL does nothing.
void wgccd_scene_destroy(WgccdScene *scene);

// Opens a batch of edits. Until it is committed or rolled back, the scene can be changed and looked up, but
// not queried. An edit that fails leaves the batch open, with the earlier ones in it. Outside a batch, each
// edit is kept at once.
WgccdStatus wgccd_scene_begin_edit(WgccdScene *scene);

// Keeps the open batch.
WgccdStatus wgccd_scene_commit_edit(WgccdScene *scene);

// Undoes the open batch. The handles that it gave out become stale.
WgccdStatus wgccd_scene_roll_back_edit(WgccdScene *scene);

// Fills `size` bytes with the defaults. From C, use `wgccd_default_step()`.
void wgccd_init_step(WgccdStep *step, size_t size);

// Adds a body with the elements of `view_count` views, one for each kind that it has. None may name a vertex
// of another body. `options` may be NULL for the defaults, and `body` if you do not need it.
WgccdStatus wgccd_scene_add_body(WgccdScene *scene,
                                 const WgccdElements *views,
                                 size_t view_count,
                                 const WgccdBodyOptions *options,
                                 WgccdBodyId *body);

// Removes a body and its elements, or a plane.
WgccdStatus wgccd_scene_remove_body(WgccdScene *scene, WgccdBodyId body);

// Replaces a body's options. `options` may be NULL for the defaults.
WgccdStatus wgccd_scene_set_options(WgccdScene *scene, WgccdBodyId body, const WgccdBodyOptions *options);

// Says that a body has jumped elsewhere, which keeps the search quick. Ordinary motion needs no edit.
WgccdStatus wgccd_scene_move_body(WgccdScene *scene, WgccdBodyId body);

// Moves elements of one body into a new body with the same options. Each vertex that they share with the
// rest is split. The copies take the unused numbers in `spare`, and then those past the last vertex.
WgccdStatus wgccd_scene_split_body(WgccdScene *scene,
                                   WgccdBodyId body,
                                   const WgccdElementId *elements,
                                   size_t count,
                                   const uint32_t *spare,
                                   size_t spare_count,
                                   const WgccdSplit **split);

// Moves every element of `other` into `body`, and removes `other`.
WgccdStatus wgccd_scene_merge_bodies(WgccdScene *scene, WgccdBodyId body, WgccdBodyId other);

// Adds the elements of `view_count` views to a body. `added` may be NULL if you do not need their handles.
WgccdStatus wgccd_scene_add_elements(WgccdScene *scene,
                                     WgccdBodyId body,
                                     const WgccdElements *views,
                                     size_t view_count,
                                     const WgccdElementIds **added);

// Removes elements. Their vertices keep their numbers.
WgccdStatus wgccd_scene_remove_elements(WgccdScene *scene, const WgccdElementId *elements, size_t count);

// Says where the vertices from `first` on are, and adds those that are past the last. A vertex that no
// element names starts a new life, and rests there.
WgccdStatus wgccd_scene_place_vertices(WgccdScene *scene, uint32_t first, const WgccdPositions *positions);

// Says where the vertices from `first` on are at rest, for the option `skip_within`.
WgccdStatus wgccd_scene_place_at_rest(WgccdScene *scene, uint32_t first, const WgccdPositions *positions);

// Tears the mesh at a vertex: `elements` name `copy` in its place. `copy` is a vertex that no element names,
// or the first past the last. The two start out touching; see `wgccd_scene_ignore_lips`.
WgccdStatus wgccd_scene_split_vertex(WgccdScene *scene,
                                     uint32_t vertex,
                                     uint32_t copy,
                                     const WgccdElementId *elements,
                                     size_t count);

// Makes every element that names `other` name `vertex`. They must be of one body.
WgccdStatus wgccd_scene_weld_vertices(WgccdScene *scene, uint32_t vertex, uint32_t other);

// Treats two vertices as the lips of a fresh tear: pairs with one on each side are left out until they are
// released.
WgccdStatus wgccd_scene_ignore_lips(WgccdScene *scene, uint32_t vertex, uint32_t other);

// Lets the pairs between two lips count again.
WgccdStatus wgccd_scene_release_lips(WgccdScene *scene, uint32_t vertex, uint32_t other);

// Releases the lips that are more than `distance` apart in this pose. `still_ignored`, which may be NULL,
// gets the number of pairs that are left. It cannot be part of a batch.
WgccdStatus wgccd_scene_release_parted(WgccdScene *scene,
                                       const WgccdPositions *positions,
                                       double distance,
                                       size_t *still_ignored);

// Adds a body that is a plane. `options` may be NULL for the defaults, and `body` if you do not need it.
WgccdStatus wgccd_scene_add_plane(WgccdScene *scene,
                                  const WgccdPlane *plane,
                                  const WgccdBodyOptions *options,
                                  WgccdBodyId *body);

// Puts a plane elsewhere for the queries to come. It costs nothing, and cannot be part of a batch of edits.
WgccdStatus wgccd_scene_set_plane(WgccdScene *scene, WgccdBodyId body, const WgccdPlane *plane);

// Where a plane is. For a body that is none, it returns `WGCCD_BAD_ARGUMENT`.
WgccdStatus wgccd_scene_plane(const WgccdScene *scene, WgccdBodyId body, WgccdPlane *plane);

// Lists every pair that comes within its separation during the step.
WgccdStatus wgccd_scene_contacts(WgccdScene *scene, const WgccdStep *step, const WgccdContacts **contacts);

// Finds the earliest time among the contacts, with less work than listing them.
WgccdStatus wgccd_scene_first_time(WgccdScene *scene, const WgccdStep *step, const WgccdFirstTime **first);

// Finds how much of the step keeps every pair beyond its separation, rounding included: nine tenths of the
// way to the first contact, or all of a clear step.
WgccdStatus wgccd_scene_safe_step(WgccdScene *scene, const WgccdStep *step, const WgccdSafeStep **safe);

// Lists every pair within `distance`, plus its bodies' thickness, in one pose. Their times are 0, and their
// distances are computed in f32.
WgccdStatus wgccd_scene_near(WgccdScene *scene,
                             const WgccdPositions *positions,
                             double distance,
                             const WgccdContacts **pairs);

// As `wgccd_scene_near`, for a solver that needs small distances. The pairs are exactly those within
// `distance`, and each distance has seven digits, however small it is.
WgccdStatus wgccd_scene_near_precise(WgccdScene *scene,
                                     const WgccdPositions *positions,
                                     double distance,
                                     const WgccdNearPairs **pairs);

// Lists the solids that go flat or turn inside out during the step. Its separation plays no part.
WgccdStatus wgccd_scene_inversions(WgccdScene *scene,
                                   const WgccdStep *step,
                                   const WgccdInversions **inversions);

// Builds the scene's search tree for this step now. Queries do what they need of this on their own. Call it
// to take set-up out of the first one, or after a jump.
WgccdStatus wgccd_scene_rebuild(WgccdScene *scene, const WgccdStep *step);

// Tests your own pairs, with no scene and no filters. Their vertices are places in the step's positions.
WgccdStatus wgccd_engine_test_pairs(const WgccdEngine *engine,
                                    const WgccdPair *pairs,
                                    size_t count,
                                    const WgccdStep *step,
                                    const WgccdImpacts **impacts);

// Where the whole turn takes these points, packed and with their `scalar` and `dimensions`. For a rigid body,
// that plus its shift is the end of the step.
WgccdStatus wgccd_turn_apply(const WgccdTurn *turn,
                             const WgccdPositions *positions,
                             const WgccdPositions **turned);

// Where every vertex is at some time from 0 to 1 of a step, packed and with the step's `scalar`. With turns,
// this is how to take a safe step.
WgccdStatus wgccd_scene_pose_at(const WgccdScene *scene,
                                const WgccdStep *step,
                                double time,
                                const WgccdPositions **positions);

// Lists all that is crossed, overlaps, is enclosed or is behind a plane in one pose. The lists are exact.
WgccdStatus wgccd_scene_intersections(WgccdScene *scene,
                                      const WgccdPositions *positions,
                                      const WgccdIntersections **found);

// Lets these tangles come apart, in place of any that were excused before. Call it at each step with the
// intersections of the start pose. Pairs within `rings` of a tangle are left out, and 1 is the usual choice.
// With NULL for `found`, none is excused.
WgccdStatus wgccd_scene_excuse(WgccdScene *scene, const WgccdIntersections *found, uint32_t rings);

// The number of vertices, which is the length of a pose.
WgccdStatus wgccd_scene_vertex_count(const WgccdScene *scene, size_t *count);

// 2 or 3.
WgccdStatus wgccd_scene_dimensions(const WgccdScene *scene, uint32_t *dimensions);

// Lists the bodies, planes included, by index.
WgccdStatus wgccd_scene_bodies(const WgccdScene *scene, const WgccdBodyIds **bodies);

// The body that has this index now. If none has, it returns `WGCCD_STALE_HANDLE`.
WgccdStatus wgccd_scene_body_at(const WgccdScene *scene, uint32_t index, WgccdBodyId *body);

// Writes a body's options into a struct from `wgccd_default_body_options()`.
WgccdStatus wgccd_scene_options(const WgccdScene *scene, WgccdBodyId body, WgccdBodyOptions *options);

// Lists a body's elements, by index.
WgccdStatus wgccd_scene_elements(const WgccdScene *scene, WgccdBodyId body, const WgccdElementIds **elements);

// The element that has this index now. If none has, it returns `WGCCD_STALE_HANDLE`.
WgccdStatus wgccd_scene_element_at(const WgccdScene *scene, uint32_t index, WgccdElementId *element);

// An element's body and vertices.
WgccdStatus wgccd_scene_element(const WgccdScene *scene, WgccdElementId id, WgccdElement *element);

// Lists the elements that have a vertex, an edge or a face, which is given as 1, 2 or 3 vertices.
WgccdStatus wgccd_scene_elements_with(const WgccdScene *scene,
                                      const uint32_t *vertices,
                                      size_t count,
                                      const WgccdElementIds **elements);

// Lists every two elements of which one has the first feature of a pair, and the other has the second. With
// the kinds and vertices of contacts, these are the elements that touch.
WgccdStatus wgccd_scene_element_pairs(const WgccdScene *scene,
                                      const WgccdPair *pairs,
                                      size_t count,
                                      const WgccdElementPairs **elements);

// Lists the elements that intersect each other in an answer of `wgccd_scene_intersections`.
WgccdStatus wgccd_scene_intersecting_elements(const WgccdScene *scene,
                                              const WgccdIntersections *found,
                                              const WgccdElementPairs **elements);

// Fills `size` bytes with the defaults. From C, use `wgccd_default_budget()`.
void wgccd_init_budget(WgccdBudget *budget, size_t size);

// Limits the memory that queries use. `budget` may be NULL for the defaults.
WgccdStatus wgccd_scene_set_budget(WgccdScene *scene, const WgccdBudget *budget);

// Fills `size` bytes with the defaults. From C, use `wgccd_default_tuning()`.
void wgccd_init_tuning(WgccdTuning *tuning, size_t size);

// Switches techniques on and off. `tuning` may be NULL for the defaults.
WgccdStatus wgccd_scene_set_tuning(WgccdScene *scene, const WgccdTuning *tuning);

// Compiles every kernel that a query of this scene can need, so that none is compiled in the middle of a run.
// Call it once the bodies are there, and again after adding a new kind of element, filter, plane or excuse.
WgccdStatus wgccd_scene_warm_up(WgccdScene *scene);

// As `wgccd_scene_warm_up`, for these queries alone. Each is a `WgccdQuery`.
WgccdStatus wgccd_scene_warm_up_for(WgccdScene *scene, const uint32_t *queries, size_t count);

// What the scene's last query did.
WgccdStatus wgccd_scene_work(const WgccdScene *scene, const WgccdWork **work);

#ifdef __cplusplus
} // extern "C"
#endif // __cplusplus

// The defaults. These are compiled into your program, so that `size` is that of the struct which it knows.

static inline WgccdEngineOptions wgccd_default_engine_options(void) {
    WgccdEngineOptions options;
    wgccd_init_engine_options(&options, sizeof options);
    return options;
}

static inline WgccdBodyOptions wgccd_default_body_options(void) {
    WgccdBodyOptions options;
    wgccd_init_body_options(&options, sizeof options);
    return options;
}

static inline WgccdStep wgccd_default_step(void) {
    WgccdStep step;
    wgccd_init_step(&step, sizeof step);
    return step;
}

static inline WgccdBudget wgccd_default_budget(void) {
    WgccdBudget budget;
    wgccd_init_budget(&budget, sizeof budget);
    return budget;
}

static inline WgccdTuning wgccd_default_tuning(void) {
    WgccdTuning tuning;
    wgccd_init_tuning(&tuning, sizeof tuning);
    return tuning;
}

#endif // WGCCD_H
