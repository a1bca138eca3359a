//! The results of a query on the GPU, once they are back on the host.

use super::scene::Scene;
use super::wgpu;
use crate::layout::{BAD_VERTEX_STATUS, LIST_OVERFLOW, STALE, WORK_OVERFLOW};
use crate::pipeline::{Config, Ledger};
use crate::query::contacts::{self, ContactEntry, ContactHit};
use crate::query::intersections::{self, CrossingEntry};
use crate::query::inversions::{self, InversionEntry};
use crate::{Contact, Contacts, Error, Intersections, Inversion, Overflow, Query, Result};

/// What a query's results were recorded for.
#[derive(Clone)]
pub struct Origin {
    pub query: Query,
    pub scene: wgpu::Buffer,
    /// How many edits the scene had had.
    pub edits: u64,
    /// The version of its tree.
    pub version: u32,
    pub timed_vertices: usize,
    pub config: Config,
    /// Whether the list was read too.
    pub whole: bool,
}

/// The results of a [`GpuQuery`](super::GpuQuery), on the host.
#[derive(Clone)]
pub struct Report {
    /// The first time of contact, or the safe fraction; 1 if nothing touches.
    pub time: f32,
    /// The entries in the list.
    pub count: u32,
    /// What did not fit. [`Scene::grow`] makes room.
    pub overflow: Option<Overflow>,
    /// Dual cones were asked for and used, so contacts may be missing.
    pub approximate: bool,
    /// A time for each vertex, if the query gives them and they were read.
    pub vertex_times: Vec<f32>,
    list: Vec<u8>,
    unresolved: Vec<u32>,
    pub(super) ledger: Box<Ledger>,
    pub(super) origin: Origin,
}

impl std::fmt::Debug for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { time, count, overflow, .. } = self;
        f.debug_struct("Report")
            .field("time", time)
            .field("count", count)
            .field("overflow", overflow)
            .finish_non_exhaustive()
    }
}

impl Report {
    /// From copies of the summary, the list, the vertex times and any flags.
    pub(super) fn new(parts: &[&[u8]], origin: &Origin) -> Result<Self> {
        let ledger: Ledger = bytemuck::pod_read_unaligned(parts[0]);
        let summary = ledger.summary;
        let listed = (u64::from(summary.count) * origin.query.question().traits.entry_bytes()) as usize;
        let report = Self {
            time: summary.time,
            count: summary.count,
            overflow: match summary.status {
                status if status & WORK_OVERFLOW != 0 => Some(Overflow::Work),
                status if status & LIST_OVERFLOW != 0 => Some(Overflow::List),
                _ => None,
            },
            approximate: origin.config.dual_cones,
            vertex_times: bytemuck::pod_collect_to_vec(parts[2]),
            list: parts[1][..listed.min(parts[1].len())].to_vec(),
            unresolved: parts.get(3).map_or(Vec::new(), |flags| bytemuck::pod_collect_to_vec(flags)),
            ledger: Box::new(ledger),
            origin: origin.clone(),
        };
        match summary.status {
            0 => Err(Error::Device("the query was not recorded, or the device stopped it".into())),
            status if status & STALE != 0 => Err(Error::StaleQuery),
            status if status & BAD_VERTEX_STATUS != 0 => {
                Err(Error::BadCoordinate { vertex: summary.bad_vertex })
            }
            _ => Ok(report),
        }
    }

    /// The list of a [`Query::Contacts`] or [`Query::Near`], as the host's own query returns it.
    /// It is an error if the list is partial or was not read, or the scene has been edited since.
    pub fn contacts(&self, scene: &Scene) -> Result<Contacts> {
        let hits = self.hits::<ContactEntry, _>(scene, &[Query::Contacts, Query::Near])?;
        Ok(Contacts { pairs: contacts::decode(&hits, &scene.topology), approximate: self.approximate })
    }

    /// Likewise for a [`Query::Intersections`].
    pub fn intersections(&self, scene: &Scene) -> Result<Intersections> {
        Ok(intersections::decode(
            &self.hits::<CrossingEntry, _>(scene, &[Query::Intersections])?,
            &scene.topology,
        ))
    }

    /// Likewise for a [`Query::Inversions`], but that those which f32 left unresolved stay so.
    pub fn inversions(&self, scene: &Scene) -> Result<Vec<Inversion>> {
        let entries = self.hits::<InversionEntry, InversionEntry>(scene, &[Query::Inversions])?;
        let hits: Vec<_> = entries.into_iter().zip(self.unresolved.iter().copied()).map(Into::into).collect();
        Ok(inversions::decode(&hits, &scene.topology))
    }

    /// The pair that sets the time of a [`Query::FirstTime`], [`Query::SafeFraction`] or [`Query::SafeStep`].
    /// It is `None` for a clear step, and may be if more pairs had one time than the query has room for.
    pub fn limit(&self, scene: &Scene) -> Result<Option<Contact>> {
        self.check(
            scene,
            matches!(self.origin.query, Query::FirstTime | Query::SafeStep | Query::SafeFraction),
        )?;
        let hit = ContactHit::from(bytemuck::cast::<_, ContactEntry>(self.ledger.limit));
        Ok((self.ledger.has_limit != 0 && self.time < 1.0).then(|| hit.contact(&scene.topology)))
    }

    fn hits<Entry: bytemuck::Pod, Hit: From<Entry>>(
        &self,
        scene: &Scene,
        queries: &[Query],
    ) -> Result<Vec<Hit>> {
        self.check(scene, queries.contains(&self.origin.query) && self.origin.whole)?;
        Ok(bytemuck::pod_collect_to_vec(&self.list).into_iter().map(<Hit as From<Entry>>::from).collect())
    }

    /// Whether an answer that the report `has` is whole, and still describes the scene.
    fn check(&self, scene: &Scene, has: bool) -> Result<()> {
        scene.check_owns(&self.origin.scene)?;
        if self.origin.edits != scene.topology.edits {
            Err(Error::StaleQuery)
        } else if !has {
            Err(Error::NoList)
        } else {
            self.overflow.map_or(Ok(()), |overflow| Err(Error::Overflow(overflow)))
        }
    }
}
