//! What each step gave and what all gave together, in words and as JSON.

use serde_json::{Value, json};
use wgccd::{Contact, Inversion, Status};

use crate::engine::ask::{Answer, Question};
use crate::output::words::{counted, sides};

/// What one step gave.
pub struct Outcome {
    pub answer: Answer,
    /// Each with the number of its element.
    pub inversions: Vec<(usize, Inversion)>,
}

#[derive(Default)]
pub struct Totals {
    steps_in_contact: usize,
    pub steps_of_note: usize,
    pub contacts: usize,
    unresolved: usize,
    inversions: usize,
    unresolved_inversions: usize,
    pub approximate: bool,
    /// A step, and the first pair in it.
    pub first: Option<(usize, Contact)>,
}

impl Outcome {
    pub fn is_of_note(&self) -> bool {
        self.answer.first_time.is_some() || !self.inversions.is_empty()
    }

    fn unresolved(&self) -> Option<usize> {
        let contacts = self.answer.contacts.as_ref()?;
        Some(contacts.iter().filter(|contact| contact.status != Status::Contact).count())
    }

    pub fn json(&self, number: usize) -> Value {
        let inversions =
            self.inversions.iter().map(|(element, found)| {
            json!({ "element": element, "time": found.time, "unresolved": found.status != Status::Contact })
        });
        json!({
            "step": number,
            "contacts": self.answer.contacts.as_ref().map(Vec::len),
            "unresolved": self.unresolved(),
            "first_time": self.answer.first_time,
            "first_pair": self.answer.limit.map(|pair| {
                json!({ "features": pair.features().map(|feature| feature.vertices().to_vec()), "unresolved": pair.status != Status::Contact })
            }),
            "approximate": self.answer.approximate,
            "inversions": inversions.collect::<Vec<_>>(),
        })
    }

    pub fn line(&self) -> String {
        let contacts = match (self.answer.first_time, &self.answer.contacts) {
            (None, _) => "clear".to_owned(),
            (Some(time), None) => format!("first contact at time {time:?}"),
            (Some(time), Some(all)) => {
                format!("{}, the first at time {time:?}", counted(all.len(), "contact"))
            }
        };
        match self.inversions.iter().min_by(|a, b| a.1.time.total_cmp(&b.1.time)) {
            None => contacts,
            Some((element, Inversion { time, .. })) => {
                let count = counted(self.inversions.len(), "inverted solid");
                format!("{contacts}; {count}, the first being element {element} at time {time:?}")
            }
        }
    }
}

impl Totals {
    pub fn add(&mut self, number: usize, outcome: &Outcome) {
        let contacts = outcome.answer.contacts.as_deref().unwrap_or_default();
        self.steps_of_note += usize::from(outcome.is_of_note());
        self.contacts += contacts.len();
        self.unresolved += outcome.unresolved().unwrap_or(0);
        self.inversions += outcome.inversions.len();
        self.unresolved_inversions +=
            outcome.inversions.iter().filter(|(_, found)| found.status != Status::Contact).count();
        self.approximate |= outcome.answer.approximate;
        if let Some(pair) = outcome.answer.limit {
            self.steps_in_contact += 1;
            self.first.get_or_insert((number, pair));
        }
    }

    pub fn summary(&self, steps: usize, query: Question) -> Vec<String> {
        let steps = counted(steps, "step");
        let mut lines = match self.first {
            None => vec![format!("no contact in {steps}")],
            Some((step, pair)) => {
                let found = if query == Question::First {
                    "contact".to_owned()
                } else {
                    counted(self.contacts, "contact")
                };
                let features = sides(&pair);
                let doubt = if pair.status == Status::Contact { "" } else { " (unresolved)" };
                vec![
                    format!("{found} in {} of {steps}", self.steps_in_contact),
                    format!("first contact: step {step}, time {:?}, {features}{doubt}", pair.time),
                ]
            }
        };
        if self.unresolved > 0 {
            lines.push(format!("{}: these may never touch", counted(self.unresolved, "unresolved contact")));
        }
        if self.inversions > 0 {
            lines.push(format!("{} of solids", counted(self.inversions, "inversion")));
        }
        if self.unresolved_inversions > 0 {
            let count = counted(self.unresolved_inversions, "unresolved inversion");
            lines.push(format!("{count}: these solids may never go flat"));
        }
        if self.approximate {
            lines.push("approximate: dual cones were used, so contacts may be missing".to_owned());
        }
        lines
    }
}
