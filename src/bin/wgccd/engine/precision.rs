//! The flags that say how far a doubtful answer is followed.

use clap::Args;
use wgccd::Step;

#[derive(Args, Clone, Copy, Default)]
pub struct Precision {
    /// Settle in f64 what f32 cannot
    #[arg(long)]
    pub precise: bool,
    /// As --precise, and settle in exact arithmetic what f64 cannot
    #[arg(long)]
    pub exact: bool,
}

impl Precision {
    pub fn of(self, step: Step<'_>) -> Step<'_> {
        step.precise(self.precise).exact(self.exact)
    }
}
