//! Brings results back to the host.

use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use super::outputs::Ledger;
use super::{Engine, Scene, wgpu};
use crate::layout::{BAD_VERTEX_STATUS, LIST_OVERFLOW, STALE, WORK_OVERFLOW};
use crate::{Contacts, Error, Intersections, Inversion, Overflow, Query, Result, decode};

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Progress {
    mapped: Option<bool>,
    waker: Option<Waker>,
}

/// Copies of the first bytes of some buffers, mapped once their encoder has run.
pub struct Mapping {
    staging: wgpu::Buffer,
    ranges: Vec<std::ops::Range<usize>>,
    size: u64,
    progress: Arc<Mutex<Progress>>,
}

impl Mapping {
    pub fn record(
        engine: &Engine,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[(wgpu::Buffer, u64)],
        spare: Option<wgpu::Buffer>,
    ) -> Result<Self> {
        let size: u64 = parts.iter().map(|(_, size)| size.next_multiple_of(16)).sum();
        let staging = match spare.filter(|buffer| buffer.size() >= size) {
            Some(buffer) => buffer,
            None => {
                engine.staging_buffer((size + size / 4).min(engine.limits.max_buffer_size).max(size) & !3)?
            }
        };
        let (mut offset, mut ranges) = (0, Vec::new());
        for (buffer, size) in parts {
            if *size > 0 {
                encoder.copy_buffer_to_buffer(buffer, 0, &staging, offset, *size);
            }
            ranges.push(offset as usize..(offset + size) as usize);
            offset += size.next_multiple_of(16);
        }
        let progress = Arc::<Mutex<Progress>>::default();
        let shared = progress.clone();
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Read, ..size, move |result| {
            let mut progress = lock(&shared);
            progress.mapped = Some(result.is_ok());
            let waker = progress.waker.take();
            drop(progress);
            waker.into_iter().for_each(Waker::wake);
        });
        Ok(Self { staging, ranges, size, progress })
    }

    /// Shows `look` the copies, and gives back the staging buffer for another use.
    pub fn finish<T>(&self, look: impl FnOnce(&[&[u8]]) -> T) -> Result<(T, wgpu::Buffer)> {
        // Another thread's poll may have taken the callback and be about to run it.
        let patience = std::time::Duration::from_millis(1);
        for _ in (0..2000).take_while(|_| lock(&self.progress).mapped.is_none()) {
            std::thread::sleep(patience);
        }
        match lock(&self.progress).mapped {
            Some(true) => {}
            Some(false) => return Err(Error::DeviceLost),
            None => return Err(Error::Device("the encoder with the readback was not submitted".into())),
        }
        let view = self.staging.get_mapped_range(..self.size).map_err(|_| Error::DeviceLost)?;
        let value = look(&self.ranges.iter().map(|range| &view[range.clone()]).collect::<Vec<_>>());
        drop(view);
        self.staging.unmap();
        Ok((value, self.staging.clone()))
    }
}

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
    spare_staging: Arc<Mutex<Option<wgpu::Buffer>>>,
}

impl Readback {
    pub(super) fn record(
        engine: &Engine,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[(wgpu::Buffer, u64)],
        origin: Origin,
        spare_staging: &Arc<Mutex<Option<wgpu::Buffer>>>,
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
        let mut progress = lock(&self.mapping.progress);
        if progress.mapped.is_none() {
            progress.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        drop(progress);
        Poll::Ready(self.report())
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
        let records = self.records(scene, &[Query::Contacts, Query::Near])?;
        Ok(Contacts {
            pairs: decode::contacts(&records, &scene.topology.mesh),
            approximate: self.approximate,
        })
    }

    /// Likewise for a [`Query::Intersections`].
    pub fn intersections(&self, scene: &Scene) -> Result<Intersections> {
        Ok(decode::intersections(&self.records(scene, &[Query::Intersections])?, &scene.topology.mesh))
    }

    /// Likewise for a [`Query::Inversions`].
    pub fn inversions(&self, scene: &Scene) -> Result<Vec<Inversion>> {
        Ok(decode::inversions(&self.records(scene, &[Query::Inversions])?, &scene.topology.mesh))
    }

    fn records<T: bytemuck::Pod>(&self, scene: &Scene, queries: &[Query]) -> Result<Vec<T>> {
        scene.check_owns(&self.origin.scene)?;
        if self.origin.edits != scene.edits {
            Err(Error::StaleQuery)
        } else if !queries.contains(&self.origin.query) || !self.origin.whole {
            Err(Error::NoList)
        } else if let Some(overflow) = self.overflow {
            Err(Error::Overflow(overflow))
        } else {
            Ok(bytemuck::pod_collect_to_vec(&self.list))
        }
    }
}
