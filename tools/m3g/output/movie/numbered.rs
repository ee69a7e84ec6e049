//! Names such as `frame-%04d.png`.

use std::path::{Path, PathBuf};

/// A file name with a place for a number, written as for `printf` and ffmpeg.
#[derive(Clone, Debug)]
pub struct Pattern {
    folder: PathBuf,
    before: String,
    digits: usize,
    after: String,
}

impl Pattern {
    /// Finds `%d`, or `%0Nd` with N from 1 to 9, in the last part of a path.
    pub fn parse(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        name.match_indices('%').find_map(|(at, _)| {
            let (width, after) = name[at + 1..].split_once('d')?;
            let digits = match width.as_bytes() {
                [] => 1,
                [b'0', digit @ b'1'..=b'9'] => usize::from(digit - b'0'),
                _ => return None,
            };
            Some(Self {
                folder: path.parent()?.to_owned(),
                before: name[..at].to_owned(),
                digits,
                after: after.to_owned(),
            })
        })
    }

    pub fn path(&self, number: u32) -> PathBuf {
        let Self {
            folder,
            before,
            digits,
            after,
        } = self;
        folder.join(format!("{before}{number:0digits$}{after}"))
    }
}
