//! Where referenced files come from.

use std::collections::HashMap;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

/// A tree of files in which a [`Loader`](crate::Loader) looks up external references.
///
/// The top of the tree is the *root*. The loader does the arithmetic on names and refuses those
/// that climb out, so a resolver only sees plain paths from the root, such as `img/skin.png`:
/// names joined by `/`, none of them empty, `.` or `..`, and without `\` or `:`.
///
/// [`Folder`], a map from paths to bytes and, with the feature `jar`, a `Jar` are resolvers.
pub trait Resolver: Send + Sync {
    /// Writes the contents of the file at `path` to `out`, which fails once a limit is passed.
    ///
    /// # Errors
    ///
    /// If there is no such file, if it cannot or may not be read, or if `out` fails.
    fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError>;

    /// The names of the files and folders directly inside `folder`, which is `""` for the root.
    ///
    /// A lenient loader uses them to find a name whose letter case differs. By default there are
    /// none.
    fn list(&self, folder: &str) -> Vec<String> {
        let _ = folder;
        Vec::new()
    }

    /// The path of the file that stands for `url`. By default URLs are refused.
    fn map_url(&self, url: &str) -> Option<String> {
        let _ = url;
        None
    }
}

/// Why a [`Resolver`] did not supply a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ResolveError {
    /// There is no such file.
    #[error("there is no such file")]
    NotFound,
    /// The path leads out of the root, as a symbolic link can.
    #[error("it lies outside the root")]
    OutsideRoot,
    /// The file is there but cannot be read.
    #[error(transparent)]
    Io(io::Error),
}

impl From<io::Error> for ResolveError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::NotFound,
            _ => Self::Io(error),
        }
    }
}

/// The files in and below a folder. Symbolic links are followed only while they stay inside.
#[derive(Clone, Debug)]
pub struct Folder {
    root: PathBuf,
}

impl Folder {
    /// Makes `root` the root.
    ///
    /// # Errors
    ///
    /// If it does not exist or is not a folder.
    pub fn new(root: impl AsRef<Path>) -> io::Result<Self> {
        let root = fs::canonicalize(root)?;
        if !root.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        Ok(Self { root })
    }

    /// The root, as an absolute path without symbolic links.
    pub fn root(&self) -> &Path {
        &self.root
    }

    fn locate(&self, path: &str) -> Result<PathBuf, ResolveError> {
        // Anything else could make `join` leave the root, and on Windows reach another machine.
        if !Path::new(path)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
        {
            return Err(ResolveError::OutsideRoot);
        }
        let real = fs::canonicalize(self.root.join(path))?;
        if !real.starts_with(&self.root) {
            return Err(ResolveError::OutsideRoot);
        }
        Ok(real)
    }
}

impl Resolver for Folder {
    fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError> {
        let real = self.locate(path)?;
        // Opening a named pipe would wait for ever.
        if !real.is_file() {
            return Err(ResolveError::NotFound);
        }
        io::copy(&mut File::open(real)?, out)?;
        Ok(())
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = self
            .locate(folder)
            .ok()
            .and_then(|real| fs::read_dir(real).ok());
        let entries = entries.into_iter().flatten().flatten();
        entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }
}

/// Files held in memory, such as those of `include_bytes!`, by their paths.
impl<B, S> Resolver for HashMap<String, B, S>
where
    B: AsRef<[u8]> + Send + Sync,
    S: BuildHasher + Send + Sync,
{
    fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError> {
        Ok(out.write_all(self.get(path).ok_or(ResolveError::NotFound)?.as_ref())?)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        names_in(folder, self.keys())
    }
}

/// The names directly inside `folder`, given the paths of all files.
pub(super) fn names_in<'a>(folder: &str, paths: impl Iterator<Item = &'a String>) -> Vec<String> {
    let prefix = if folder.is_empty() {
        String::new()
    } else {
        format!("{folder}/")
    };
    let inside = paths.filter_map(|path| path.strip_prefix(&prefix)?.split('/').next());
    inside.map(str::to_owned).collect()
}
