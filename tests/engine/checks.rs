//! Holds the engine's answers against the oracle's, and against each other.

use glam::{DVec3, Vec3};
use wgccd::testkit::oracle::{self, Kind, Report, Tolerance};
use wgccd::{Contact, Contacts, Intersections, Scene, Status};

use crate::world::{Motion, World};

pub fn report(contact: &Contact) -> Report {
    (contact.kind.into(), contact.vertices, contact.time, contact.status == Status::Contact)
}

/// The weights name two nearest points, and the distance and the normal are those between them.
pub fn assert_geometry(pair: &oracle::Pair, time: f64, weights: [f32; 4], normal: [f32; 3], distance: f32) {
    let said = || format!("{pair:?} at {time}: weights {weights:?}, normal {normal:?}, distance {distance}");
    let at = |k: usize| {
        let [start, end] = [pair.start, pair.end].map(|pose| DVec3::from(pose[k]) - DVec3::from(pose[0]));
        start.lerp(end, time) * f64::from(weights[k])
    };
    let split = pair.kind.first_count();
    for feature in [&weights[..split], &weights[split..]] {
        assert!(feature.iter().all(|weight| (0.0..=1.0 + 1e-6).contains(weight)), "{}", said());
        assert!((feature.iter().sum::<f32>() - 1.0).abs() < 1e-6, "{}", said());
    }
    let between = (0..split).map(at).sum::<DVec3>() - (split..4).map(at).sum::<DVec3>();
    let exact = pair.distance_at(time);
    let slack = Tolerance::default().allowed_distance(pair) - pair.separation;
    assert!((f64::from(distance) - exact).abs() <= slack, "{exact} apart: {}", said());
    assert!((between.length() - exact).abs() <= slack, "{exact} apart: {}", said());
    let normal = Vec3::from(normal).as_dvec3();
    assert!((normal.length() - 1.0).abs() < 1e-5, "{}", said());
    assert!(normal.dot(between) >= exact - 2.0 * slack, "{exact} apart: {}", said());
}

/// Every field of every contact, bit for bit. Bodies go by index, so that two scenes can be compared.
fn bits(contact: &Contact) -> impl PartialEq + use<> {
    let &Contact { kind, vertices, bodies, time, status, weights, normal, distance, .. } = contact;
    let floats = (time.to_bits(), weights.map(f32::to_bits), normal.map(f32::to_bits), distance.to_bits());
    (kind, vertices, bodies.map(|body| body.index()), status, floats)
}

#[track_caller]
pub fn assert_same(found: &Contacts, expected: &Contacts, what: impl std::fmt::Debug) {
    for (found, expected) in found.pairs.iter().zip(&expected.pairs) {
        assert!(bits(found) == bits(expected), "{what:?}:\n{found:?} in place of\n{expected:?}");
    }
    assert_eq!(found.pairs.len(), expected.pairs.len(), "{what:?}");
    assert_eq!(found.approximate, expected.approximate, "{what:?}");
}

impl World {
    /// Holds a list against the whole promise.
    #[track_caller]
    pub fn judge(&self, contacts: &Contacts, separation: f64) {
        let (features, owners) = (self.features(), self.owners());
        let truth = self.truth(&features, separation);
        truth.judge(contacts.pairs.iter().map(report)).unwrap();
        assert!(!contacts.approximate);
        assert!(contacts.pairs.is_sorted_by_key(|contact| (contact.kind, contact.vertices)));
        for contact in &contacts.pairs {
            let id = oracle::PairId::new(report(contact).0, contact.vertices);
            assert_eq!(contact.vertices, id.vertices);
            assert_eq!(contact.status, Status::Contact, "{contact:?}");
            let bodies = contact.features().map(|feature| owners[feature.vertices()[0] as usize]);
            assert_eq!(contact.bodies.map(|body| Some(body.index())), bodies);
            let pair = truth.pair(id).unwrap();
            assert_geometry(&pair, contact.time, contact.weights, contact.normal, contact.distance);
        }
    }

    pub fn contacts(&self, scene: &mut Scene, separation: f64) -> Contacts {
        scene.contacts(&self.motion().step(separation)).unwrap()
    }

    /// The scene's contacts, once they have been judged.
    #[track_caller]
    pub fn check(&self, scene: &mut Scene, separation: f64) -> Contacts {
        let contacts = self.contacts(scene, separation);
        self.judge(&contacts, separation);
        contacts
    }

    /// As `check`, and the first time must be the least of their times.
    #[track_caller]
    pub fn check_with_first_time(&self, scene: &mut Scene, separation: f64) -> Contacts {
        let contacts = self.check(scene, separation);
        let first = scene.first_time(&self.motion().step(separation)).unwrap();
        assert_eq!((first.time, first.approximate), (contacts.first_time(), false));
        contacts
    }

    /// The pairs that are near in the start pose, once they have been judged.
    #[track_caller]
    pub fn check_near(&self, scene: &mut Scene, distance: f64) -> Contacts {
        let still = self.still();
        let near = match still.motion() {
            Motion::Single(pose, _) => scene.near(&pose, distance).unwrap(),
            Motion::Double(pose, _) => scene.near(&pose, distance).unwrap(),
        };
        still.judge(&near, distance);
        assert!(near.pairs.iter().all(|contact| contact.time == 0.0));
        near
    }

    /// The intersections of the start pose, once its crossings have been judged.
    #[track_caller]
    pub fn check_crossings(&self, scene: &mut Scene) -> Intersections {
        let found = match self.still().motion() {
            Motion::Single(pose, _) => scene.intersections(&pose).unwrap(),
            Motion::Double(pose, _) => scene.intersections(&pose).unwrap(),
        };
        let (features, filter, owners) = (self.features(), self.filter(), self.owners());
        let listed: Vec<_> = found.crossings.iter().map(|crossing| (crossing.edge, crossing.face)).collect();
        assert!(listed.is_sorted_by(|a, b| a < b), "out of order, or repeated");
        for (edge, face) in oracle::crossings(&features, &self.start) {
            let missed = filter(&edge, &face).is_some() && listed.binary_search(&(edge, face)).is_err();
            assert!(!missed, "missed the edge {edge:?} through {face:?}");
        }
        for crossing in &found.crossings {
            let (edge, face) = (crossing.edge, crossing.face);
            assert!(features.edges.contains(&edge) && features.faces.contains(&face), "{crossing:?}");
            assert!(filter(&edge, &face).is_some() && !face.iter().any(|v| edge.contains(v)), "{crossing:?}");
            let bodies = [edge[0], face[0]].map(|vertex| owners[vertex as usize]);
            assert_eq!(crossing.bodies.map(|body| Some(body.index())), bodies);
            // The edge is the path of a vertex, and `along` is that vertex's time of contact.
            let [from, to] = edge.map(|end| [end, face[0], face[1], face[2]].map(|v| self.start[v as usize]));
            let answer = oracle::Answer::resolved(crossing.along.into());
            assert_eq!(
                oracle::Pair::new(Kind::VertexFace, from, to, 0.0).judge(Some(answer)),
                Ok(()),
                "{crossing:?}"
            );
        }
        found
    }
}
