//! The question to put to each step, and its answer.

use clap::{Args, ValueEnum};
use wgccd::{Contact, Scene, Step};

use super::precision::Precision;
use super::settings::Settings;
use crate::poses::Poses;
use crate::values::distance;

/// The question to put to each step.
#[derive(Args, Clone)]
pub struct Ask {
    /// What to find in each step
    #[arg(long, default_value = "contacts")]
    pub query: Question,
    /// The distance at which a pair is in contact
    #[arg(long, value_name = "H", default_value_t = 0.0, allow_hyphen_values = true, value_parser = distance)]
    pub separation: f64,
    #[command(flatten)]
    pub precision: Precision,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Question {
    /// Every contact
    Contacts,
    /// Only the first time of contact
    First,
}

/// The answer to either question.
pub struct Answer {
    pub contacts: Option<Vec<Contact>>,
    pub first_time: Option<f64>,
    /// The pair that has that time.
    pub limit: Option<Contact>,
    pub approximate: bool,
}

impl Ask {
    pub fn step<'a>(&self, poses: &'a Poses) -> Step<'a> {
        self.precision.of(poses.step().separation(self.separation))
    }
}

impl Question {
    pub fn name(self) -> &'static str {
        match self {
            Self::Contacts => "contacts",
            Self::First => "first",
        }
    }

    pub fn answer(self, scene: &mut Scene, step: &Step) -> wgccd::Result<Answer> {
        Ok(match self {
            Self::Contacts => {
                let found = scene.contacts(step)?;
                Answer {
                    first_time: found.first_time(),
                    limit: found.pairs.iter().min_by(|a, b| a.time.total_cmp(&b.time)).copied(),
                    approximate: found.approximate,
                    contacts: Some(found.pairs),
                }
            }
            Self::First => {
                let found = scene.first_time(step)?;
                Answer {
                    contacts: None,
                    first_time: found.time,
                    limit: found.limit,
                    approximate: found.approximate,
                }
            }
        })
    }
}
