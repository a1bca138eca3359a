//! Numbers each upload, so that `publish_summary` can tell if the device has lost one.
//!
//! A receipt follows its upload in the same command buffer, and lands in a ring of the latest ones.
//! A lost upload leaves a gap there, even if later ones arrive.

use super::device::Gpu;
use super::storage::Storage;
use crate::Result;
use crate::layout::RECEIPTS;

#[derive(Default)]
pub struct Receipts {
    /// The number of the last upload.
    pub latest: u32,
    /// Whether the ring has been filled since the device was last trusted with nothing.
    is_begun: bool,
}

impl Receipts {
    /// Vouches for what has just been written.
    pub fn send(&mut self, gpu: &Gpu, ring: &mut Storage) -> Result<()> {
        if self.is_begun {
            self.latest = self.latest.wrapping_add(1);
            ring.write(gpu, 4 * u64::from(self.latest % RECEIPTS), bytemuck::bytes_of(&self.latest));
            return Ok(());
        }
        // A whole round later, so that nothing in the ring can pass for one of these.
        self.latest = (self.latest | (RECEIPTS - 1)).wrapping_add(RECEIPTS);
        let numbers = (0..RECEIPTS).rev().map(|age| self.latest - age);
        // The last word is the mark that a gap was seen.
        let words: Vec<u32> = numbers.chain([0]).collect();
        ring.reserve(gpu, size_of_val(&*words) as u64)?;
        ring.write(gpu, 0, bytemuck::cast_slice(&words));
        self.is_begun = true;
        Ok(())
    }

    /// Forgives every gap, for a scene that is about to send everything again.
    pub fn begin_again(&mut self) {
        self.is_begun = false;
    }
}
