//! The flags that choose part of a sequence.

use std::ops::Range;
use std::str::FromStr;

use anyhow::{Result, ensure};
use clap::Args;

use crate::values::{positive, size};

/// How much of a sequence to take, and how finely.
#[derive(Args)]
pub struct Cut {
    /// About how many elements a generated scene has
    #[arg(long, value_name = "N", value_parser = size)]
    pub size: Option<usize>,
    /// Only the steps from frame A to frame B, counted from 0; either end may be left out
    #[arg(long, value_name = "A..B")]
    pub frames: Option<FrameRange>,
    /// Cut each step into this many
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = positive)]
    pub substeps: usize,
}

impl Cut {
    /// A range that runs past the last frame stops there, so that equal shares need no special last one.
    pub fn steps(&self, last_frame: usize) -> Result<Range<usize>> {
        let FrameRange { first, last } = self.frames.unwrap_or_default();
        ensure!(first < last_frame, "no step starts at frame {first}: the frames are 0..{last_frame}");
        Ok(first..last.map_or(last_frame, |last| last.min(last_frame)))
    }
}

/// `A..B`, `A..` or `..B`: the steps from frame A to frame B.
#[derive(Clone, Copy, Default)]
pub struct FrameRange {
    first: usize,
    last: Option<usize>,
}

impl FromStr for FrameRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "it must be two frame numbers, such as 10..20, 10.. or ..20";
        let number = |text: &str| (!text.is_empty()).then(|| text.parse().map_err(|_| FORM)).transpose();
        let (first, last) = text.split_once("..").ok_or(FORM)?;
        let (first, last) = (number(first)?.unwrap_or(0), number(last)?);
        if last.is_some_and(|last| last <= first) {
            return Err("a step needs two frames, so the second number must be above the first");
        }
        Ok(Self { first, last })
    }
}
