//! What a name leads to, for writing.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// Something that no rename can replace, open for writing.
    Direct(File),
    /// A name that is no link, and the plain file that has it now.
    File {
        path: PathBuf,
        existing: Option<Metadata>,
    },
}

impl Destination {
    /// Follows links one at a time, since that of a descriptor only pretends to hold a path.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            if let Some(file) = open_descriptor(&path)? {
                return Ok(Self::Direct(file));
            }
            match path.symlink_metadata() {
                Ok(found) if found.is_symlink() => {
                    path = path.with_file_name(fs::read_link(&path)?)
                }
                Ok(found) => return Self::existing(path, found),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                Err(_) => {
                    return Ok(Self::File {
                        path,
                        existing: None,
                    });
                }
            }
        }
        Err(io::Error::other(
            "its symbolic links lead round in a circle",
        ))
    }

    fn existing(path: PathBuf, found: Metadata) -> io::Result<Self> {
        // A rename would ask only the folder's leave, and the system lets root write anything.
        if found.is_file() && found.permissions().readonly() {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let file = OpenOptions::new().write(true).open(&path)?;
        Ok(if found.is_file() {
            Self::File {
                path,
                existing: Some(found),
            }
        } else {
            Self::Direct(file)
        })
    }
}

/// Opens `path` if it names a descriptor, as `/proc/self/fd/1` and `/dev/fd/1` do.
#[cfg(unix)]
fn open_descriptor(path: &Path) -> io::Result<Option<File>> {
    use std::os::fd::AsFd;

    let Some(number) = path
        .file_name()
        .and_then(|name| name.to_str()?.parse::<u32>().ok())
    else {
        return Ok(None);
    };
    let folder = path.with_file_name(".").canonicalize()?;
    if !(folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")) {
        return Ok(None);
    }
    let is_own = Path::new("/proc/self")
        .canonicalize()
        .is_ok_and(|own| folder.starts_with(own));
    // A copy shares its place in the file with whoever writes before and after. Opening it anew does
    // not, so that appends.
    Ok(Some(match number {
        1 if is_own => io::stdout().as_fd().try_clone_to_owned()?.into(),
        2 if is_own => io::stderr().as_fd().try_clone_to_owned()?.into(),
        _ => OpenOptions::new().append(true).open(path)?,
    }))
}

#[cfg(not(unix))]
fn open_descriptor(_: &Path) -> io::Result<Option<File>> {
    Ok(None)
}
