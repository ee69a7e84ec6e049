//! JARs and other ZIP archives.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Cursor, Write};
use std::sync::Arc;

use zip::ZipArchive;

use super::finder::LONGEST_NAME;
use super::resolver::names_in;
use super::source::Root;
use super::{ResolveError, Resolver, Source};
use crate::loader::limits::Budget;
use crate::loader::{Limits, LoadError, LoadErrorKind};

/// A JAR, or any ZIP archive, as the root for the files inside it. Needs the feature `jar`.
///
/// Entry names become plain paths: `\` counts as `/`, a leading `/` is dropped, `..` becomes `__`
/// and `:` becomes `_`. Cloning is cheap.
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
    name: String,
    archive: ZipArchive<Cursor<Bytes>>,
    /// The number of each file's entry, by path.
    entries: Arc<BTreeMap<String, usize>>,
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

#[derive(Clone)]
struct Bytes(Source);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}

impl Jar {
    /// Whether `bytes` start as a ZIP archive does.
    pub fn is_archive(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
    }

    /// Reads the directory of the archive in `source`.
    ///
    /// # Errors
    ///
    /// If it is not a ZIP archive, or is damaged.
    pub fn new(source: &Source, limits: &Limits) -> Result<Self, LoadError> {
        let archive = ZipArchive::new(Cursor::new(Bytes(source.clone()))).map_err(|error| {
            let message = format!("the JAR is damaged or truncated: {error}");
            LoadError::new(LoadErrorKind::Archive, message).in_file(source.name())
        })?;
        let mut entries = BTreeMap::new();
        for (number, raw) in archive.file_names_raw().enumerate() {
            let decoded = match str::from_utf8(raw) {
                Ok(name) => Some(name.into()),
                Err(_) => archive.name_for_index(number).and_then(Result::ok),
            };
            let name = decoded.unwrap_or_else(|| String::from_utf8_lossy(raw));
            let path = plain_path(&name);
            if !name.ends_with(['/', '\\']) && !path.is_empty() {
                entries.entry(path).or_insert(number);
            }
        }
        let name = source.name().to_owned();
        Ok(Self {
            name,
            archive,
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

    /// Searches every entry, whatever its name, for M3G files, as [`Source::unpack`] does.
    ///
    /// # Errors
    ///
    /// If the entries together inflate to more than [`Limits::bytes`].
    pub fn scan(&self) -> Result<JarContents, LoadError> {
        let root = self.root();
        let mut budget = Budget::new(self.limits);
        let mut contents = JarContents::default();
        for path in self.paths() {
            match Source::fetch(&root, path, &mut budget) {
                Ok(entry) => {
                    let files = entry.unpack();
                    let held = files.len() * (size_of::<Source>() + 2 * entry.name().len());
                    let within = budget.spend_bytes(held as u64);
                    within.map_err(|error| LoadError::from(error).in_file(entry.name()))?;
                    contents.files.extend(files);
                }
                Err(error) if error.is_limit() => return Err(error),
                Err(error) => contents.unreadable.push(error),
            }
        }
        Ok(contents)
    }

    fn root(&self) -> Arc<Root> {
        Root::new(Arc::new(self.clone()), format!("{}!/", self.name))
    }
}

impl Resolver for Jar {
    fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError> {
        let &number = self.entries.get(path).ok_or(ResolveError::NotFound)?;
        let mut archive = self.archive.clone();
        let mut entry = archive
            .by_index(number)
            .map_err(|error| ResolveError::Io(error.into()))?;
        io::copy(&mut entry, out)?;
        Ok(())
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
            .field("name", &self.name)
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
