//! Keeping pictures and reports from replacing models, and the files that a run has read.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use m3g::{Jar, Source};

use crate::failure::{Failure, Result};
use crate::input;

/// How much of a file is searched for a model.
const SEARCHED_BYTES: u64 = 16 << 20;

/// The files that a run has read, whatever names lead to them.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    read: HashSet<FileId>,
}

impl Guard {
    /// Guards what loading `sources` has read so far.
    pub fn of<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Self {
        let mut guard = Self::default();
        sources
            .into_iter()
            .for_each(|source| guard.add(source.paths_read()));
        guard
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.read
            .extend(paths.into_iter().filter_map(|path| file_id(&path)));
    }

    pub fn has_read(&self, path: &Path) -> bool {
        path.is_file() && file_id(path).is_some_and(|id| self.read.contains(&id))
    }

    /// Fails if writing to `path` would replace a file that was read, or any model.
    pub fn check(&self, path: &Path) -> Result {
        let what = if self.has_read(path) {
            "it is one of the files being read"
        } else if path.is_file() && holds_model(path) {
            "it holds a model"
        } else {
            return Ok(());
        };
        Err(Failure::unusable(format_args!(
            "{} is not replaced: {what}; choose another name",
            path.display()
        )))
    }
}

/// By its content or, since it may be damaged, by its own name.
fn holds_model(path: &Path) -> bool {
    let mut start = Vec::new();
    // What cannot be read is judged by as much as could be.
    _ = File::open(path).and_then(|file| file.take(SEARCHED_BYTES).read_to_end(&mut start));
    if start.is_empty() {
        return false;
    }
    let has_asset = || {
        let text = String::from_utf8_lossy(&start);
        text.split("\"asset\"")
            .skip(1)
            .any(|rest| rest.trim_start().starts_with(':'))
    };
    path.canonicalize()
        .is_ok_and(|real| input::is_named_as_model(&real))
        || Jar::is_archive(&start)
        || m3g::gltf::is_gltf(&start) && (start.starts_with(b"glTF") || has_asset())
        || {
            let source = Source::from_bytes("", start);
            source.check_identifier().is_ok() || !source.unpack().is_empty()
        }
}

/// The device and the inode, which hard links share too.
#[cfg(unix)]
type FileId = (u64, u64);

#[cfg(unix)]
fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;

    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
type FileId = PathBuf;

#[cfg(not(unix))]
fn file_id(path: &Path) -> Option<FileId> {
    path.canonicalize().ok()
}
