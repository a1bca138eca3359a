//! What the user knows about the files, and the files do not say.

use std::path::PathBuf;

use super::assembly::request::Request;
use super::error::{ErrorKind, Result};

/// How to read frames. By default, a frame is its points and all its visible cells.
///
/// ```
/// let options = wgccd::io::Options::default().displacement("u").alive("EROSION_STATUS").weld(0.0);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub(super) displacement: Option<String>,
    pub(super) alive: Option<String>,
    pub(super) weld: Option<f64>,
    pub(super) motion: Option<PathBuf>,
}

impl Options {
    /// A frame's positions are its points plus this vertex field.
    #[must_use]
    pub fn displacement(self, field: impl Into<String>) -> Self {
        Self { displacement: Some(field.into()), ..self }
    }

    /// Leaves out the cells where this cell field is 0. `not:NAME` leaves out those where `NAME` is not 0.
    #[must_use]
    pub fn alive(self, field: impl Into<String>) -> Self {
        Self { alive: Some(field.into()), ..self }
    }

    /// Joins the vertices that are within this distance in the first frame. All keep their numbers, and
    /// elements name the lowest of each group.
    #[must_use]
    pub fn weld(self, distance: f64) -> Self {
        Self { weld: Some(distance), ..self }
    }

    /// The frames are one mesh at each of the poses in this `.pc2`, `.mdd` or `.npy` file.
    #[must_use]
    pub fn motion(self, cache: impl Into<PathBuf>) -> Self {
        Self { motion: Some(cache.into()), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        if let Some(distance) = self.weld.filter(|distance| !(0.0..f64::INFINITY).contains(distance)) {
            return Err(ErrorKind::Mismatch.because(format!(
                "the distance to weld within is {distance}; it must be finite and at least 0"
            )));
        }
        if self.motion.is_some() && self.displacement.is_some() {
            return Err(ErrorKind::Mismatch.because(
                "positions can come from a motion file or from a displacement field, but not both",
            ));
        }
        Ok(())
    }

    pub(crate) fn request(&self) -> Request<'_> {
        Request {
            displacement: self.displacement.as_deref(),
            alive: self.alive.as_deref(),
            ..Request::default()
        }
    }
}
