//! Concave polygons and collapsed solids.

use std::collections::BTreeSet;

use wgccd::Element::{self, Prism, Pyramid, Quad, Tetrahedron, Triangle};
use wgccd::io::{Frame, Options};
use wgccd::testkit::readers::Format;

use crate::{Folder, assert_warns, mesh, obj, words};

/// An outline on a slanted plane, with its numbers turned so that each corner in turn is the lowest.
fn polygon(outline: &[[i32; 2]], turn: usize) -> String {
    let mut points: Vec<_> = outline.iter().map(|&[x, y]| [x, y, 2 * x - y].map(f64::from)).collect();
    points.rotate_left(turn);
    obj(&points, &[Vec::from_iter(0..outline.len() as u32)])
}

/// Triangles that are all wound as a simple polygon is, and have its sides, tile it.
#[track_caller]
fn assert_tiles(frame: &Frame) {
    let mut sides = BTreeSet::new();
    for element in frame.elements() {
        let rim = element.vertices();
        for k in 2..rim.len() {
            let corners = [rim[0], rim[k - 1], rim[k]];
            let [a, b, c] = corners.map(|vertex| frame.positions()[vertex as usize]);
            assert!((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]), "{frame:?}");
            for (from, to) in (0..3).map(|k| (corners[k], corners[(k + 1) % 3])) {
                assert!(sides.remove(&(to, from)) || sides.insert((from, to)));
            }
        }
    }
    let count = frame.positions().len() as u32;
    assert_eq!(sides, (0..count).map(|k| (k, (k + 1) % count)).collect());
    assert_eq!(frame.warnings(), [""; 0]);
}

const DART: [[i32; 2]; 4] = [[0, 0], [4, 0], [1, 1], [0, 4]];
const SQUARE: [[i32; 2]; 4] = [[0, 0], [4, 0], [4, 4], [0, 4]];

#[test]
fn polygons_are_cut_inside_their_outline() {
    let comb: Vec<_> =
        [[0, 0], [40, 0]].into_iter().chain((0..=40).rev().map(|x| [x, 1 + x % 2 * 8])).collect();
    for outline in [
        &DART[..],
        &[[0, 0], [1, 0], [2, 0], [1, 1]],
        &[[2, 1], [1, 1], [1, 2], [0, 2], [0, 0], [2, 0]],
        &[[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]],
        &[[0, 0], [5, 0], [5, 5], [1, 5], [1, 2], [3, 2], [3, 3], [2, 3], [2, 4], [4, 4], [4, 1], [0, 1]],
        &[[0, 0], [4, 0], [4, 4], [2, 4], [2, 5], [0, 5]].map(|[x, y]| [x * 100_000, y]),
        &comb,
    ] {
        (0..outline.len()).for_each(|turn| assert_tiles(&mesh(polygon(outline, turn), Format::Obj)));
    }
    assert_eq!(mesh(polygon(&SQUARE, 1), Format::Obj).elements(), [Quad([0, 1, 2, 3])]);
    assert_warns(
        mesh(polygon(&[[0, 0], [4, 0], [0, 2], [1, 2]], 0), Format::Obj).warnings(),
        "cross themselves",
    );
}

#[test]
fn a_polygon_may_have_a_bridge_to_a_hole() {
    let points = [[0, 0], [3, 0], [3, 3], [0, 3], [1, 1], [1, 2], [2, 2], [2, 1]]
        .map(|[x, y]| [x, y, 0].map(f64::from));
    let frame = mesh(obj(&points, &[[0, 1, 2, 3, 0, 4, 5, 6, 7, 4]]), Format::Obj);
    let area = |element: &Element| {
        let [a, b, c] = [0, 1, 2].map(|k| points[element.vertices()[k] as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / 2.0
    };
    assert_eq!(frame.elements().iter().map(area).sum::<f64>(), 8.0);
}

#[test]
fn one_cut_serves_every_frame() {
    for outlines in [[DART, SQUARE, SQUARE], [SQUARE, SQUARE, DART]] {
        let folder = Folder::new();
        outlines
            .iter()
            .enumerate()
            .for_each(|(k, outline)| _ = folder.write(&format!("{k}.obj"), polygon(outline, 1)));
        let mut frames = folder.frames(".", &Options::default());
        frames.push(folder.open(".", &Options::default()).unwrap().read(1).unwrap());
        for frame in &frames {
            assert_tiles(frame);
            assert_eq!(frame.elements(), frames[0].elements());
        }
    }
    let folder = Folder::new();
    let frames =
        folder.write("a", polygon(&DART, 0)).write("b", polygon(&DART, 1)).frames("a b", &Options::default());
    assert_eq!(frames[0].elements(), frames[1].elements());
    assert_warns(frames[1].warnings(), "outside their outline");
}

fn cell(code: u32, nodes: &[u32]) -> Vec<Element> {
    let text = format!(
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 int\n{}\nCELLS 1 0\n{} {}\nCELL_TYPES 1\n{code}\n",
        "0 ".repeat(24),
        nodes.len(),
        words(nodes)
    );
    mesh(text, Format::Vtk).elements().to_vec()
}

/// The brick with each of its corners first, either way up.
fn turns(nodes: [u32; 8]) -> Vec<[u32; 8]> {
    let mut all = BTreeSet::from([nodes]);
    for _ in 0..6 {
        let turned = all.iter().flat_map(|nodes| {
            [[1, 2, 3, 0, 5, 6, 7, 4], [3, 2, 6, 7, 0, 1, 5, 4]].map(|turn| turn.map(|k| nodes[k]))
        });
        all.extend(turned.collect::<Vec<_>>());
    }
    all.into_iter().collect()
}

fn edges(element: &Element) -> BTreeSet<[u32; 2]> {
    let pairs = match element {
        Tetrahedron(_) => "01 02 03 12 13 23",
        Pyramid(_) => "01 12 23 30 04 14 24 34",
        Prism(_) => "01 12 20 34 45 53 03 14 25",
        _ => panic!("{element:?}"),
    };
    let ends = |pair: &str| [0, 1].map(|k| element.vertices()[usize::from(pair.as_bytes()[k] - b'0')]);
    pairs.split(' ').map(ends).map(|[a, b]| [a.min(b), a.max(b)]).collect()
}

#[test]
fn a_collapsed_brick_is_the_solid_that_it_stands_for() {
    let tetrahedron = Tetrahedron([0, 1, 2, 3]);
    for (nodes, solid) in [
        ([0, 1, 2, 3, 3, 3, 3, 3], tetrahedron),
        ([0, 1, 2, 2, 3, 3, 3, 3], tetrahedron),
        ([0, 0, 1, 1, 2, 3, 3, 2], tetrahedron),
        ([0, 1, 2, 3, 4, 4, 4, 4], Pyramid([0, 1, 2, 3, 4])),
        ([0, 1, 2, 2, 3, 4, 5, 5], Prism([0, 1, 2, 3, 4, 5])),
        ([0, 1, 2, 3, 4, 4, 5, 5], Prism([0, 1, 4, 3, 2, 5])),
    ] {
        for nodes in turns(nodes) {
            assert_eq!(Vec::from_iter(cell(12, &nodes).iter().map(edges)), [edges(&solid)], "{nodes:?}");
        }
    }
    assert_eq!(edges(&cell(13, &[0, 1, 2, 3, 4, 2])[0]), edges(&Pyramid([0, 1, 4, 3, 2])));
    assert_eq!(edges(&cell(13, &[0, 1, 2, 3, 3, 3])[0]), edges(&tetrahedron));
    assert_eq!(edges(&cell(14, &[0, 1, 2, 2, 3])[0]), edges(&tetrahedron));
    assert_eq!(cell(9, &[0, 1, 2, 2]), [Triangle([0, 1, 2])]);
    let pieces = [Tetrahedron([4, 6, 5, 0]), Pyramid([1, 5, 6, 2, 0]), Tetrahedron([2, 6, 3, 0])];
    assert_eq!(cell(12, &[0, 1, 2, 3, 4, 5, 6, 6]), pieces);
}
