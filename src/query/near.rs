//! Every pair that is within a distance in one pose. Its hits are those of [`contacts`].

use super::contacts::{self, Contacts};
use super::search::Search;
use crate::pipeline::{Kernel, Motion, Question, Traits};
use crate::{Result, Step};

pub static QUESTION: Question = Question {
    traits: Traits { motion: Motion::Still, list: contacts::LIST, ..Traits::named("near") },
    passes: |stages| stages.test_feature_pairs(Kernel::FindNear),
};

pub fn ask(scene: &mut impl Search, pose: &Step) -> Result<Contacts> {
    contacts::list(scene, &QUESTION, pose)
}
