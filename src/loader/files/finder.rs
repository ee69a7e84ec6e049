//! From the name in an external reference to a file inside the root.

use std::collections::HashMap;
use std::io;

use super::Source;
use super::source::Root;
use crate::loader::limits::Budget;
use crate::loader::{LoadError, LoadErrorKind};

/// No file system takes a longer name, and a message should not repeat one.
pub(super) const LONGEST_NAME: usize = 1024;
/// How many of the last names in a path are tried when the whole path leads nowhere.
const LONGEST_TAIL: usize = 8;

/// Looks up the references of one load.
#[derive(Debug, Default)]
pub(crate) struct Finder {
    /// For each folder listed so far, its names by their lower-case forms.
    listings: HashMap<String, HashMap<String, String>>,
}

impl Finder {
    /// Reads the file that `uri` names in `from`, exactly as the format defines it.
    pub fn exact(from: &Source, uri: &str, budget: &mut Budget) -> Result<Source, LoadError> {
        let mut fault = None;
        for path in exact_paths(from, uri)? {
            match Source::read(&from.root, &path, budget) {
                Err(error) if error.kind() == NOT_FOUND => fault = Some(error),
                outcome => return outcome.map_err(|error| explain(from, uri, error)),
            }
        }
        Err(explain(
            from,
            uri,
            fault.unwrap_or_else(|| LoadError::new(NOT_FOUND, "")),
        ))
    }

    /// Reads the file that `uri` most likely meant: in any letter case, with `\` for `/`, and
    /// with ever more of its leading folders left out, as suits a path on the artist's machine.
    ///
    /// # Errors
    ///
    /// Only when a limit is passed.
    pub fn guess(
        &mut self,
        from: &Source,
        uri: &str,
        budget: &mut Budget,
    ) -> Result<Option<Source>, LoadError> {
        if uri.len() > LONGEST_NAME {
            return Ok(None);
        }
        let uri = uri.trim().replace('\\', "/");
        let names: Vec<_> = uri
            .rsplit(['/', ':'])
            .filter(|name| !name.is_empty())
            .collect();
        let longest = names
            .iter()
            .take(LONGEST_TAIL)
            .take_while(|name| **name != "..")
            .count();
        let tails = (1..=longest).rev().flat_map(|count| {
            let tail: Vec<_> = names[..count].iter().rev().copied().collect();
            let tail = tail.join("/");
            [folder_of(from.path()), &from.root.home, ""].map(|start| join(start, &tail))
        });
        let whole = exact_paths(from, &uri).unwrap_or_default();
        for path in whole.into_iter().chain(tails.flatten()) {
            let path = self.respell(&from.root, &path);
            // A file that has lost `other/car.m3g` did not mean itself, `car.m3g`.
            if path == from.path() {
                continue;
            }
            match Source::read(&from.root, &path, budget) {
                Ok(found) => return Ok(Some(found)),
                Err(error) if error.is_limit() => return Err(error),
                Err(_) => {}
            }
        }
        Ok(None)
    }

    /// Gives each name in `path` the letter case that it has in the root.
    fn respell(&mut self, root: &Root, path: &str) -> String {
        let mut spelled = String::new();
        for name in path.split('/') {
            let listing = self.listings.entry(spelled.clone()).or_insert_with(|| {
                let mut names = root.resolver.list(&spelled);
                names.sort_unstable();
                let folded = names.iter().map(|name| (name.to_lowercase(), name.clone()));
                let exact = names.iter().map(|name| (name.clone(), name.clone()));
                folded.chain(exact).collect()
            });
            let Some(real) = listing
                .get(name)
                .or_else(|| listing.get(&name.to_lowercase()))
            else {
                return path.to_owned();
            };
            if !spelled.is_empty() {
                spelled.push('/');
            }
            spelled.push_str(real);
        }
        spelled
    }
}

const NOT_FOUND: LoadErrorKind = LoadErrorKind::Io(io::ErrorKind::NotFound);

/// The paths from the root that `uri` may mean. Only a widened root makes them two.
fn exact_paths(from: &Source, uri: &str) -> Result<Vec<String>, LoadError> {
    if uri.len() > LONGEST_NAME {
        let message = format!(
            "the reference has a name of {} bytes, which no file has",
            uri.len()
        );
        return Err(LoadError::new(NOT_FOUND, message));
    }
    let refuse = |kind, why| LoadError::new(kind, format!("the reference \"{uri}\" {why}"));
    let paths = match uri.split_once(':') {
        Some((drive, _)) if drive.len() == 1 => {
            return Err(refuse(NOT_FOUND, "is a path on another machine"));
        }
        Some(_) => match from.root.resolver.map_url(uri) {
            Some(path) => vec![join("", &path)],
            None => {
                return Err(refuse(
                    LoadErrorKind::Url,
                    "is a URL, which is never fetched",
                ));
            }
        },
        None if uri.contains('\\') => {
            exact_paths(from, &uri.replace('\\', "/")).map_err(|_| outside(from, uri))?;
            return Err(refuse(NOT_FOUND, "has backslashes"));
        }
        None if uri.starts_with('/') => vec![join(&from.root.home, uri), join("", uri)],
        None => vec![join(folder_of(from.path()), uri)],
    };
    let mut paths: Vec<_> = paths.into_iter().flatten().collect();
    paths.dedup();
    if paths.is_empty() {
        return Err(outside(from, uri));
    }
    Ok(paths)
}

fn explain(from: &Source, uri: &str, error: LoadError) -> LoadError {
    match error.kind() {
        LoadErrorKind::OutsideRoot => outside(from, uri),
        NOT_FOUND => LoadError::new(
            NOT_FOUND,
            format!("the referenced file \"{uri}\" is not found"),
        ),
        kind => LoadError::new(
            kind,
            format!("the referenced file \"{uri}\" cannot be read: {error}"),
        ),
    }
}

fn outside(from: &Source, uri: &str) -> LoadError {
    let root = match from.root.prefix.as_str() {
        "" => String::new(),
        prefix => format!(" {prefix}"),
    };
    let message = format!("the reference \"{uri}\" leads outside the root{root}");
    LoadError::new(LoadErrorKind::OutsideRoot, message)
}

fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// Follows `relative` from `folder`. `None` if that climbs above the root.
fn join(folder: &str, relative: &str) -> Option<String> {
    let mut names = Vec::new();
    for name in folder.split('/').chain(relative.split('/')) {
        match name {
            "" | "." => {}
            ".." => _ = names.pop()?,
            name => names.push(name),
        }
    }
    Some(names.join("/"))
}
