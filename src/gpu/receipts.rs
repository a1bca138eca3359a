//! Numbers each upload, so that `publish_summary` can tell if the device has lost one.
//!
//! A receipt follows its upload in the same command buffer, and lands in a ring of the latest ones.
//! The device counts through them, and never gets past one that is missing, however many follow.

use super::device::Gpu;
use super::storage::Storage;
use crate::Result;
use crate::layout::RECEIPTS;

/// The words before the ring: the number that the device has counted to, and a mark of lost parameters.
const HEAD: u32 = 2;

#[derive(Default)]
pub struct Receipts {
    /// The number of the last upload.
    pub latest: u32,
    /// Whether the count has been set since the device was last trusted with nothing.
    is_begun: bool,
}

impl Receipts {
    /// Vouches for what has just been written.
    pub fn send(&mut self, gpu: &Gpu, ring: &mut Storage) -> Result<()> {
        ring.reserve(gpu, 4 * u64::from(HEAD + RECEIPTS))?;
        self.latest = self.latest.wrapping_add(1);
        if std::mem::replace(&mut self.is_begun, true) {
            ring.write(gpu, 4 * u64::from(HEAD + self.latest % RECEIPTS), bytemuck::bytes_of(&self.latest));
        } else {
            // This number never enters the ring, so the count stops short of it if this write is lost.
            ring.write(gpu, 0, bytemuck::bytes_of(&[self.latest, 0]));
        }
        Ok(())
    }

    /// Forgives every gap, for a scene that is about to send everything again.
    pub fn begin_again(&mut self) {
        self.is_begun = false;
    }
}
