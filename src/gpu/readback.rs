//! Brings the results of a query on the GPU back to the host.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, ready};

use super::device::Gpu;
use super::mapping::{Mapping, Part, Staging, lock};
use super::report::{Origin, Report};
use super::wgpu;
use crate::Result;

/// A [`Report`] on its way. As a future it is ready once its encoder has run and the device has
/// been polled, as any later submission does, and as a browser does by itself.
///
/// A bad vertex, a stale query and work that never finished are errors.
#[must_use]
pub struct Readback {
    gpu: Gpu,
    mapping: Mapping,
    /// A browser's errors up to here concern it.
    mark: u64,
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
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[Part],
        origin: Origin,
        spare_staging: &Arc<Mutex<Option<Staging>>>,
    ) -> Result<Self> {
        let mapping = Mapping::record(gpu, encoder, parts, lock(spare_staging).take())?;
        Ok(Self {
            gpu: gpu.clone(),
            mapping,
            mark: gpu.late.mark(),
            origin,
            spare_staging: spare_staging.clone(),
        })
    }

    /// Blocks until the report is there. Submit its encoder first.
    pub fn wait(self) -> Result<Report> {
        self.gpu.wait()?;
        self.report()
    }

    fn report(&self) -> Result<Report> {
        self.gpu.late.check()?;
        let (report, staging) = self.mapping.finish(|parts| Report::new(parts, &self.origin))?;
        *lock(&self.spare_staging) = Some(staging);
        report
    }
}

impl Future for Readback {
    type Output = Result<Report>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        ready!(self.gpu.late.poll(self.mark, context.waker()));
        self.mapping.arrival.poll(context.waker()).map(|()| self.report())
    }
}
