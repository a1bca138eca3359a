//! Brings the results of a query on the GPU back to the host.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use super::mapping::{Mapping, Staging, lock};
use super::outputs::Ledger;
use super::{Engine, Scene, wgpu};
use crate::layout::{
    BAD_VERTEX_STATUS, ContactRecord, CrossingRecord, HitRecord, InversionRecord, LIST_OVERFLOW, STALE,
    WORK_OVERFLOW,
};
use crate::{Contacts, Error, Intersections, Inversion, Overflow, Query, Result, decode};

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
    pub approximate: bool,
    pub used_cones: bool,
    /// Whether the list was read too.
    pub whole: bool,
}

/// A [`Report`] on its way. As a future it is ready once its encoder has run and the device has
/// been polled, as any later submission does.
///
/// A bad vertex, a stale query and work that never finished are errors.
#[must_use]
pub struct Readback {
    engine: Engine,
    mapping: Mapping,
    origin: Origin,
    spare_staging: Arc<Mutex<Option<Staging>>>,
}

impl std::fmt::Debug for Readback {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Readback").field("query", &self.origin.query).finish_non_exhaustive()
    }
}

impl Readback {
    pub(super) fn record(
        engine: &Engine,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[(wgpu::Buffer, u64)],
        origin: Origin,
        spare_staging: &Arc<Mutex<Option<Staging>>>,
    ) -> Result<Self> {
        let mapping = Mapping::record(engine, encoder, parts, lock(spare_staging).take())?;
        Ok(Self { engine: engine.clone(), mapping, origin, spare_staging: spare_staging.clone() })
    }

    /// Blocks until the report is there. Submit its encoder first.
    pub fn wait(self) -> Result<Report> {
        self.engine.wait()?;
        self.report()
    }

    fn report(&self) -> Result<Report> {
        let (report, staging) = self.mapping.finish(|parts| {
            let ledger: Ledger = bytemuck::pod_read_unaligned(parts[0]);
            let summary = ledger.summary;
            let listed = (u64::from(summary.count) * self.origin.query.entry_bytes()) as usize;
            Report {
                time: summary.time,
                count: summary.count,
                overflow: match summary.status {
                    status if status & WORK_OVERFLOW != 0 => Some(Overflow::Work),
                    status if status & LIST_OVERFLOW != 0 => Some(Overflow::List),
                    _ => None,
                },
                approximate: self.origin.approximate,
                vertex_times: bytemuck::pod_collect_to_vec(parts[2]),
                list: parts[1][..listed.min(parts[1].len())].to_vec(),
                ledger: Box::new(ledger),
                origin: self.origin.clone(),
            }
        })?;
        *lock(&self.spare_staging) = Some(staging);
        let summary = report.ledger.summary;
        match summary.status {
            0 => Err(Error::Device("the query was not recorded, or the device stopped it".into())),
            status if status & STALE != 0 => Err(Error::StaleQuery),
            status if status & BAD_VERTEX_STATUS != 0 => {
                Err(Error::BadCoordinate { vertex: summary.bad_vertex })
            }
            _ => Ok(report),
        }
    }
}

impl Future for Readback {
    type Output = Result<Report>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.mapping.poll(context.waker()).map(|()| self.report())
    }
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
    /// The list of a [`Query::Contacts`] or [`Query::Near`], as the host's own query returns it.
    /// It is an error if the list is partial or was not read, or the scene has been edited since.
    pub fn contacts(&self, scene: &Scene) -> Result<Contacts> {
        let hits = self.hits::<ContactRecord>(scene, &[Query::Contacts, Query::Near])?;
        Ok(Contacts { pairs: decode::contacts(&hits, &scene.topology), approximate: self.approximate })
    }

    /// Likewise for a [`Query::Intersections`].
    pub fn intersections(&self, scene: &Scene) -> Result<Intersections> {
        Ok(decode::intersections(
            &self.hits::<CrossingRecord>(scene, &[Query::Intersections])?,
            &scene.topology,
        ))
    }

    /// Likewise for a [`Query::Inversions`].
    pub fn inversions(&self, scene: &Scene) -> Result<Vec<Inversion>> {
        Ok(decode::inversions(&self.hits::<InversionRecord>(scene, &[Query::Inversions])?, &scene.topology))
    }

    fn hits<T: bytemuck::Pod + Into<HitRecord>>(
        &self,
        scene: &Scene,
        queries: &[Query],
    ) -> Result<Vec<HitRecord>> {
        scene.check_owns(&self.origin.scene)?;
        if self.origin.edits != scene.edits {
            Err(Error::StaleQuery)
        } else if !queries.contains(&self.origin.query) || !self.origin.whole {
            Err(Error::NoList)
        } else if let Some(overflow) = self.overflow {
            Err(Error::Overflow(overflow))
        } else {
            Ok(bytemuck::pod_collect_to_vec(&self.list).into_iter().map(T::into).collect())
        }
    }
}
