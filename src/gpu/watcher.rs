//! Polls the device while a future waits for it, so that the caller need not.
//!
//! Its thread sleeps between looks. A wait inside wgpu would keep the GL context from all other threads.
//! It submits nothing, which could part an upload from its receipt, or spoil a `Surface::configure`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::device::Gpu;
use super::mapping::{Arrival, lock};
use super::waiting::{PATIENCE, PAUSE_PART};
use super::wgpu;
use crate::{Error, Result};

const SHORTEST_PAUSE: Duration = Duration::from_micros(100);

enum State {
    Watching(Option<Waker>),
    Ended(Result<()>),
    Cancelled,
}

/// Its thread does not outlive it, and so is never inside the driver when the process ends.
struct Watcher {
    state: Arc<Mutex<State>>,
    thread: Option<JoinHandle<()>>,
}

/// Ends once the copies have arrived, or the device is lost. It yields even if they are there already,
/// so that one poll never runs many batches.
pub async fn watch(gpu: &Gpu, arrival: &Arrival) -> Result<()> {
    let (watcher, mut has_yielded) = (Watcher::start(gpu.clone(), arrival.clone())?, false);
    std::future::poll_fn(|context| {
        match watcher.result_or_wake(arrival, context.waker()) {
            Some(result) if has_yielded => return Poll::Ready(result),
            Some(_) => context.waker().wake_by_ref(),
            None => {}
        }
        has_yielded = true;
        Poll::Pending
    })
    .await
}

impl Watcher {
    fn start(gpu: Gpu, arrival: Arrival) -> Result<Self> {
        let state = Arc::new(Mutex::new(State::Watching(None)));
        let shared = state.clone();
        let work = move || {
            let is_over = || arrival.is_over() || matches!(*lock(&shared), State::Cancelled);
            // `Device::poll` panics when the driver reports a loss.
            let result = catch_unwind(AssertUnwindSafe(|| poll_until(&gpu, is_over)));
            drop(gpu);
            let ended = State::Ended(result.unwrap_or(Err(Error::DeviceLost)));
            let before = std::mem::replace(&mut *lock(&shared), ended);
            if let State::Watching(Some(waker)) = before {
                waker.wake();
            }
        };
        let thread = thread::Builder::new().name("wgccd watcher".into()).spawn(work);
        let thread = thread.map_err(|error| Error::Device(format!("no thread can wait for it: {error}")))?;
        Ok(Self { state, thread: Some(thread) })
    }

    /// The result if there is one. Otherwise `waker` is woken when there is.
    fn result_or_wake(&self, arrival: &Arrival, waker: &Waker) -> Option<Result<()>> {
        match &mut *lock(&self.state) {
            State::Ended(result) => Some(result.clone()),
            // The caller's own submissions run the callbacks too.
            _ if arrival.is_over() => Some(Ok(())),
            state => {
                *state = State::Watching(Some(waker.clone()));
                None
            }
        }
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let before = std::mem::replace(&mut *lock(&self.state), State::Cancelled);
        // One that has ended may be inside the executor's waker. One of the caller's callbacks may drop us.
        let is_joined = |thread: &JoinHandle<()>| {
            matches!(before, State::Watching(_)) && thread.thread().id() != thread::current().id()
        };
        if let Some(thread) = self.thread.take().filter(is_joined) {
            thread.thread().unpark();
            _ = thread.join();
        }
    }
}

fn poll_until(gpu: &Gpu, is_over: impl Fn() -> bool) -> Result<()> {
    let start = Instant::now();
    while !is_over() {
        gpu.device.poll(wgpu::PollType::Poll).map_err(|error| Error::Device(error.to_string()))?;
        let waited = start.elapsed();
        if waited > PATIENCE {
            gpu.examine()?;
        }
        if !is_over() {
            thread::park_timeout((waited / PAUSE_PART).max(SHORTEST_PAUSE));
        }
    }
    Ok(())
}
