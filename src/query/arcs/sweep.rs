//! Finds the pairs that a turning body is part of. The step is cut into windows, and the device searches each
//! as a straight step, with the body thicker by as much as its arcs stray from their chords.

use std::collections::BTreeMap;

use glam::DVec3;

use super::paths::{MadePose, Paths, Rotor};
use super::turning::U;
use crate::error::check_limit;
use crate::limits::RESULTS;
use crate::mesh::Mesh;
use crate::pipeline::move_of;
use crate::query::contacts::{self, ContactHit};
use crate::query::ordering::{Effort, in_order};
use crate::query::search::{Request, Search};
use crate::topology::Topology;
use crate::{BodyId, BodyOptions, Contact, Contacts, Impact, PairKind, Result, Step};

/// The windows are cut so that an arc strays by this share of an edge, within these angles. Fewer windows mean
/// more pairs for the host, and change only the last digits of a time.
const SAG_OF_EDGE: f64 = 0.25;
const WINDOW_ANGLES: [f64; 2] = [0.02, 0.5];

#[derive(Clone, Copy)]
pub enum Wanted {
    All,
    /// Only the first, and only if it is no later than this.
    First(f64),
}

pub struct Sweep<'a> {
    paths: &'a Paths<'a>,
    windows: u32,
    /// What each rotor adds to its thickness.
    pads: Vec<f64>,
    /// Whether a body keeps its shape to within its pad, by its index.
    is_rigid: Vec<bool>,
}

impl<'a> Sweep<'a> {
    /// It finds every pair that comes within `margin` of its separation.
    pub fn new(paths: &'a Paths<'a>, mesh: &Mesh, margin: f64) -> Self {
        let angle_of = |rotor: &Rotor| paths.of(rotor.body).spin.angle;
        let needed = |rotor: &Rotor| {
            let angle = (8.0 * SAG_OF_EDGE * edge_length(rotor, &paths.step, mesh) / rotor.radius).sqrt();
            (angle_of(rotor) / angle.clamp(WINDOW_ANGLES[0], WINDOW_ANGLES[1])).ceil() as u32
        };
        let windows = paths.rotors.iter().map(needed).fold(1, u32::max);
        let named = (0..paths.step.end.len() as u32).filter(|&vertex| mesh.is_named(vertex));
        let poses = named.flat_map(|vertex| [paths.step.start, paths.step.end].map(|pose| pose.at(vertex)));
        let rounding = 16.0 * U * poses.map(DVec3::length).fold(0.0, f64::max);
        let mut is_rigid = vec![false; mesh.bodies.len()];
        let pad = |rotor: &Rotor| {
            let sag = rotor.radius * (angle_of(rotor) / f64::from(windows)).powi(2) / 8.0;
            is_rigid[rotor.body.index as usize] = rotor.deformation <= sag;
            1.01 * (sag + 2.0 * rotor.error + rounding + margin)
        };
        let pads = paths.rotors.iter().map(pad).collect();
        Self { paths, windows, pads, is_rigid }
    }

    /// `settle` gets each candidate, with the times between which it has yet to be cleared.
    pub async fn run(
        &self,
        scene: &mut impl Search,
        mut wanted: Wanted,
        settle: impl Fn(&Contact, &Mesh, [f64; 2]) -> Option<Impact> + Sync,
    ) -> Result<Contacts> {
        let (mut found, mut approximate) = (BTreeMap::new(), false);
        let mut start = MadePose::new(self.paths.pose(0.0), &scene.topology().mesh);
        for index in 0..self.windows {
            let window = [index, index + 1].map(|index| f64::from(index) / f64::from(self.windows));
            if matches!(wanted, Wanted::First(time) if time < window[0]) {
                break;
            }
            let mesh = &scene.topology().mesh;
            let (end, bodies) = (MadePose::new(self.paths.pose(window[1]), mesh), self.bodies(mesh, window));
            let chords = start.to(&end).separation(self.paths.step.separation).recast(&bodies);
            let decode = |hits: &[ContactHit], topology: &Topology| {
                in_order(hits, Effort::Much, |hit| {
                    let pair = hit.contact(topology);
                    let is_known = found.contains_key(&order(&pair));
                    (!is_known).then(|| self.follow(pair, &topology.mesh, window, &settle))?
                })
            };
            let new = scene.list(Request::new(&contacts::QUESTION, &chords), decode).await?;
            approximate |= new.approximate;
            found.extend(new.list.into_iter().map(|pair| (order(&pair), pair)));
            if let Wanted::First(time) = &mut wanted {
                let first = found.into_iter().min_by(|a, b| a.1.time.total_cmp(&b.1.time));
                *time = first.map_or(*time, |(_, pair)| pair.time.min(*time));
                found = first.into_iter().collect();
            }
            check_limit(RESULTS, found.len(), scene.budget().results)?;
            start = end;
        }
        Ok(Contacts { pairs: found.into_values().collect(), approximate })
    }

    /// The options under which only the pairs of turning bodies count. Those within a rigid body can come no
    /// nearer than they start, less its pad, so the first window has them all.
    fn bodies(&self, mesh: &Mesh, [from, to]: [f64; 2]) -> Vec<BodyOptions> {
        // A plane stays where it starts, and is as thick as it has risen.
        let standing = |body: u32| {
            let (own, rise) =
                (mesh.options_of(body), move_of(mesh.body_id(body), self.paths.step.plane_moves));
            own.fixed(true).thickness((own.thickness + to * rise.max(0.0)) * (1.0 + 4.0 * U))
        };
        let mut bodies: Vec<_> = (0..mesh.bodies.len() as u32).map(standing).collect();
        for (rotor, pad) in self.paths.rotors.iter().zip(&self.pads) {
            let (own, is_rigid) =
                (mesh.options_of(rotor.body.index), self.is_rigid[rotor.body.index as usize]);
            bodies[rotor.body.index as usize] = (own.fixed(false))
                .thickness((own.thickness + pad).next_up())
                .self_collision(own.self_collision && !own.fixed && (from == 0.0 || !is_rigid));
        }
        bodies
    }

    fn follow(
        &self,
        pair: Contact,
        mesh: &Mesh,
        window: [f64; 2],
        settle: impl Fn(&Contact, &Mesh, [f64; 2]) -> Option<Impact>,
    ) -> Option<Contact> {
        crate::interrupt::carry_on()?;
        // The device was told that every turning body moves.
        if pair.bodies.iter().all(|body| mesh.options_of(body.index).fixed) {
            return None;
        }
        let [first, second] = pair.bodies;
        let window = if first == second && self.is_rigid[first.index as usize] { [0.0, 1.0] } else { window };
        settle(&pair, mesh, window).map(|impact| pair.with(impact))
    }
}

/// Orders as lists of contacts are ordered. One vertex can meet several planes.
pub fn order(pair: &Contact) -> (PairKind, [u32; 4], BodyId) {
    (pair.kind, pair.vertices, pair.bodies[1])
}

/// About the geometric mean, or infinity for particles. It is a mean of bits, since a sum of whole numbers does
/// not depend on the order that edits have left the elements in.
fn edge_length(rotor: &Rotor, step: &Step, mesh: &Mesh) -> f64 {
    let elements = mesh.bodies[rotor.body.index as usize].elements.iter();
    let edges = elements.flat_map(|&slot| mesh.slots[slot as usize].shape.vertices().array_windows());
    let lengths =
        edges.map(|&[a, b]| step.start.at(a).distance(step.start.at(b))).filter(|&length| length > 0.0);
    let (sum, count) =
        lengths.fold((0, 0), |(sum, count), length| (sum + u128::from(length.to_bits()), count + 1));
    sum.checked_div(count).map_or(f64::INFINITY, |bits| f64::from_bits(bits as u64))
}
