//! Gmsh, MEDIT and TetGen.

use wgccd::Element::{Hexahedron, Point, Prism, Pyramid, Quad, Segment, Tetrahedron, Triangle};
use wgccd::io::ErrorKind;
use wgccd::testkit::readers::Format;

use crate::samples;
use crate::{assert_says, mesh, refusal};

/// Ten nodes, and elements given as a type and its nodes.
fn msh(elements: &[(u32, &str)]) -> String {
    let nodes: String = (0..10).map(|node| format!("{node} {node} 0 0\n")).collect();
    let rows: String = elements.iter().map(|(code, nodes)| format!("1 {code} 0 {nodes}\n")).collect();
    let count = elements.len();
    format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n10\n{nodes}$EndNodes\n$Elements\n{count}\n{rows}$EndElements\n"
    )
}

#[test]
fn gmsh_solids() {
    let text = msh(&[(4, "0 1 2 3"), (7, "0 1 2 3 4"), (6, "0 1 2 3 4 5"), (5, "0 1 2 3 4 5 6 7")]);
    let found = mesh(text, Format::Gmsh);
    assert_eq!(found.elements()[..2], [Tetrahedron([0, 1, 2, 3]), Pyramid([0, 1, 2, 3, 4])]);
    assert_eq!(found.elements()[2..], [Prism([0, 1, 2, 3, 4, 5]), Hexahedron([0, 1, 2, 3, 4, 5, 6, 7])]);
    assert!(found.loose_vertices().is_empty());
    assert_says(&refusal(msh(&[(35, "0")]), Format::Gmsh), "type 35 (polyhedron)");
    assert_says(&refusal(samples::MSH4.replace("4.1 0", "3 0"), Format::Gmsh), "version `3`");
}

#[test]
fn mid_side_nodes_are_not_loose() {
    let found = mesh(msh(&[(9, "0 1 2 3 4 5")]), Format::Gmsh);
    assert_eq!(found.elements(), [Triangle([0, 1, 2])]);
    assert_eq!(found.loose_vertices(), [6, 7, 8, 9]);
    assert!(found.warnings()[0].contains("higher-order"));
}

#[test]
fn markers_go_and_rods_stay() {
    let shells = [(2, "0 1 2"), (2, "3 4 5")];
    let kept = [Triangle([0, 1, 2]), Triangle([3, 4, 5]), Segment([2, 3])];
    let found =
        mesh(msh(&[shells[0], shells[1], (1, "1 0"), (1, "2 3"), (15, "0"), (15, "9")]), Format::Gmsh);
    assert_eq!(found.elements(), kept);
    assert!(found.loose_vertices().is_empty());
    assert!(found.warnings()[0].contains("construction points"));

    let found = mesh(msh(&[shells[0], (15, "9")]), Format::Gmsh);
    assert_eq!(found.elements(), [kept[0], Point(9)]);

    let text = samples::MEDIT.replace("End", "Edges 2\n1 2 0\n2 4 0\nEnd");
    assert_eq!(mesh(text, Format::Medit).elements()[2..], [Segment([1, 3])]);
}

#[test]
fn gmsh_node_data_follows_node_numbers() {
    let data = |name: &str, components: u32, rows: &str| {
        let count = rows.lines().count();
        format!("$NodeData\n1\n\"{name}\"\n1\n0.0\n3\n0\n{components}\n{count}\n{rows}$EndNodeData\n")
    };
    let text = samples::MSH2.to_owned()
        + &data("heat", 1, "5 1\n")
        + &data("my velocity", 3, "5 2 0 0\n10 0 0 0\n")
        + &data("my velocity", 3, "900000 3 0 0\n11 1 0 0\n");
    let found = mesh(text, Format::Gmsh);
    assert_eq!(found.field("my velocity").unwrap(), [0.0, 1.0, 2.0, 3.0].map(|x| [x, 0.0, 0.0]));
    assert_eq!(found.field_names().count(), 1);
}

#[test]
fn binary_gmsh() {
    let ints = |values: &[i32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let sizes = |values: &[u64]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let point = |node: usize| samples::POSITIONS[node].map(f64::to_le_bytes).concat();
    let nodes2 = (0..4).flat_map(|node| [ints(&[node as i32 + 10]), point(node)].concat());
    let version2 = (
        "2.2",
        b"4\n".iter().copied().chain(nodes2).collect(),
        [b"1\n".to_vec(), ints(&[4, 1, 2, 1, 0, 0, 13, 12, 11, 10])].concat(),
    );
    let version4 = (
        "4.1",
        [
            sizes(&[1, 4, 10, 13]),
            ints(&[3, 1, 0]),
            sizes(&[4, 10, 11, 12, 13]),
            (0..4).flat_map(point).collect(),
        ]
        .concat(),
        [sizes(&[1, 1, 1, 1]), ints(&[3, 1, 4]), sizes(&[1, 1, 13, 12, 11, 10])].concat(),
    );
    for (version, nodes, elements) in [version2, version4] {
        let head = format!("$MeshFormat\n{version} 1 8\n\x01\0\0\0\n$EndMeshFormat\n$Nodes\n");
        let bytes =
            [head.as_bytes(), &nodes, b"\n$EndNodes\n$Elements\n", &elements, b"\n$EndElements"].concat();
        let found = mesh(&bytes, Format::Gmsh);
        assert_eq!(found.positions(), samples::POSITIONS);
        assert_eq!(found.elements(), [Tetrahedron([3, 2, 1, 0])]);
        assert_eq!(refusal(&bytes[..bytes.len() - 20], Format::Gmsh).kind(), ErrorKind::CutOff);
    }
}

#[test]
fn medit_higher_orders() {
    let text = samples::MEDIT
        .replace("End", "TetrahedraP2 1\n1 2 3 4 1 1 1 1 1 1 0\nQuadrilaterals 1\n4 3 2 1 1 1 1 1 1 0\nEnd");
    assert_eq!(mesh(text, Format::Medit).elements()[2..], [Tetrahedron([0, 1, 2, 3]), Quad([3, 2, 1, 0])]);
}

#[test]
fn tetgen_numbered_from_zero() {
    let text = "# nodes\n4 3 0 0\n0 0 0 0\n1 1 0 0\n\n2 0 1 0\n3 0 0 1\n1 4 1\n0 3 2 1 0 -5\n# end\n";
    assert_eq!(mesh(text, Format::TetGen).elements(), [Tetrahedron([3, 2, 1, 0])]);
}
