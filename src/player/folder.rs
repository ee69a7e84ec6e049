//! The files of a folder that may hold models.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::error::{Error, ErrorKind};
use crate::{Source, obj};

/// So that naming a whole disk by mistake comes to an end.
const MOST_FILES: usize = 20_000;
/// Larger files are films and disk images, and are searched only if their names promise a model.
const LARGEST_UNNAMED: u64 = 16 << 20;

/// In the order of their paths. Hidden names and links to folders are passed over.
pub(super) fn candidates(top: &Path, skipped: &mut Vec<Error>) -> Vec<PathBuf> {
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut note = |folder: &Path, cause: String| {
        skipped.push(Error::in_file(ErrorKind::Search, folder.display(), cause))
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(top)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
    {
        match entry {
            Ok(entry) if !entry.path().is_file() => {}
            Ok(_) if files.len() == MOST_FILES => {
                note(
                    top,
                    format!("only the first {MOST_FILES} files were searched"),
                );
                break;
            }
            Ok(entry) => files.push(entry.into_path()),
            Err(error) => note(
                error.path().unwrap_or(top),
                error
                    .io_error()
                    .map(ToString::to_string)
                    .unwrap_or_default(),
            ),
        }
    }
    files.retain(|file| {
        is_named_as_model(file)
            || ends_in(file, &["obj", "zip"])
            || file.metadata().is_ok_and(|it| it.len() <= LARGEST_UNNAMED)
    });
    files
}

pub(super) fn is_named_as_model(path: &Path) -> bool {
    ends_in(path, &["m3g", "jar", "glb", "gltf"])
}

/// Whether a file among others is glTF or OBJ. Both may be text, so their endings count too.
pub(super) fn is_download(file: &Source) -> bool {
    let (path, bytes) = (Path::new(file.path()), file.bytes());
    // macOS adds a file of attributes, under the same ending, for each file in an archive.
    !path.starts_with("__MACOSX")
        && (ends_in(path, &["glb", "gltf"]) || (ends_in(path, &["obj"]) && obj::is_obj(bytes)))
}

fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}
