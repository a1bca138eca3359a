//! Which vertex of one frame is which of the next, and which vertices are one.

use wgccd::io::{Frame, Options};

use crate::{Folder, HALVES, array, assert_says, assert_warns, half, obj, square, triangles, vtu, words};

/// The square at a height, with its corners listed in this order, and tagged 10, 20, 30 and 40.
fn tagged(format: &str, z: f64, order: [usize; 4]) -> String {
    let positions = order.map(|corner| square(z)[corner]);
    let tags = order.map(|corner| 10 * (corner + 1));
    let faces = HALVES
        .map(|face| face.map(|corner| order.iter().position(|&k| k == corner as usize).unwrap() as u32));
    let nodes: String = (0..4).map(|k| format!("{} {}\n", tags[k], words(&positions[k]))).collect();
    let rows: String = faces.iter().map(|face| format!("3 {}\n", words(face))).collect();
    match format {
        "msh" => format!(
            "$Nodes\n4\n{nodes}$EndNodes\n$Elements\n2\n1 2 0 10 20 30\n2 2 0 10 30 40\n$EndElements\n"
        ),
        "node" => format!("4 3 0 0\n{nodes}"),
        "vtu" => vtu(&positions, &faces, &array("GlobalNodeId", 1, &words(&tags)), ""),
        "vtk" => format!(
            "# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n{}\nPOLYGONS 2 8\n{rows}\
             POINT_DATA 4\nGLOBAL_IDS any vtkIdType\n{}\n",
            words(&positions),
            words(&tags)
        ),
        _ => obj(&positions, &faces),
    }
}

#[test]
fn nodes_are_matched_by_their_ids() {
    for format in ["msh", "node", "vtu", "vtk"] {
        let folder = Folder::new();
        for (k, order) in [[0, 1, 2, 3], [2, 0, 3, 1], [3, 2, 1, 0]].into_iter().enumerate() {
            folder.write(&format!("f{k}.{format}"), tagged(format, k as f64, order));
            if format == "node" {
                folder.write(&format!("f{k}.ele"), "2 3 0\n1 10 20 30\n2 10 30 40\n");
            }
        }
        let mut frames = folder.frames(".", &Options::default());
        // One that is read on its own is in the first frame's order too.
        frames.push(folder.open(".", &Options::default()).unwrap().read(2).unwrap());
        for (frame, z) in frames.iter().zip([0., 1., 2., 2.]) {
            assert_eq!(
                (frame.positions(), frame.elements()),
                (&square(z)[..], &*triangles(&HALVES)),
                "{format}"
            );
            assert_eq!(frame.warnings(), [""; 0]);
        }
    }
}

fn step(first: impl AsRef<[u8]>, second: impl AsRef<[u8]>, options: &Options) -> [Frame; 2] {
    Folder::new().write("a", first).write("b", second).frames("a b", options).try_into().unwrap()
}

#[test]
fn ids_that_cannot_be_matched_get_a_warning() {
    let first = tagged("msh", 0., [0, 1, 2, 3]);
    assert_warns(step(&first, first.replace("40", "50"), &Options::default())[1].warnings(), "other ids");
    let zeros = vtu(&square(0.), &HALVES, &array("GlobalIds", 1, "0 0 0 0"), "");
    let [frame, _] = step(&zeros, &zeros, &Options::default());
    assert_eq!(frame.elements(), triangles(&HALVES));
    assert_warns(frame.warnings(), "same id");
}

#[test]
fn a_renumbering_is_told_from_a_remeshing() {
    let strip = |z: f64| (0..12).map(|k| [f64::from(k / 2), f64::from(k % 2), z]).collect::<Vec<_>>();
    let faces: Vec<_> = (0..10).map(|k| [k, k + 1, k + 2]).collect();
    let warnings = |positions: &[[f64; 3]], later: &[[u32; 3]]| {
        step(obj(&strip(0.), &faces), obj(positions, later), &Options::default())[1].warnings().to_vec()
    };
    let reversed: Vec<_> = faces.iter().rev().copied().collect();
    let flipped = [&[[0, 1, 3], [0, 3, 2]], &faces[2..]].concat();
    for later in [&reversed, &flipped, &faces[1..]] {
        assert_eq!(warnings(&strip(9.), later), [""; 0]);
    }
    let mut swapped = strip(9.);
    swapped.swap(2, 7);
    for later in [&faces, &reversed] {
        let swap = |k: u32| if k == 2 || k == 7 { 9 - k } else { k };
        assert_warns(
            &warnings(&swapped, &later.iter().map(|face| face.map(swap)).collect::<Vec<_>>()),
            "renumbered",
        );
    }
    // A turn of the square's numbers stretches no edge.
    let turned = step(tagged("obj", 0., [0, 1, 2, 3]), tagged("obj", 0., [1, 2, 3, 0]), &Options::default());
    assert_warns(turned[1].warnings(), "renumbered");
}

/// The halves of a square, the second lifted by `gap`.
fn seam(z: f64, gap: f64) -> String {
    obj(&[half(0, z), half(1, z + gap)].concat(), &[[0, 1, 2], [3, 4, 5]])
}

#[test]
fn the_first_frame_decides_what_is_welded() {
    let (apart, welded) = (triangles(&[[0, 1, 2], [3, 4, 5]]), triangles(&[[0, 1, 2], [0, 2, 5]]));
    let weld = |distance: f64| Options::default().weld(distance);
    for frame in step(seam(0., 0.125), seam(1., 0.1875), &weld(0.125)) {
        assert_eq!(
            (frame.elements(), frame.loose_vertices().len(), frame.warnings().len()),
            (&*welded, 0, 0)
        );
    }
    assert_eq!(step(seam(0., 0.125), seam(1., 0.), &weld(0.12))[1].elements(), apart);
    assert_warns(step(seam(0., 0.), seam(1., 0.5), &weld(0.))[1].warnings(), "come apart");
    assert_warns(step(seam(0., 0.), seam(1., 0.), &weld(9.))[0].warnings(), "collapse");

    let folder = Folder::new();
    folder.write("a", seam(0., 0.)).write("b", seam(0., 0.01));
    assert_eq!(folder.open("a b", &weld(0.)).unwrap().read(1).unwrap().elements(), welded);
    assert_says(&folder.open("a", &weld(f64::NAN)).unwrap_err(), "at least 0");
    let widths = step(seam(0., 1e-6), seam(0., 0.01), &Options::default()).map(|frame| frame.seam_width());
    assert_eq!(widths, [Some(1e-6), None]);
}

#[test]
fn welding_joins_exactly_the_chains_of_near_vertices() {
    let mut state = 1_u32;
    let mut random = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(state >> 27)
    };
    let points: Vec<_> = (0..600).map(|_| [random(), random(), random() / 8.0]).collect();
    let text = obj(&points, &[[0; 3]; 0]) + &format!("p {}\n", words(&Vec::from_iter(1..=600)));
    for distance in [0.0, 1.0, 1.5, 2.5, 50.0] {
        let is_near = |a: usize, b: usize| {
            (0..3).map(|k| (points[a][k] - points[b][k]).powi(2)).sum::<f64>() <= distance * distance
        };
        let mut leaders: Vec<usize> = (0..600).collect();
        for (a, b) in (0..600).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|&(a, b)| is_near(a, b)) {
            let (low, high) = (leaders[a].min(leaders[b]), leaders[a].max(leaders[b]));
            if low != high {
                leaders.iter_mut().filter(|leader| **leader == high).for_each(|leader| *leader = low);
            }
        }
        let frames = Folder::new().write("a", &text).frames("a", &Options::default().weld(distance));
        assert_eq!(
            Vec::from_iter(frames[0].elements().iter().map(|point| point.vertices()[0] as usize)),
            leaders
        );
    }
}

#[test]
fn a_welded_vertex_follows_the_cells_that_are_alive() {
    let frame = |second: f64, alive: &str| {
        vtu(&[half(0, 0.), half(1, second)].concat(), &[[0, 1, 2], [3, 4, 5]], "", &array("on", 1, alive))
    };
    let [_, later] = step(frame(0., "1 1"), frame(2., "0 1"), &Options::default().weld(0.).alive("on"));
    assert_eq!((later.elements(), &later.positions()[3..]), (&*triangles(&[[3, 4, 5]]), &half(1, 2.)[..]));
}
