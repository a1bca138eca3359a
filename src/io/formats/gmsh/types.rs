//! Gmsh's element types.

use crate::io::assembly::builder::Shape;

/// The shape and the number of nodes of an element type.
pub(super) fn element_type(code: usize) -> Option<(Shape, usize)> {
    use Shape::*;
    #[rustfmt::skip]
    const TYPES: [(Shape, &[(usize, usize)]); 8] = [
        (Triangle, &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
        (Tetrahedron, &[(4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (32, 22), (33, 28), (137, 16)]),
        (Quad, &[(3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)]),
        (Hexahedron, &[(5, 8), (12, 27), (17, 20), (92, 64), (93, 125), (94, 216), (99, 32), (100, 44), (101, 56)]),
        (Prism, &[(6, 6), (13, 18), (18, 15), (90, 40), (91, 75), (106, 126), (111, 24), (112, 33), (113, 42)]),
        (Pyramid, &[(7, 5), (14, 14), (19, 13), (118, 30), (119, 55), (120, 91), (125, 21), (126, 29), (127, 37)]),
        (Segment, &[(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
        (Point, &[(15, 1)]),
    ];
    TYPES.iter().find_map(|&(shape, orders)| {
        orders.iter().find(|order| order.0 == code).map(|&(_, node_count)| (shape, node_count))
    })
}

/// For a type that is not read.
pub(super) fn describe(code: usize) -> String {
    let name = match code {
        34 => "polygon",
        35 => "polyhedron",
        140 => "trihedron",
        _ => "unknown, or above order 5",
    };
    format!("Gmsh type {code} ({name})")
}
