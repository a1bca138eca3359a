use super::*;
use crate::Element;
use crate::testkit::random::Random;

const FACE: [Point; 3] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

fn cube() -> Vec<Point> {
    [0.0, 1.0].iter().flat_map(|&z| [[0.0, 0.0, z], [1.0, 0.0, z], [1.0, 1.0, z], [0.0, 1.0, z]]).collect()
}

fn falling(from: f64, to: f64) -> Pair {
    let pose = |z| [[0.25, 0.25, z], FACE[0], FACE[1], FACE[2]];
    Pair::new(Kind::VertexFace, pose(from), pose(to), 0.0)
}

#[test]
fn hard_cases_have_their_exact_times() {
    for case in cases::multiplied() {
        assert_eq!(case.pair.first_contact(), case.time.map(Bracket::exactly), "{}", case.name);
    }
}

#[test]
fn a_time_that_is_no_float_lies_between_adjacent_ones() {
    let third: f64 = 1.0 / 3.0;
    let expected = Some(Bracket { lower: third, upper: third.next_up() });
    assert_eq!(falling(1.0, -2.0).first_contact(), expected);
    assert!(!falling(1.0, -2.0).touches_before(third) && falling(1.0, -2.0).touches_before(third.next_up()));
    let grazing = |x| [[x, 0.5, 0.0], [0.0; 3], [0.0; 3], [0.0; 3]];
    let double_root = |h| Pair::new(Kind::VertexVertex, grazing(-1.0), grazing(2.0), h).first_contact();
    assert_eq!(double_root(0.5), expected);
    assert_eq!(double_root(0.5f64.next_down()), None);
}

#[test]
fn extreme_magnitudes_stay_exact() {
    assert!(!falling(1e300, 5e-324).touches());
    assert_eq!(falling(5e-324, -5e-324).first_contact(), Some(Bracket::exactly(0.5)));
    assert_eq!(falling(1e-300, -1e300).first_contact(), Some(Bracket { lower: 0.0, upper: 5e-324 }));
    assert!((falling(1.0, 1e-200).distance_at(1.0) / 1e-200 - 1.0).abs() < 1e-15);
}

#[test]
fn first_contact_agrees_with_sampled_distances() {
    for (kind, separation) in Kind::ALL.into_iter().flat_map(|kind| [(kind, 0.0), (kind, 0.5)]) {
        let mut contacts = 0;
        for pair in cases::generated(kind, separation, 300, 1) {
            let first = pair.first_contact();
            let reversed = Pair { start: pair.end, end: pair.start, ..pair };
            assert_eq!(first.is_some(), reversed.touches(), "{pair:?}");
            if let Some(first) = first {
                contacts += 1;
                let gap = pair.distance_at(first.upper) - separation;
                assert!(gap < 1e-14 && (first.upper == 0.0 || gap > -1e-14), "{pair:?}");
            }
            let samples = (0..=8).map(|i| f64::from(i) / 8.0);
            for time in samples.filter(|&time| first.is_none_or(|first| time < first.lower)) {
                let distance = pair.distance_at(time);
                assert!(distance > 0.0 && distance >= separation - 1e-15, "{pair:?} at {time}");
            }
        }
        assert!(contacts > 0 || (kind, separation) == (Kind::VertexVertex, 0.0));
    }
}

#[test]
fn a_pair_is_judged_by_time_and_distance() {
    let judge = |time, resolved| falling(1.0, -1.0).judge(Some(Answer { time, resolved }));
    assert_eq!([judge(0.5, true), judge(0.499_999, true), judge(0.0, false)], [Ok(()); 3]);
    assert!(matches!(judge(0.5f64.next_up(), false), Err(Fault::Late { .. })));
    assert!(matches!(judge(0.4999, true), Err(Fault::TooFar { .. })));
    assert!(matches!(judge(f64::NAN, true), Err(Fault::OutsideStep { .. })));
    assert_eq!(falling(1.0, -1.0).judge(None), Err(Fault::Missed { first: 0.5 }));
}

#[test]
fn a_scene_is_judged_pair_by_pair() {
    let features = Features::new(&[Element::Point(0), Element::Triangle([3, 1, 2])]);
    let Pair { start, end, .. } = falling(1.0, -1.0);
    let step = Step::new(&features, &start, &end, 0.0);
    let faults = |step: &Step, reports: &[Report]| -> Vec<Fault> {
        let failure = step.judge(reports.iter().copied()).err();
        failure.into_iter().flat_map(|failure| failure.faults).map(|(_, fault, _)| fault).collect()
    };
    let hit = (Kind::VertexFace, [0, 3, 2, 1], 0.5, true);
    assert_eq!(faults(&step, &[hit]), []);
    assert_eq!(faults(&step, &[]), [Fault::Missed { first: 0.5 }]);
    assert_eq!(faults(&step, &[hit, hit]), [Fault::Repeated]);
    assert_eq!(faults(&step, &[hit, (Kind::EdgeEdge, [0, 1, 2, 9], 0.5, true)]), [Fault::NotAPair]);
    assert_eq!(faults(&Step::filtered(&features, &start, &end, 0.0, |_| None), &[hit]), [Fault::NotAPair]);
}

#[test]
fn features_count_once() {
    let counts = |features: Features| [features.vertices.len(), features.edges.len(), features.faces.len()];
    assert_eq!(Features::new(&[Element::Quad([3, 0, 2, 1])]).faces, [[0, 1, 2], [0, 1, 3]]);
    assert_eq!(counts(Features::new(&[Element::Triangle([0, 0, 1]), Element::Segment([2, 2])])), [3, 1, 1]);
    let stacked = [Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]), Element::Pyramid([5, 6, 7, 4, 8])];
    assert_eq!(counts(Features::new(&stacked)), [9, 22, 16]);
    assert_eq!(counts(Features::with_boundary_only(&stacked, |_| true)), [9, 21, 14]);
    assert_eq!(Features::new(&[Element::Tetrahedron([0, 1, 2, 3])]).pairs().len(), 7);
}

#[test]
fn the_sweep_loses_no_pair() {
    let mut random = Random::new(2);
    let start: Vec<Point> = (0..90).map(|_| random.point(1.0)).collect();
    let end: Vec<Point> = start.iter().map(|point| point.map(|x| x + random.range(-0.4, 0.4))).collect();
    let elements: Vec<Element> = (0..15)
        .map(|i| 6 * i)
        .flat_map(|v| {
            [Element::Triangle([v, v + 1, v + 2]), Element::Segment([v + 3, v + 4]), Element::Point(v + 5)]
        })
        .collect();
    let features = Features::new(&elements);
    let step = Step::new(&features, &start, &end, 0.3);
    let first = |id| Some((id, step.pair(id)?.first_contact()?));
    assert_eq!(step.contacts(), features.pairs().into_iter().filter_map(first).collect::<Vec<_>>());
    assert!(Kind::ALL.iter().all(|&kind| step.contacts().iter().any(|(id, _)| id.kind == kind)));

    let at = |vertex: u32| start[vertex as usize];
    let all = features.edges.iter().flat_map(|&edge| features.faces.iter().map(move |&face| (edge, face)));
    let meets = |&([p, q], [a, b, c]): &([u32; 2], [u32; 3])| {
        let path = Pair::new(Kind::VertexFace, [p, a, b, c].map(at), [q, a, b, c].map(at), 0.0);
        ![a, b, c].contains(&p) && path.touches()
    };
    let expected: Vec<_> = all.filter(meets).collect();
    assert!(!expected.is_empty());
    assert_eq!(crossings(&features, &start), expected);
}

#[test]
fn edges_meet_faces() {
    assert!(edge_meets_face([[0.25, 0.25, 1.0], [0.25, 0.25, -1.0]], FACE));
    assert!(edge_meets_face([[-1.0, 0.25, 0.0], [2.0, 0.25, 0.0]], FACE));
    assert!(edge_meets_face([[0.5, 0.0, 1.0], [0.5, 0.0, -1.0]], [FACE[0], FACE[1], FACE[1]]));
}

#[test]
fn solids_contain_points_and_invert() {
    let solids = [
        Element::Tetrahedron([0, 1, 3, 4]),
        Element::Pyramid([0, 1, 2, 3, 4]),
        Element::Prism([0, 1, 3, 4, 5, 7]),
        Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]),
    ];
    let squashed: Vec<Point> = cube().iter().map(|&[x, y, z]| [x, y, -3.0 * z]).collect();
    let mut random = Random::new(3);
    for _ in 0..200 {
        let [x, y, z] = [(); 3].map(|()| random.below(9) as f64 / 8.0);
        let inside = [x + y + z <= 1.0, x.max(y) + z <= 1.0, x + y <= 1.0, true];
        assert_eq!(solids.map(|solid| solid_contains(&solid, &cube(), [x, y, z])), inside);
    }
    for solid in &solids {
        assert_eq!(first_inversion(solid, &cube(), &cube()), None);
        assert_eq!(first_inversion(solid, &cube(), &squashed), Some(Bracket::exactly(0.25)));
    }
}
