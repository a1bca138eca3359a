//! Whether the front's leashes will hold for another query. A wrong forecast only has that query sent twice.

#[derive(Default)]
pub struct Forecast {
    will_hold: bool,
    /// Whether the last forecast that they would hold was wrong. The next is then checked, but not acted on.
    was_wrong: bool,
    /// Of the scene at the last query.
    revision: u32,
}

impl Forecast {
    /// Call it for each query. `is_steady` says that the host has seen nothing to outdate it.
    pub fn leashes_hold(&mut self, revision: u32, is_steady: bool) -> bool {
        self.will_hold &= is_steady & (std::mem::replace(&mut self.revision, revision) == revision);
        self.will_hold && !self.was_wrong
    }

    pub fn observe(&mut self, some_broke: bool, will_hold: bool) {
        if std::mem::replace(&mut self.will_hold, will_hold) {
            self.was_wrong = some_broke;
        }
    }
}
