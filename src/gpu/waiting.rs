//! Waits for the device without the call in which wgpu panics if it is lost.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::device::Gpu;
use super::mapping::Arrival;
use super::probe::Event;
use super::wgpu;
use crate::blocking::{IN_BROWSER, is_blocking};
use crate::{Error, Result};

/// Each pause is this part of the wait so far, so that an answer is seen at most that much late and a
/// wait of minutes makes only a few hundred submissions.
pub const PAUSE_PART: u32 = 16;
const SHORTEST_PAUSE: Duration = Duration::from_micros(30);
/// Some systems oversleep by half a millisecond, so a shorter wait than this only yields.
const WAKEFUL: Duration = Duration::from_millis(2);
/// After this long, the device is asked whether it is lost.
pub const PATIENCE: Duration = Duration::from_millis(250);

impl Gpu {
    /// Waits for copies that have been submitted, in the way that the caller can.
    pub async fn wait_for(&self, arrival: &Arrival) -> Result<()> {
        if is_blocking() {
            return self.wait();
        }
        self.begin_wait()?;
        std::cfg_select! {
            target_family = "wasm" => std::future::poll_fn(|context| arrival.poll(context.waker()).map(Ok)).await,
            _ => super::watcher::watch(self, arrival).await,
        }
    }

    fn begin_wait(&self) -> Result<()> {
        if !self.probe.note(Event::Wait) {
            self.device.destroy();
        }
        self.check()
    }

    /// Blocks until everything submitted is done.
    pub fn wait(&self) -> Result<()> {
        if IN_BROWSER {
            return Err(Error::CannotBlock);
        }
        self.begin_wait()?;
        if !self.adapter.is_software {
            return self.wait_by_submitting();
        }
        // No watchdog resets a software adapter, and it needs the processor that looking would take.
        let polled = self.device.poll(wgpu::PollType::wait_indefinitely());
        polled.map(drop).map_err(|error| Error::Device(error.to_string()))
    }

    /// `Device::poll` panics when the driver reports a loss. An empty submission runs the same
    /// callbacks, and reports a loss as an error.
    fn wait_by_submitting(&self) -> Result<()> {
        let (done, start) = (Arc::new(AtomicBool::new(false)), Instant::now());
        let signal = done.clone();
        self.queue.on_submitted_work_done(move || signal.store(true, Ordering::Release));
        loop {
            self.guarded(|| Ok(self.queue.submit([])))?;
            if done.load(Ordering::Acquire) {
                return Ok(());
            }
            let waited = start.elapsed();
            if waited > PATIENCE {
                self.examine()?;
            }
            let pause = (waited / PAUSE_PART).max(SHORTEST_PAUSE);
            if waited > WAKEFUL {
                std::thread::sleep(pause);
            }
            while start.elapsed() < waited + pause {
                std::thread::yield_now();
            }
        }
    }
}
