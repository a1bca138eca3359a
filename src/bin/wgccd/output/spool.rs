//! Text that is kept until it is whole, on disk if it is long.

use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use anyhow::{Context, Result};
use tempfile::SpooledTempFile;

pub struct Spool(BufWriter<SpooledTempFile>);

impl Spool {
    pub fn new() -> Self {
        Self(BufWriter::new(tempfile::spooled_tempfile(1 << 20)))
    }

    pub fn add(&mut self, text: fmt::Arguments) -> Result<()> {
        self.0.write_fmt(text).context("cannot write a temporary file")
    }

    pub fn copy_to(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.0.rewind()?;
        io::copy(self.0.get_mut(), out).map(drop)
    }

    pub fn each_line(&mut self, mut visit: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        self.0.rewind()?;
        BufReader::new(self.0.get_mut()).lines().try_for_each(|line| visit(&line?))
    }
}
