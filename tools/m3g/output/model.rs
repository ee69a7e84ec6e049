//! Writing a model, and keeping the one that was there.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use m3g::OutputFile;
use m3g::player::{EncodeOptions, Encoded, Format, Model};

use super::seal;
use crate::failure::{Failure, Result};

/// The model as a file that [`save`] will know for its own.
pub fn encode(model: &Model, format: Format, duration: Option<i32>) -> Result<Encoded> {
    let mut options = EncodeOptions::default();
    options.duration = duration;
    options.generator = Some(seal::GENERATOR.to_owned());
    options.authoring = Some(seal::authoring(model.loaded.authoring()));
    let mut encoded = model.encode(format, &options)?;
    seal::apply(&mut encoded.bytes);
    Ok(encoded)
}

/// Writes a sealed file. One that is there already is copied first, unless this command wrote it.
/// Returns a warning that says so.
pub fn save(path: &Path, bytes: &[u8]) -> Result<Option<String>> {
    let saved = OutputFile::create(path).and_then(|mut file| {
        file.write_all(bytes)?;
        let copy = match file.target().filter(|target| target.exists()) {
            Some(target) => keep(target, bytes)?,
            None => None,
        };
        file.commit().map(|()| copy)
    });
    let copy = saved.map_err(|error| Failure::writing(path, error))?;
    Ok(copy.map(|copy| {
        let working = std::env::current_dir().unwrap_or_default();
        format!(
            "{} was not written by m3g convert, or has changed since; its old contents are kept as {}",
            path.display(),
            copy.strip_prefix(working).unwrap_or(&copy).display()
        )
    }))
}

/// Copies `file` to the first of `NAME.bak`, `NAME.2.bak`… that is free or has the same bytes.
fn keep(file: &Path, new: &[u8]) -> io::Result<Option<PathBuf>> {
    let old = fs::read(file)?;
    if old.is_empty() || old == new || seal::is_intact(&old) {
        return Ok(None);
    }
    let mut copy = file.with_added_extension("bak");
    for number in 2.. {
        if copy.symlink_metadata().is_err() {
            let permissions = file.metadata()?.permissions();
            OutputFile::save(&copy, &old)?;
            File::open(&copy)?.set_permissions(permissions)?;
            break;
        }
        if !copy.is_symlink() && copy.is_file() && fs::read(&copy).is_ok_and(|kept| kept == old) {
            break;
        }
        copy = file.with_added_extension(format!("{number}.bak"));
    }
    Ok(Some(copy))
}
