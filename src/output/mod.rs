//! Writing a file whole or not at all.

mod destination;
mod draft;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use destination::Destination;
use draft::Draft;

/// A file that appears under its name only once it is complete.
///
/// The bytes go to a temporary file in the same folder, which [`commit`](Self::commit) syncs and
/// renames. Dropping the value instead removes it, and leaves an earlier file of that name as it was.
///
/// A symbolic link is followed and stays; its target is made if need be. A file that is replaced
/// keeps its owner and mode. A device, a pipe and whatever is named by its descriptor, as with
/// `/dev/stdout`, cannot be replaced and are written directly.
///
/// ```no_run
/// use std::io::Write;
///
/// let mut file = m3g::OutputFile::create("notes.txt")?;
/// writeln!(file, "all of this, or none")?;
/// file.commit()?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the file is discarded unless it is committed"]
pub struct OutputFile {
    // Declared first so that it is closed first: Windows cannot remove an open file.
    file: BufWriter<File>,
    draft: Option<Draft>,
}

impl OutputFile {
    /// Starts the file that will be at `path`.
    ///
    /// # Errors
    ///
    /// If no file can be made in that folder, or the one that is there is read-only.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let (file, draft) = match Destination::of(path.as_ref())? {
            Destination::Direct(file) => (file, None),
            Destination::File { path, existing } => {
                let (file, draft) = Draft::create(path, existing.as_ref())?;
                (file, Some(draft))
            }
        };
        Ok(Self {
            file: BufWriter::new(file),
            draft,
        })
    }

    /// The file that [`commit`](Self::commit) will make or replace, at the end of any links. `None`
    /// if the bytes are written directly.
    pub fn target(&self) -> Option<&Path> {
        self.draft.as_ref().map(Draft::target)
    }

    /// Gives the finished file its name, replacing any file that had it.
    ///
    /// # Errors
    ///
    /// If the last bytes cannot be written or the file cannot be renamed.
    pub fn commit(self) -> io::Result<()> {
        let file = self.file.into_inner()?;
        self.draft.map_or(Ok(()), |draft| draft.commit(file))
    }

    /// Writes `bytes` to `path` in one call, as [`std::fs::write`] does, but whole or not at all.
    ///
    /// # Errors
    ///
    /// As [`create`](Self::create) and [`commit`](Self::commit).
    pub fn save(path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    /// Removes the temporary file of every value in the process, then calls `exit`. Until that
    /// returns, no other thread can start or commit a file.
    ///
    /// A signal ends a process without dropping anything, so call this from the thread that waits
    /// for one.
    pub fn discard_all<T>(exit: impl FnOnce() -> T) -> T {
        draft::discard_all(exit)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
