//! JARs and other ZIP archives.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Write;
use std::sync::Arc;

use super::finder::LONGEST_NAME;
use super::resolver::names_in;
use super::source::Root;
use super::{ResolveError, Resolver, Source, zip};
use crate::loader::limits::Budget;
use crate::loader::{Limits, LoadError, LoadErrorKind};

/// An archive can hold itself.
const MOST_LEVELS: u32 = 4;

/// A JAR, or any ZIP archive, as the root for the files inside it. Needs the feature `jar`.
///
/// Entry names become plain paths: `\` counts as `/`, a leading `/` is dropped, `..` becomes `__`
/// and `:` becomes `_`. As in Java, checksums and inflated sizes are not tested. Cloning is cheap.
///
/// ```no_run
/// use m3g::{Jar, Limits, Loader, Scene, Source};
///
/// let limits = Limits::default();
/// let jar = Jar::new(&Source::file("game.jar", &limits)?, &limits)?;
/// let car = jar.source("models/car.m3g")?;
/// let loaded = Loader::new().load(&mut Scene::new(), &car)?;
/// # Ok::<(), m3g::LoadError>(())
/// ```
#[derive(Clone)]
pub struct Jar {
    archive: Source,
    /// By path.
    entries: Arc<BTreeMap<String, zip::Entry>>,
    limits: Limits,
}

/// What [`Jar::scan`] found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JarContents {
    /// The M3G files, in the order of their paths.
    pub files: Vec<Source>,
    /// An error for each entry that could not be searched.
    pub unreadable: Vec<LoadError>,
}

impl Jar {
    /// Whether `bytes` start as a ZIP archive does, or are one with something else in front.
    pub fn is_archive(bytes: &[u8]) -> bool {
        zip::is_archive(bytes)
    }

    /// Reads the directory of the archive in `source`.
    ///
    /// # Errors
    ///
    /// If it is not a ZIP archive, or is damaged.
    pub fn new(source: &Source, limits: &Limits) -> Result<Self, LoadError> {
        let listed = zip::entries(source.bytes()).map_err(|error| {
            let message = format!("the JAR is damaged or truncated: {error}");
            LoadError::new(LoadErrorKind::Archive, message).in_file(source.name())
        })?;
        // Java takes the last entry of a name, and a name that is a plain path before any other.
        let mut entries = BTreeMap::new();
        for (name, entry) in listed.into_iter().collect::<BTreeMap<_, _>>() {
            let path = plain_path(&name);
            if path == name || !entries.contains_key(&path) {
                entries.insert(path, entry);
            }
        }
        entries.remove("");
        Ok(Self {
            archive: source.clone(),
            entries: Arc::new(entries),
            limits: *limits,
        })
    }

    /// The paths of all files inside, in order.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    /// Reads the entry at `path`. Its references are looked up in this archive.
    ///
    /// # Errors
    ///
    /// If there is no such entry, it is damaged, or it is longer than [`Limits::bytes`].
    pub fn source(&self, path: &str) -> Result<Source, LoadError> {
        Source::fetch(
            &self.root(),
            &plain_path(path),
            &mut Budget::new(self.limits),
        )
    }

    /// Searches every entry, whatever its name, for M3G files, as [`Source::unpack`] does. It also
    /// searches the archives inside, to four levels.
    ///
    /// # Errors
    ///
    /// If the entries together inflate to more than [`Limits::bytes`].
    pub fn scan(&self) -> Result<JarContents, LoadError> {
        self.scan_for(&mut Source::unpack)
    }

    /// The same for whatever files `find` sees in an entry.
    pub(crate) fn scan_for(
        &self,
        find: &mut dyn FnMut(&Source) -> Vec<Source>,
    ) -> Result<JarContents, LoadError> {
        let mut contents = JarContents::default();
        self.search(
            find,
            MOST_LEVELS,
            &mut Budget::new(self.limits),
            &mut contents,
        )?;
        Ok(contents)
    }

    fn search(
        &self,
        find: &mut dyn FnMut(&Source) -> Vec<Source>,
        levels: u32,
        budget: &mut Budget,
        contents: &mut JarContents,
    ) -> Result<(), LoadError> {
        let root = self.root();
        for path in self.paths() {
            let entry = match Source::fetch(&root, path, budget) {
                Ok(entry) => entry,
                Err(error) if error.is_limit() => return Err(error),
                Err(error) => {
                    contents.unreadable.push(error);
                    continue;
                }
            };
            let inner = entry
                .bytes()
                .starts_with(b"PK")
                .then(|| Self::new(&entry, &self.limits).ok());
            let files = match inner.flatten() {
                Some(inner) if levels > 1 => {
                    inner.search(find, levels - 1, budget, contents)?;
                    Vec::new()
                }
                Some(_) => {
                    let message = format!("the archive lies more than {MOST_LEVELS} deep");
                    contents.unreadable.push(
                        LoadError::new(LoadErrorKind::Archive, message).in_file(entry.name()),
                    );
                    Vec::new()
                }
                None => find(&entry),
            };
            let held = files.len() * (size_of::<Source>() + 2 * entry.name().len());
            let within = budget.spend_bytes(held as u64);
            within.map_err(|error| LoadError::from(error).in_file(entry.name()))?;
            contents.files.extend(files);
        }
        Ok(())
    }

    fn root(&self) -> Arc<Root> {
        self.archive.root_inside(Arc::new(self.clone()))
    }
}

impl Resolver for Jar {
    fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError> {
        let entry = self.entries.get(path).ok_or(ResolveError::NotFound)?;
        Ok(entry.read(self.archive.bytes(), out)?)
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let from_folder = self
            .entries
            .range(folder.to_owned()..)
            .map(|(path, _)| path);
        names_in(
            folder,
            from_folder.take_while(|path| path.starts_with(folder)),
        )
    }
}

impl fmt::Debug for Jar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Jar");
        fields
            .field("name", &self.archive.name())
            .field("files", &self.entries.len())
            .finish_non_exhaustive()
    }
}

fn plain_path(name: &str) -> String {
    let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
    let names = name
        .split(['/', '\\'])
        .filter(|name| !matches!(*name, "" | "."));
    let names: Vec<_> = names
        .map(|name| if name == ".." { "__" } else { name })
        .collect();
    names.join("/").replace(':', "_")
}
