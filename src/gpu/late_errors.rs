//! What a browser's error scopes say. They answer only after the call that they guarded has returned,
//! so their errors are kept for the next wait or call. Native back ends answer at once, and leave this empty.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};

use super::mapping::lock;
use crate::{Error, Result};

/// Each scene has its own, which its queries and readbacks share.
#[derive(Clone, Default)]
pub struct LateErrors(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// The number of the last answer that was asked for.
    asked: u64,
    unanswered: BTreeSet<u64>,
    /// The failure with the lowest number, of which the others usually follow.
    first: Option<(u64, Error)>,
    wakers: Vec<Waker>,
}

impl LateErrors {
    /// The error that the answer has already.
    #[cfg(not(target_family = "wasm"))]
    pub fn now_or_later(&self, answer: impl Future<Output = Option<Error>>) -> Option<Error> {
        match std::pin::pin!(answer).poll(&mut std::task::Context::from_waker(Waker::noop())) {
            Poll::Ready(error) => error,
            Poll::Pending => None,
        }
    }

    /// No error yet: the browser's event loop awaits the answer.
    #[cfg(target_family = "wasm")]
    pub fn now_or_later(&self, answer: impl Future<Output = Option<Error>> + 'static) -> Option<Error> {
        let (shared, mut state) = (self.0.clone(), lock(&self.0));
        state.asked += 1;
        let number = state.asked;
        state.unanswered.insert(number);
        wasm_bindgen_futures::spawn_local(async move {
            let (error, mut state) = (answer.await, lock(&shared));
            if state.unanswered.remove(&number) && state.first.as_ref().is_none_or(|first| number < first.0) {
                state.first = error.map(|error| (number, error)).or(state.first.take());
            }
            let wakers = std::mem::take(&mut state.wakers);
            drop(state);
            wakers.into_iter().for_each(Waker::wake);
        });
        None
    }

    /// Stands for all that has been guarded so far.
    pub fn mark(&self) -> u64 {
        lock(&self.0).asked
    }

    /// Ready once every answer up to the mark is in.
    pub fn poll(&self, mark: u64, waker: &Waker) -> Poll<()> {
        let mut state = lock(&self.0);
        if state.unanswered.first().is_none_or(|&number| number > mark) {
            return Poll::Ready(());
        }
        state.wakers.push(waker.clone());
        Poll::Pending
    }

    pub fn check(&self) -> Result<()> {
        lock(&self.0).first.as_ref().map_or(Ok(()), |(_, error)| Err(error.clone()))
    }

    /// Forgets a failure and all that may yet follow from it. Returns whether there was one.
    pub fn forget(&self) -> bool {
        let mut state = lock(&self.0);
        state.first.take().inspect(|_| state.unanswered.clear()).is_some()
    }
}
