//! The flags that say what to make of the pairs found.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;

use super::file::{check_output, destination, write_file};
use super::picture::{Axis, Picture};
use crate::values::file_of;

#[derive(Args)]
pub struct Outputs {
    /// Write every pair found, as CSV or, for ParaView, as .vtu
    #[arg(long, value_name = "FILE")]
    pub contacts: Option<PathBuf>,
    /// Draw the mesh with its contacts marked; of several steps, the one with the most
    #[arg(long, value_name = "FILE.png", value_parser = file_of("png"))]
    pub picture: Option<PathBuf>,
    /// The axis that points up in pictures
    #[arg(long, value_name = "AXIS", default_value = "z")]
    pub up: Axis,
    /// Exit with status 1 if there is a contact or, in one frame, a near or crossed pair
    #[arg(long)]
    pub fail_on_contact: bool,
}

impl Outputs {
    /// Refuses a file that cannot be written, before the work that would fill it.
    pub fn check(&self, report: Option<&PathBuf>, inputs: &[PathBuf]) -> Result<()> {
        let mut taken = HashMap::new();
        let flags =
            [("contacts", self.contacts.as_ref()), ("picture", self.picture.as_ref()), ("report", report)];
        for (flag, path) in flags {
            let Some(path) = path else { continue };
            check_output(path, inputs)?;
            if let Some(other) = taken.insert(destination(path), flag) {
                bail!("--{other} and --{flag} name the same file");
            }
        }
        Ok(())
    }

    /// Writes the picture, if one was asked for.
    pub fn save_picture(&self, picture: Option<Picture>, inputs: &[PathBuf]) -> Result<()> {
        let (Some(path), Some(picture)) = (&self.picture, picture) else { return Ok(()) };
        let canvas = picture.draw(self.up);
        write_file(path, inputs, |out| canvas.write_png(out))
    }
}
