//! From a file's node numbers, which may be sparse or out of order, to vertices.

use std::collections::HashMap;

use crate::io::error::{ErrorKind, Result};

#[derive(Default)]
pub(crate) struct Numbering {
    /// The usual case needs no table: the first `run` nodes count up from `first`.
    first: usize,
    run: usize,
    others: HashMap<usize, u32>,
}

impl Numbering {
    /// Gives the next vertex this number.
    pub fn push(&mut self, number: usize) -> Result<()> {
        if self.find(number).is_some() {
            return Err(ErrorKind::Malformed.because(format!("node {number} is defined twice")));
        }
        if self.run == 0 {
            self.first = number;
        }
        if self.others.is_empty() && number == self.first + self.run {
            self.run += 1;
        } else {
            self.others.insert(number, (self.run + self.others.len()) as u32);
        }
        Ok(())
    }

    pub fn find(&self, number: usize) -> Option<u32> {
        match number.checked_sub(self.first) {
            Some(vertex) if vertex < self.run => Some(vertex as u32),
            _ => self.others.get(&number).copied(),
        }
    }

    /// The number of each vertex.
    pub fn ids(&self) -> Vec<i64> {
        let mut ids: Vec<_> = (0..self.run + self.others.len()).map(|k| (self.first + k) as i64).collect();
        self.others.iter().for_each(|(&number, &vertex)| ids[vertex as usize] = number as i64);
        ids
    }

    pub fn vertex(&self, number: usize) -> Result<u32> {
        self.find(number)
            .ok_or_else(|| ErrorKind::OutOfRange.because(format!("node {number} is not defined")))
    }
}
