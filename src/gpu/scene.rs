//! A scene, and what a caller does to it between queries.

use super::engine::Engine;
use super::runner::Runner;
use super::workspace::Workspace;
use crate::Error;
use crate::blocking::block;
use crate::narrowing::{Narrowed, Recentre};
use crate::pipeline::{Job, Planner};
use crate::query::{Shortlist, arcs, contacts};
use crate::topology::Topology;
use crate::tuning::{Tuning, Work};
use crate::{BodyId, BodyOptions, Budget, Edit, Element, ElementId, Feature, Position, Result, Step};

/// Bodies over one array of vertices, which the caller numbers and moves.
///
/// A vertex takes part once an element names it, and then belongs to that element's body.
pub struct Scene {
    pub(super) engine: Engine,
    pub(super) topology: Topology,
    pub(super) planner: Planner,
    pub(super) workspace: Workspace,
    /// For queries from the host.
    pub(super) runner: Runner,
    pub(super) shortlist: Option<Shortlist>,
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene").field("vertices", &self.vertex_count()).finish_non_exhaustive()
    }
}

impl Scene {
    /// A scene of these vertices, with no bodies yet. The positions guide the tree's first shape, and
    /// are those [at rest](BodyOptions::skip_within). With two coordinates each, the scene is in two dimensions.
    pub fn new<P: Position>(engine: &Engine, positions: &[P]) -> Result<Self> {
        let engine = Engine { gpu: engine.gpu.with_own_errors(), ..engine.clone() };
        let mut scene = Self {
            topology: Topology::default(),
            planner: Planner::new(engine.gpu.adapter, Tuning::default()),
            workspace: Workspace::new(&engine.gpu)?,
            runner: Runner::new(&engine)?,
            shortlist: None,
            engine,
        };
        scene.topology.mesh.is_flat = P::pose(positions).dimensions() == 2;
        scene.edit(|edit| edit.place_vertices(0, positions))?;
        Ok(scene)
    }

    /// Adds a body: [`Edit::add_body`] and [`Edit::add_elements`] in one.
    pub fn add_body(
        &mut self,
        elements: impl IntoIterator<Item = Element>,
        options: BodyOptions,
    ) -> Result<BodyId> {
        self.edit(|edit| {
            let body = edit.add_body(options)?;
            edit.add_elements(body, elements).map(|_| body)
        })
    }

    /// Changes the scene. If `changes` returns an error, none of them is made.
    /// The next query updates what lies near the changes and sends only that to the device.
    pub fn edit<T>(&mut self, changes: impl FnOnce(&mut Edit) -> Result<T>) -> Result<T> {
        self.topology.edit(changes)
    }

    /// Releases the [ignored lips](Edit::ignore_lips) that are more than `distance` apart in this
    /// pose, and returns how many pairs of lips are still ignored.
    pub fn release_parted<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<usize> {
        let pose = P::pose(positions);
        crate::error::check_distance("distance", distance)?;
        pose.check_dimensions("positions", self.dimensions())?;
        pose.check("positions", self.vertex_count())?;
        let pairs = self.topology.mesh.lip_pairs();
        let (parted, close): (Vec<_>, Vec<_>) =
            pairs.partition(|&(a, b)| pose.at(a).distance(pose.at(b)) > distance);
        if !parted.is_empty() {
            self.edit(|edit| parted.into_iter().try_for_each(|(a, b)| edit.release_lips(a, b)))?;
        }
        Ok(close.len())
    }

    /// Builds the whole tree for this step now, and sends it to the device. Queries do what they
    /// need of this on their own; call it to take set-up out of the first one, or after a jump.
    pub fn rebuild(&mut self, step: &Step) -> Result<()> {
        block(self.with_step(step, async |scene, step| {
            let narrowed =
                Narrowed::new(step, Recentre::Always, |vertex| scene.topology.mesh.is_named(vertex));
            let locate = |vertex| narrowed.locate(vertex);
            scene.topology.rebuild(&locate)?;
            scene.synchronise(Some(&locate))?;
            scene.configure(&Job::new(&contacts::QUESTION.traits, scene.vertex_count())).map(drop)
        }))
    }

    /// Where every vertex is at some time from 0 to 1 of a step, rounded to `P`. With [turns](Step::turns),
    /// this is how to take a [safe step](Self::safe_step).
    pub fn pose_at<P: Position>(&self, step: &Step, time: f64) -> Result<Vec<P>> {
        if !(0.0..=1.0).contains(&time) {
            return Err(Error::BadTime(time));
        }
        let (mesh, mut storage) = (&self.topology.mesh, Vec::new());
        step.end.check_dimensions("positions", mesh.dimensions())?;
        if !mesh.is_flat {
            P::pose(&[]).check_dimensions("positions asked for", 3)?;
        }
        let step = step.completed(mesh.vertices.len(), |vertex| mesh.parent_of(vertex), &mut storage)?;
        Ok(arcs::pose(mesh, &step, time)?.into_iter().map(P::nearest_to).collect())
    }

    /// The number of vertices, which is the length of a pose.
    pub fn vertex_count(&self) -> usize {
        self.topology.mesh.vertices.len()
    }

    /// 2 or 3.
    pub fn dimensions(&self) -> usize {
        self.topology.mesh.dimensions()
    }

    /// A body's elements, by index.
    pub fn elements(&self, body: BodyId) -> Result<Vec<ElementId>> {
        let mesh = &self.topology.mesh;
        let mut ids: Vec<_> = mesh.body(body)?.elements.iter().map(|&index| mesh.element_id(index)).collect();
        ids.sort_unstable();
        Ok(ids)
    }

    /// An element's body and vertices.
    pub fn element(&self, element: ElementId) -> Result<(BodyId, Element)> {
        self.topology.mesh.slot(element).map(|slot| (self.topology.mesh.body_id(slot.body), slot.shape))
    }

    /// The elements that have this feature, which traces a contact back to them.
    pub fn elements_with(&self, feature: Feature) -> Vec<ElementId> {
        self.topology.mesh.elements_with(feature)
    }

    /// Limits the memory that queries use. Their buffers start small again, also those that
    /// [`grow`](Self::grow) enlarged.
    pub fn set_budget(&mut self, budget: Budget) {
        self.workspace.capacities.budget = budget;
        self.shortlist = None;
        self.workspace.shrink();
    }

    /// Switches techniques on and off, for measurement.
    pub fn set_tuning(&mut self, tuning: Tuning) {
        if self.planner.tuning.capacity != tuning.capacity {
            self.workspace.capacities.cap = tuning.capacity;
            self.workspace.shrink();
        }
        self.runner.timestamps = tuning.timestamps;
        (self.planner.tuning, self.shortlist) = (tuning, None);
    }

    /// What the last query from the host did.
    pub fn work(&self) -> Work {
        let gpu_bytes = self.workspace.bytes() + self.runner.bytes();
        let host_bytes =
            self.topology.heap_bytes() + self.shortlist.as_ref().map_or(0, Shortlist::heap_bytes);
        Work { gpu_bytes, host_bytes: host_bytes as u64, ..self.runner.work.clone() }
    }
}
