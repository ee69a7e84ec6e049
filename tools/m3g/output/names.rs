//! Names for the files that are made of many models, in one folder.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::failure::{Failure, Result};
use m3g::player::{Entry, Format};

/// Gives out each name once, in any letter case, since on many systems two spellings are one file.
#[derive(Debug, Default)]
pub struct Names {
    taken: HashSet<String>,
    /// How many copies of each wanted name have been tried.
    copies: HashMap<String, usize>,
}

impl Names {
    /// Where the file made of `entry` goes below `folder`.
    pub fn next(&mut self, folder: &Path, entry: &Entry, extension: &str) -> Result<PathBuf> {
        let stem = stem(entry);
        let mut name = format!("{stem}.{extension}");
        let copy = self.copies.entry(name.to_lowercase()).or_insert(1);
        while !self.taken.insert(name.to_lowercase()) {
            *copy += 1;
            name = format!("{stem}~{copy}.{extension}");
        }
        below(folder, &name)
    }
}

/// `game/cars/red-2` for `game.jar!/cars/red.m3g#2`.
fn stem(entry: &Entry) -> String {
    let part = entry.source.part();
    let label = part
        .and_then(|part| entry.label.strip_suffix(&format!("#{part}")))
        .unwrap_or(&entry.label);
    let path = PathBuf::from(printable(
        &label.replace(".jar!/", "/").replace(".zip!/", "/"),
    ));
    let path = if Format::of(&path).is_some() {
        path.with_extension("")
    } else {
        path
    };
    format!(
        "{}{}",
        path.display(),
        part.map(|part| format!("-{part}")).unwrap_or_default()
    )
}

pub fn printable(path: &str) -> String {
    path.replace(char::is_control, "_")
}

/// Where `path` goes below `folder`, provided that it stays there.
pub fn below(folder: &Path, path: &str) -> Result<PathBuf> {
    let mut target = folder.to_owned();
    for component in Path::new(path).components() {
        target.push(component);
        if !matches!(component, Component::Normal(_)) || target.is_symlink() {
            let message = format!(
                "it could lead outside {}, so nothing is written",
                folder.display()
            );
            return Err(Failure::in_file(target.display(), message));
        }
    }
    Ok(target)
}

/// Makes the folder that `file` is to be in.
pub fn make_folder_for(file: &Path) -> Result {
    fs::create_dir_all(file.parent().unwrap_or(Path::new("")))
        .map_err(|error| Failure::writing(file, error))
}

/// Whether `path` is a folder, or is typed as one.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// `name`, unless a file has it. A model's texture often has the very name that its picture would.
pub fn unless_taken(name: PathBuf) -> Result<PathBuf> {
    if name.symlink_metadata().is_ok() {
        return Err(Failure::usage(format_args!(
            "{} exists; name the picture with -o",
            name.display()
        )));
    }
    Ok(name)
}

/// Whether `path` is `-`, which stands for standard output.
pub fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
}
