//! The other files of a source's root, which it does not refer to.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Source;
use super::source::Root;
use crate::loader::Limits;
use crate::loader::limits::Budget;

/// The root may be a home folder.
const MOST_FOLDERS: usize = 128;
/// No texture of a phone is larger.
const LARGEST_FILE: u64 = 16 << 20;

impl Source {
    /// The paths of the files that have an ending, those in its own folder first.
    pub(crate) fn neighbours(&self) -> Vec<String> {
        let own = self
            .path()
            .rsplit_once('/')
            .map_or("", |(folder, _)| folder);
        let (mut pending, mut listed, mut paths) = (
            VecDeque::from([own.to_owned(), String::new()]),
            Vec::new(),
            Vec::new(),
        );
        while let Some(folder) = pending.pop_front().filter(|_| listed.len() < MOST_FOLDERS) {
            if listed.contains(&folder) {
                continue;
            }
            let mut names = self.root.resolver.list(&folder);
            names.sort_unstable();
            names.dedup();
            for name in names.into_iter().filter(|name| !name.starts_with('.')) {
                let path = if folder.is_empty() {
                    name.clone()
                } else {
                    format!("{folder}/{name}")
                };
                if name.contains('.') {
                    paths.push(path)
                } else {
                    pending.push_back(path)
                }
            }
            listed.push(folder);
        }
        paths
    }

    /// Reads one of them.
    pub(crate) fn neighbour(&self, path: &str) -> Option<Self> {
        read_small(&self.root, path)
    }

    /// The same, but it does not count among the [paths read](Self::paths_read).
    pub(crate) fn peek(&self, path: &str) -> Option<Self> {
        read_small(
            &Root::new(Arc::clone(&self.root.resolver), self.root.prefix.clone()),
            path,
        )
    }
}

fn read_small(root: &Arc<Root>, path: &str) -> Option<Source> {
    let limits = Limits {
        bytes: LARGEST_FILE,
        ..Limits::default()
    };
    Source::read(root, path, &mut Budget::new(limits)).ok()
}
