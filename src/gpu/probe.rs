//! Counts what is asked of the device, and lets tests make it fail as real ones do.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Something that the engine asks of the device. Not part of the API.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A new buffer.
    Buffer,
    /// A new bind group.
    BindGroup,
    /// A kernel compiled.
    Compilation,
    /// A write through the queue. One that fails is dropped in silence.
    Upload,
    /// The clears and copies before a recording's passes. Those that fail are dropped in silence.
    Clear,
    /// A submission from the host. One that fails is dropped in silence.
    Submission,
    /// A wait for the device. One that fails loses the device.
    Wait,
}

#[derive(Default)]
pub struct Tally {
    pub count: u64,
    /// The counts at which the event fails.
    pub failing: Range<u64>,
}

#[derive(Default)]
pub struct Probe([Mutex<Tally>; Event::Wait as usize + 1]);

impl Probe {
    pub fn tally(&self, event: Event) -> MutexGuard<'_, Tally> {
        self.0[event as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Counts the event, and returns whether it is to succeed.
    pub fn note(&self, event: Event) -> bool {
        let mut tally = self.tally(event);
        tally.count += 1;
        !tally.failing.contains(&(tally.count - 1))
    }
}
