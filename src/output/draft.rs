//! The temporary file that becomes an output.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// Every draft of the process. Dropping an entry removes its file.
static DRAFTS: Mutex<BTreeMap<PathBuf, TempPath>> = Mutex::new(BTreeMap::new());

fn drafts() -> MutexGuard<'static, BTreeMap<PathBuf, TempPath>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn discard_all<T>(exit: impl FnOnce() -> T) -> T {
    let mut drafts = drafts();
    drafts.clear();
    exit()
}

#[derive(Debug)]
pub(super) struct Draft {
    path: PathBuf,
    target: PathBuf,
    /// False if the draft could not be given to the target's owner, so that a rename would take the
    /// file from them.
    can_take_its_place: bool,
}

impl Draft {
    /// `existing` describes the file that it will replace.
    pub fn create(target: PathBuf, existing: Option<&Metadata>) -> io::Result<(File, Self)> {
        let target = std::path::absolute(target)?;
        let (path, file) = {
            let mut drafts = drafts();
            // Made as any new file is, since `tempfile` would make it private.
            let (file, path) = tempfile::Builder::new()
                .prefix(".m3g-")
                .suffix(".part")
                .make_in(target.parent().unwrap_or(&target), |path| {
                    File::create_new(path)
                })?
                .into_parts();
            let name = path.to_path_buf();
            drafts.insert(name.clone(), path);
            (name, file)
        };
        let mut draft = Self {
            path,
            target,
            can_take_its_place: true,
        };
        if let Some(existing) = existing {
            // In this order, because a change of owner clears the set-ID bits.
            draft.can_take_its_place = give_to_owner(&file, existing).is_ok();
            file.set_permissions(existing.permissions())?;
        }
        Ok((file, draft))
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn commit(self, file: File) -> io::Result<()> {
        file.sync_all()?;
        let mut drafts = drafts();
        let path = drafts
            .remove(&self.path)
            .ok_or_else(|| io::Error::other("the file was discarded"))?;
        if self.can_take_its_place {
            drop(file);
            fs::rename(&path, &self.target)?;
            path.keep()?;
            Ok(())
        } else {
            copy_over(file, OpenOptions::new().write(true).open(&self.target)?)
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        drafts().remove(&self.path);
    }
}

#[cfg(unix)]
fn give_to_owner(file: &File, model: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let own = file.metadata()?;
    if (own.uid(), own.gid()) == (model.uid(), model.gid()) {
        return Ok(());
    }
    fchown(file, Some(model.uid()), Some(model.gid()))
}

#[cfg(not(unix))]
fn give_to_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

/// Writes what lies past the old end first, so that a full disk stops it before an old byte is lost.
fn copy_over(mut new: File, mut old: File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |old: &mut File, start: u64, length: u64| {
        new.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut (&new).take(length), old)
    };
    if let Err(error) = copy(&mut old, old_length, u64::MAX) {
        return old.set_len(old_length).and(Err(error));
    }
    copy(&mut old, 0, old_length)?;
    old.set_len(new_length)?;
    old.sync_all()
}
