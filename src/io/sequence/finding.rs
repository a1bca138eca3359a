//! From what the user named to the files of each frame.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::folder::{self, Contents, without_companions};
use super::series;
use crate::io::detect::is_list;
use crate::io::error::Result;
use crate::io::file::{folder_of, head, load};
use crate::io::formats::lists::{Member, list_from_bytes};
use crate::io::loading::require_plain_file;
use crate::io::names::{Name, is_alphabetical, parse_all, stem};

#[derive(Clone, Debug, Default)]
pub(super) struct Found {
    /// None is empty.
    pub frames: Vec<Vec<Member>>,
    /// The lists of frames that were read.
    pub lists: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Found {
    pub fn new(arguments: Vec<PathBuf>) -> Result<Self> {
        let mut found = Self::default();
        for argument in found.in_order(without_companions(arguments)) {
            found.add(&argument).map_err(|error| error.in_file(&argument))?;
        }
        Ok(found)
    }

    /// Undoes the sorting of a shell.
    fn in_order(&mut self, paths: Vec<PathBuf>) -> Vec<PathBuf> {
        if paths.len() < 2 || !is_alphabetical(&paths) {
            return paths;
        }
        let mut doubts = Vec::new();
        let names = parse_all(&paths.iter().map(|path| stem(path)).collect::<Vec<_>>(), &mut doubts);
        let numbers: Vec<_> = names.iter().map(|name| &name.numbers).collect();
        let series: HashSet<_> = names.iter().map(|name| &name.texts).collect();
        if series.len() > 1 {
            if paths.len() >= 2 * series.len() && !numbers.is_sorted() {
                self.warnings.push(
                    "the files are of several series, and are taken as frames in the order given; if they are \
                     bodies or ranks, name their folder"
                        .into(),
                );
            }
            return paths;
        }
        self.warnings.append(&mut doubts);
        if names.is_sorted() {
            return paths;
        }
        if paths.len() == 2 {
            self.warnings
                .push("the first frame has a higher number than the second; they are taken as given".into());
            return paths;
        }
        self.warnings.push("the frames came in alphabetical order and were put in numerical order".into());
        let mut named: Vec<(Name, PathBuf)> = names.into_iter().zip(paths).collect();
        named.sort();
        named.into_iter().map(|(_, path)| path).collect()
    }

    fn add(&mut self, path: &Path) -> Result<()> {
        if path.metadata()?.is_dir() {
            match folder::contents(path, &mut self.warnings)? {
                Contents::List(list) => self.add_list(&list).map_err(|error| error.in_file(&list))?,
                Contents::Files(files) => {
                    self.frames.extend(series::frames(path, files, &mut self.warnings)?)
                }
            }
            return Ok(());
        }
        if is_list(path, &head(path)) {
            return self.add_list(path);
        }
        self.frames.push(vec![path.to_owned().into()]);
        Ok(())
    }

    fn add_list(&mut self, path: &Path) -> Result<()> {
        let mut list = list_from_bytes(&load(path)?, folder_of(path))?;
        if list.frames.len() == 1 {
            self.frames.push(vec![path.to_owned().into()]);
            return Ok(());
        }
        list.frames.iter().flatten().try_for_each(|member| require_plain_file(&member.path))?;
        self.frames.append(&mut list.frames);
        self.warnings.append(&mut list.warnings);
        self.lists.push(path.to_owned());
        Ok(())
    }
}
