//! Noticing that what is open has changed on disk.
//!
//! Exporters write a new file and rename it over the old, which a watch on the file itself would
//! not survive. So their folders are watched, and the events are sifted by name.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::waker::Waker;

/// A file is written in many pieces, and is read once they have stopped coming for this long.
const QUIET: Duration = Duration::from_millis(150);

/// Which changes matter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WatchFilter {
    pub files: BTreeSet<PathBuf>,
    /// Folders in which any model matters.
    pub folders: BTreeSet<PathBuf>,
    /// Whether any image beside the files matters, because it may be one that was missing.
    pub images: bool,
}

#[derive(Default)]
pub struct Watch {
    filter: WatchFilter,
    watcher: Option<RecommendedWatcher>,
    changed: Arc<Mutex<Option<Instant>>>,
}

impl Watch {
    /// Watches for other changes from now on.
    pub fn set(&mut self, filter: WatchFilter, waker: &Waker) -> notify::Result<()> {
        // A link's target may change, and so may the link.
        let files = filter
            .files
            .iter()
            .flat_map(|file| [file.canonicalize().ok(), in_real_folder(file)]);
        let folders = filter
            .folders
            .iter()
            .filter_map(|folder| folder.canonicalize().ok());
        let filter = WatchFilter {
            files: files.flatten().collect(),
            folders: folders.collect(),
            ..filter
        };
        if filter == self.filter {
            return Ok(());
        }
        self.filter = filter.clone();
        let (changed, waker) = (self.changed.clone(), waker.clone());
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let matters = |event: Event| {
                !event.kind.is_access() && event.paths.iter().any(|path| filter.covers(path))
            };
            if let (true, Ok(mut changed)) = (event.is_ok_and(matters), changed.lock()) {
                *changed = Some(Instant::now());
                waker();
            }
        })?;
        let parents = self.filter.files.iter().filter_map(|file| file.parent());
        for folder in
            BTreeSet::from_iter(parents.chain(self.filter.folders.iter().map(PathBuf::as_path)))
        {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        }
        self.watcher = Some(watcher);
        Ok(())
    }

    /// Whether there has been a change and it is over. If it is not over, asks for another frame.
    pub fn take_change(&self, egui: &egui::Context) -> bool {
        let Ok(mut changed) = self.changed.lock() else {
            return false;
        };
        let is_over = changed.take_if(|when| when.elapsed() >= QUIET).is_some();
        if changed.is_some() {
            egui.request_repaint_after(QUIET);
        }
        is_over
    }
}

impl WatchFilter {
    fn covers(&self, path: &Path) -> bool {
        let is_listed = crate::input::is_named_as_model(path)
            && path.parent().is_some_and(|it| self.folders.contains(it));
        self.files.contains(path)
            || (!crate::input::is_hidden(path)
                && (is_listed || (self.images && is_named_as_image(path))))
    }
}

pub fn is_named_as_image(path: &Path) -> bool {
    ["png", "jpg", "jpeg"].contains(&crate::input::extension(path).as_str())
}

/// The path that events will give for a file, which need not exist.
fn in_real_folder(file: &Path) -> Option<PathBuf> {
    Some(
        std::path::absolute(file)
            .ok()?
            .parent()?
            .canonicalize()
            .ok()?
            .join(file.file_name()?),
    )
}
