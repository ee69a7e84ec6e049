//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// A file that appears under its name only once it is complete.
///
/// The bytes go to a temporary file in the same folder, which [`commit`](Self::commit) renames.
/// Dropping the value instead removes it, and leaves an earlier file of that name as it was. A
/// device or a pipe, such as `/dev/stdout`, cannot be replaced and is written directly.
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

#[derive(Debug)]
struct Draft {
    path: PathBuf,
    target: PathBuf,
    renamed: bool,
}

impl OutputFile {
    /// Starts the file that will be at `path`.
    ///
    /// # Errors
    ///
    /// If no file can be made in that folder.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let file = BufWriter::new(OpenOptions::new().write(true).open(path)?);
            return Ok(Self { file, draft: None });
        }
        // Writing to a symbolic link replaces what it points to, not the link.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let (file, draft) = Draft::create(target)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self {
            file: BufWriter::new(file),
            draft: Some(draft),
        })
    }

    /// Gives the finished file its name, replacing any file that had it.
    ///
    /// # Errors
    ///
    /// If the last bytes cannot be written or the file cannot be renamed.
    pub fn commit(self) -> io::Result<()> {
        drop(self.file.into_inner()?);
        if let Some(mut draft) = self.draft {
            fs::rename(&draft.path, &draft.target)?;
            draft.renamed = true;
        }
        Ok(())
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
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Draft {
    fn create(target: PathBuf) -> io::Result<(File, Self)> {
        let mut attempt = 0_u32;
        loop {
            let path = target.with_file_name(format!(".m3g-{}-{attempt}.part", std::process::id()));
            match File::create_new(&path) {
                Ok(file) => {
                    return Ok((
                        file,
                        Self {
                            path,
                            target,
                            renamed: false,
                        },
                    ));
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => return Err(error),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}
