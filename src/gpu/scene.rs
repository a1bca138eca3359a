//! A scene: its bodies, and the upkeep of what the device knows about them.

use super::Engine;
use super::mapping::Staging;
use super::outputs::Outputs;
use super::workspace::Workspace;
use crate::pipeline::{Config, Job, Pass, Policy, Query, passes};
use crate::topology::{Locate, ROOT, Topology};
use crate::tuning::{Tuning, Work};
use crate::{BodyId, BodyOptions, Budget, Edit, Element, ElementId, Feature, Position, Result, Step};

/// Bodies over one array of vertices, which the caller numbers and moves.
///
/// A vertex takes part once an element names it, and then belongs to that element's body.
pub struct Scene {
    pub(super) engine: Engine,
    pub(super) topology: Topology,
    pub(super) workspace: Workspace,
    pub(super) tuning: Tuning,
    pub(super) work: Work,
    /// For queries from the host.
    pub(super) outputs: Outputs,
    pub(super) staging: Option<Staging>,
    /// Whether the device has yet to hear of some change.
    pub(super) outdated: bool,
    pub(super) edits: u64,
    pub(super) policy: Policy,
    pub(super) triangles_culled: u32,
    /// The axes of the volumes in the front.
    front_axes: u32,
    /// How long the host's present list is so far, and about how long its last ones were.
    pub(super) listed: u64,
    pub(super) recent_results: u64,
    /// Whether the last query planned can miss contacts.
    pub(super) approximate: bool,
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene").field("vertices", &self.vertex_count()).finish_non_exhaustive()
    }
}

impl Scene {
    /// A scene of these vertices, with no bodies yet. The positions only guide the tree's first shape.
    pub fn new<P: Position>(engine: &Engine, positions: &[P]) -> Result<Self> {
        let mut scene = Self {
            engine: engine.clone(),
            topology: Topology::default(),
            workspace: Workspace::new(engine)?,
            tuning: Tuning::default(),
            work: Work::default(),
            outputs: Outputs::new(engine, 0, 0)?,
            staging: None,
            outdated: true,
            edits: 0,
            policy: Policy::default(),
            triangles_culled: 0,
            front_axes: 0,
            listed: 0,
            recent_results: 0,
            approximate: false,
        };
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
        let value = Edit::apply(&mut self.topology.mesh, changes)?;
        self.outdated = true;
        self.edits += 1;
        Ok(value)
    }

    /// Releases the [ignored lips](Edit::ignore_lips) that are more than `distance` apart in this
    /// pose, and returns how many pairs of lips are still ignored.
    pub fn release_parted<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<usize> {
        let pose = P::pose(positions);
        crate::error::check_distance("distance", distance)?;
        pose.check("positions", self.vertex_count())?;
        let lips = &self.topology.mesh.lips;
        let pairs = (0..lips.spans.len() as u32)
            .flat_map(|a| lips.get(a).iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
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
        self.with_step(step, |scene, step| {
            let locate = |vertex| step.locate(vertex);
            if scene.topology.tree.len() > 0 {
                scene.topology.refresh(Some(&locate))?;
                scene.topology.rebuild(ROOT, &locate);
            }
            scene.outdated = true;
            scene.synchronise(Some(&locate))?;
            scene.topology.was_edited = false;
            scene.prepare(&Job::new(Query::Contacts, scene.vertex_count())).map(drop)
        })
    }

    /// The number of vertices, which is the length of a pose.
    pub fn vertex_count(&self) -> usize {
        self.topology.mesh.vertices.len()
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
        self.workspace.capacities.reset();
    }

    /// Switches techniques on and off, for measurement.
    pub fn set_tuning(&mut self, tuning: Tuning) {
        if self.tuning.capacity != tuning.capacity {
            self.workspace.capacities.cap = tuning.capacity;
            self.workspace.capacities.reset();
        }
        self.tuning = tuning;
    }

    /// What the last query from the host did.
    pub fn work(&self) -> Work {
        let staging = self.staging.as_ref().map_or(0, |staging| staging.buffer.size());
        let gpu_bytes = self.workspace.bytes() + self.outputs.bytes() + staging;
        Work { gpu_bytes, host_bytes: self.topology.heap_bytes() as u64, ..self.work.clone() }
    }

    /// Runs `work` on the step, checked and with a start for every vertex.
    pub(super) fn with_step<T>(
        &mut self,
        step: &Step,
        work: impl FnOnce(&mut Self, &Step) -> Result<T>,
    ) -> Result<T> {
        let mut storage = Vec::new();
        let mesh = &self.topology.mesh;
        let step = step.completed(mesh.vertices.len(), |vertex| mesh.parent_of(vertex), &mut storage)?;
        (self.work, self.triangles_culled) = (Work::default(), 0);
        self.engine.clone().guarded(|| work(self, &step))
    }

    pub(super) fn synchronise(&mut self, locate: Option<Locate>) -> Result<()> {
        if self.outdated {
            self.topology.refresh(locate)?;
            self.work.bytes_uploaded += self.workspace.upload(&self.engine, &mut self.topology)?;
            self.outdated = false;
        }
        Ok(())
    }

    /// Chooses the techniques for a job, and sends the device what they need.
    pub(super) fn prepare(&mut self, job: &Job) -> Result<Config> {
        let techniques = self.policy.choose(job, &self.tuning, &self.topology, self.engine.is_software);
        self.topology.prepare(techniques);
        let config = Config::new(job, &self.topology, &self.tuning, techniques, self.engine.images);
        self.work.bytes_uploaded += self.workspace.upload_for(&self.engine, &config, &mut self.topology)?;
        Ok(config)
    }

    /// The passes of a job, with room made for them.
    pub(super) fn plan(&mut self, job: &Job) -> Result<(Config, Vec<Pass>)> {
        let config = self.prepare(job)?;
        if config.front && std::mem::replace(&mut self.front_axes, config.axes) != config.axes {
            self.topology.outdate_front();
        }
        self.approximate = config.dual_cones;
        self.workspace.capacities.foresee(self.topology.tree.len(), job.resident);
        // Which queues there are follows from the passes, and the ranges of some passes from the queues.
        let draft = passes(job, config, &self.topology, &self.workspace.capacities);
        self.workspace.capacities.provide_for(&draft, &self.topology, job.capacity);
        self.workspace.provide(&self.engine, &config, &mut self.topology)?;
        Ok((config, passes(job, config, &self.topology, &self.workspace.capacities)))
    }
}
