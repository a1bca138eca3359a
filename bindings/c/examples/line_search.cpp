// The line search of an IPC solver, on Eigen's matrices. A slanted sheet is pulled down through a tetrahedron,
// and a barrier holds it off. Given the name of a file, it also writes there the contacts of the unhindered step.

#include <cmath>
#include <cstdio>
#include <fstream>
#include <memory>
#include <stdexcept>

#include <Eigen/Core>
#include <wgccd.h>

using Eigen::MatrixXd, Eigen::MatrixXi;

namespace {

constexpr int SIDE = 9, SHEET = SIDE * SIDE, ITERATIONS = 8;
// The barrier acts between pairs that are closer than its reach.
constexpr double REACH = 0.02, STIFFNESS = 100;

void check(WgccdStatus status) {
    if (status != WGCCD_OK) throw std::runtime_error(wgccd_last_error());
}

struct Free {
    void operator()(WgccdEngine *engine) const { wgccd_engine_destroy(engine); }
    void operator()(WgccdScene *scene) const { wgccd_scene_destroy(scene); }
    void operator()(const void *answer) const { wgccd_free(answer); }
};

// Calls a function whose last argument gives a T, and owns that.
template <class T, class Function, class... Arguments>
std::unique_ptr<T, Free> call(Function function, Arguments... arguments) {
    T *given;
    check(function(arguments..., &given));
    return std::unique_ptr<T, Free>(given);
}

// One vertex in each row. The view lasts as long as the matrix does.
WgccdPositions view(const MatrixXd &x) {
    WgccdPositions positions = wgccd_positions_f64(x.data(), size_t(x.rows()), uint32_t(x.cols()));
    positions.vertex_stride = size_t(x.rowStride()) * sizeof(double);
    positions.coordinate_stride = size_t(x.colStride()) * sizeof(double);
    return positions;
}

WgccdElements view(WgccdElementKind kind, const MatrixXi &corners) {
    size_t down = size_t(corners.rowStride()) * sizeof(int), across = size_t(corners.colStride()) * sizeof(int);
    return {corners.data(), size_t(corners.rows()), kind, sizeof(int), down, across};
}

WgccdStep precise_step(const MatrixXd &start, const MatrixXd &end) {
    WgccdStep step = wgccd_default_step();
    step.start = view(start);
    step.end = view(end);
    step.precise = true;
    step.vertex_fractions = false;
    return step;
}

struct State {
    MatrixXd x;
    double energy;
    // The gradient, over an estimate of the Hessian's diagonal. A real solver would take Newton's direction.
    MatrixXd descent;
};

// The energy is half the squared way to the goal, and a barrier on each pair that is near.
State evaluate(WgccdScene *scene, const MatrixXd &x, const MatrixXd &goal) {
    MatrixXd gradient = x - goal, diagonal = MatrixXd::Ones(x.rows(), 3);
    double energy = gradient.squaredNorm() / 2;
    WgccdPositions pose = view(x);
    auto nearby = call<const WgccdNearPairs>(wgccd_scene_near_precise, scene, &pose, REACH);
    for (size_t i = 0; i < nearby->count; i++) {
        const WgccdNearPair &pair = nearby->pairs[i];
        double d = pair.distance, inside = REACH - d, log = std::log(REACH / d);
        double slope = -STIFFNESS * inside * (2 * log + inside / d);
        double curvature = STIFFNESS * (2 * log + inside / d * (4 + inside / d));
        energy += STIFFNESS * inside * inside * log;
        // The normal points toward the first feature, which is an edge or a vertex.
        int in_first = pair.kind == WGCCD_EDGE_EDGE ? 2 : 1;
        for (int corner = 0; corner < 4; corner++) {
            double weight = corner < in_first ? pair.weights[corner] : -pair.weights[corner];
            for (int k = 0; k < 3; k++) {
                gradient(pair.vertices[corner], k) += slope * weight * pair.normal[k];
                diagonal(pair.vertices[corner], k) += curvature * std::abs(weight * pair.normal[k]);
            }
        }
    }
    MatrixXd descent = -gradient.cwiseQuotient(diagonal);
    descent.bottomRows(x.rows() - SHEET).setZero();
    return {x, energy, descent};
}

State line_search(WgccdScene *scene, const State &from, const MatrixXd &goal) {
    MatrixXd end = from.x + from.descent;
    WgccdStep step = precise_step(from.x, end);
    // Every pose up to this fraction is free of contact, so backtracking needs no further check.
    double fraction = call<const WgccdSafeStep>(wgccd_scene_safe_step, scene, &step)->fraction;
    for (; fraction > 1e-12; fraction /= 2) {
        State trial = evaluate(scene, from.x + fraction * (end - from.x), goal);
        if (trial.energy < from.energy) return trial;
    }
    return from;
}

MatrixXd pose(double drop) {
    MatrixXd x(SHEET + 4, 3);
    for (int vertex = 0; vertex < SHEET; vertex++) {
        x(vertex, 0) = vertex % SIDE / 4.0 - 1;
        x(vertex, 1) = vertex / SIDE / 4.0 - 1;
        x(vertex, 2) = 1.25 + x(vertex, 0) / 16 - drop;
    }
    x.bottomRows(4) << -0.5, -0.5, 0, 0.75, -0.25, 0, 0, 0.75, 0, 0.0625, 0.03125, 1;
    return x;
}

void add_bodies(WgccdScene *scene) {
    MatrixXi triangles(2 * (SIDE - 1) * (SIDE - 1), 3), tetrahedra(1, 4);
    for (int square = 0; square < triangles.rows() / 2; square++) {
        int a = square + square / (SIDE - 1);
        triangles.middleRows(2 * square, 2) << a, a + 1, a + SIDE + 1, a, a + SIDE + 1, a + SIDE;
    }
    tetrahedra << SHEET, SHEET + 1, SHEET + 2, SHEET + 3;
    WgccdElements sheet = view(WGCCD_TRIANGLE, triangles), solid = view(WGCCD_TETRAHEDRON, tetrahedra);
    WgccdBodyOptions obstacle = wgccd_default_body_options();
    obstacle.fixed = true;
    check(wgccd_scene_add_body(scene, &sheet, 1, nullptr, nullptr));
    check(wgccd_scene_add_body(scene, &solid, 1, &obstacle, nullptr));
}

void save_contacts(WgccdScene *scene, const WgccdStep &step, const char *path) {
    auto contacts = call<const WgccdContacts>(wgccd_scene_contacts, scene, &step);
    std::ofstream file(path, std::ios::binary);
    auto bytes = std::streamsize(contacts->count * sizeof(WgccdContact));
    file.write(reinterpret_cast<const char *>(contacts->pairs), bytes);
    if (!file.flush()) throw std::runtime_error("the contacts could not be written");
}

} // namespace

int main(int argc, char **argv) try {
    const MatrixXd start = pose(0), goal = pose(1.5);
    WgccdStep whole = precise_step(start, goal);
    auto engine = call<WgccdEngine>(wgccd_engine_create, nullptr);
    auto scene = call<WgccdScene>(wgccd_scene_create, engine.get(), &whole.start);
    add_bodies(scene.get());
    if (argc > 1) save_contacts(scene.get(), whole, argv[1]);

    State state = evaluate(scene.get(), start, goal);
    for (int iteration = 1; iteration <= ITERATIONS; iteration++) {
        State next = line_search(scene.get(), state, goal);
        if (next.energy >= state.energy) throw std::runtime_error("the search is stuck");
        state = next;
        std::printf("iteration %d: energy %.4f\n", iteration, state.energy);
    }

    WgccdPositions reached = view(state.x);
    size_t tangles = call<const WgccdIntersections>(wgccd_scene_intersections, scene.get(), &reached)->count;
    std::printf("%zu intersections\n", tangles);
    return tangles == 0 ? 0 : 1;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
