//! The models that a name or some bytes stand for.

use std::path::{Path, PathBuf};

use super::address::Address;
use super::error::{Error, ErrorKind, Result};
use super::folder;
use crate::{Jar, Limits, Source, gltf};

/// The models of a file, a pack, a JAR or a folder, found by their content and not yet loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Catalog {
    /// What was opened, for messages.
    pub name: String,
    /// What holds the models.
    pub container: Container,
    /// There is at least one, except in an archive.
    pub entries: Vec<Entry>,
    /// What could not be searched.
    pub skipped: Vec<Error>,
    /// Whether the archive has models for Mascot Capsule, the other 3D engine of Java phones.
    has_mascot_models: bool,
}

/// What the models of a [`Catalog`] are in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// Nothing: there is one file.
    #[default]
    None,
    /// One resource with several files in it.
    Pack,
    /// A whole JAR.
    Archive,
    /// A folder, or several names.
    Folder,
}

/// One model of a [`Catalog`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its name within the folder or archive.
    pub label: String,
    /// The file on disk that it is, or is in.
    pub file: Option<PathBuf>,
    /// Its bytes, and the way to what it refers to.
    pub source: Source,
}

impl Catalog {
    /// Opens a file, a folder, or a name that reaches inside: `game.jar!/levels.bin#2`. A folder is
    /// searched to any depth and into its JARs. `root` lets references reach anything inside it.
    ///
    /// # Errors
    /// If the name leads nowhere, or to a folder without a model.
    pub fn open(name: impl AsRef<Path>, root: Option<&Path>) -> Result<Self> {
        let name = name.as_ref();
        if name.is_dir() {
            return Self::search(name, root);
        }
        let mut catalog = Self::open_file(name, root)?;
        let file = Address::parse(name).file;
        catalog.locate(file, file.parent().unwrap_or(file));
        catalog.strip_labels(&format!(
            "{}!/",
            file.file_name().unwrap_or_default().display()
        ));
        Ok(catalog)
    }

    /// Opens several names as one catalog. One that has no model is listed as skipped.
    ///
    /// # Errors
    /// If none has a model.
    pub fn open_all(names: &[impl AsRef<Path>], root: Option<&Path>) -> Result<Self> {
        let open = |name: &Path| {
            let catalog = Self::open(name, root)?;
            catalog.first()?;
            Ok(catalog)
        };
        if let [only] = names {
            return open(only.as_ref());
        }
        let mut all = Self {
            container: Container::Folder,
            ..Self::default()
        };
        for name in names.iter().map(AsRef::as_ref) {
            match open(name) {
                Ok(mut catalog) => {
                    catalog.qualify_labels(name);
                    all.entries.extend(catalog.entries);
                    all.skipped.extend(catalog.skipped);
                }
                Err(error) => all.skipped.push(error),
            }
        }
        if all.entries.is_empty() {
            let causes = Vec::from_iter(all.skipped.iter().map(Error::to_string));
            return Err(Error::new(ErrorKind::NotFound, causes.join("; ")));
        }
        Ok(all)
    }

    /// Opens a file, a pack or a JAR that is in memory. `name` is only for messages.
    ///
    /// # Errors
    /// If it is an archive that cannot be read.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::from_source(Source::from_bytes(name, bytes))
    }

    /// As [`from_bytes`](Self::from_bytes), for a file whose references a [`Resolver`](crate::Resolver) finds.
    ///
    /// # Errors
    /// If it is an archive that cannot be read.
    pub fn from_source(source: Source) -> Result<Self> {
        let mut catalog = Self::by_content(source)?;
        catalog.strip_labels(&format!("{}!/", catalog.name));
        Ok(catalog)
    }

    /// The first model.
    ///
    /// # Errors
    /// If there is none.
    pub fn first(&self) -> Result<&Entry> {
        let cause = match self.has_mascot_models {
            true => "it holds no M3G file; its models are for Mascot Capsule 3, another engine",
            false => "not an M3G file, but an archive that holds no M3G file",
        };
        self.entries
            .first()
            .ok_or_else(|| Error::in_file(ErrorKind::NotFound, &self.name, cause))
    }

    /// The only model of a JAR or folder, or the first of a pack.
    ///
    /// # Errors
    /// If there is none, or a JAR or folder has several.
    pub fn single(&self) -> Result<&Entry> {
        let (first, count) = (self.first()?, self.entries.len());
        if matches!(self.container, Container::Archive | Container::Folder) && count > 1 {
            let cause = format_args!(
                "it holds {count} M3G files; name one, such as '{}'",
                first.source.name()
            );
            return Err(Error::in_file(ErrorKind::Ambiguous, &self.name, cause));
        }
        Ok(first)
    }

    fn open_file(name: &Path, root: Option<&Path>) -> Result<Self> {
        let (Address { file, entry, part }, limits) = (Address::parse(name), Limits::default());
        let file = match root {
            Some(root) => Source::file_within(file, root, &limits)?,
            None => Source::file(file, &limits)?,
        };
        let Some(entry) = entry else {
            return Self::by_content(file)?.narrowed(part);
        };
        let (mut jar, mut entry) = (Jar::new(&file, &limits)?, entry);
        while let Some((inner, rest)) = entry
            .split_once("!/")
            .filter(|_| jar.source(entry).is_err())
        {
            (jar, entry) = (Jar::new(&jar.source(inner)?, &limits)?, rest);
        }
        // An entry's own name may end in what looks like the number of a part.
        match part.and_then(|part| jar.source(&format!("{entry}#{part}")).ok()) {
            Some(whole) => Ok(Self::of_resource(whole)),
            None => Self::by_content(jar.source(entry)?)?.narrowed(part),
        }
    }

    fn by_content(file: Source) -> Result<Self> {
        let bytes = file.bytes();
        if file.check_identifier().is_ok() || gltf::is_gltf(bytes) || !Jar::is_archive(bytes) {
            return Ok(Self::of_resource(file));
        }
        // A pack may end with an archive of other things.
        match Self::of_archive(&file) {
            Ok(catalog) if !catalog.entries.is_empty() => Ok(catalog),
            _ if !bytes.starts_with(b"PK") && !file.unpack().is_empty() => {
                Ok(Self::of_resource(file))
            }
            outcome => outcome,
        }
    }

    fn of_archive(file: &Source) -> Result<Self> {
        let mut has_mascot_models = false;
        let contents = Jar::new(file, &Limits::default())?.scan_for(&mut |entry| {
            has_mascot_models |= matches!(entry.bytes(), [b'M', b'B', 0..=9, 0, ..]);
            if folder::is_download(entry) {
                vec![entry.clone()]
            } else {
                entry.unpack()
            }
        })?;
        let skip = |error| Error::new(ErrorKind::Search, format_args!("{error}; skipped"));
        Ok(Self {
            has_mascot_models,
            skipped: contents.unreadable.iter().map(skip).collect(),
            ..Self::of_sources(file.name(), Container::Archive, contents.files)
        })
    }

    fn of_resource(resource: Source) -> Self {
        let parts = resource.unpack();
        match parts.len() {
            // The loader will say what it is instead.
            0 => Self::of_sources(resource.name(), Container::None, vec![resource.clone()]),
            1 => Self::of_sources(resource.name(), Container::None, parts),
            _ => Self::of_sources(resource.name(), Container::Pack, parts),
        }
    }

    fn of_sources(name: &str, container: Container, sources: Vec<Source>) -> Self {
        let entry = |source: Source| Entry {
            label: source.name().to_owned(),
            file: None,
            source,
        };
        Self {
            name: name.to_owned(),
            container,
            entries: sources.into_iter().map(entry).collect(),
            ..Self::default()
        }
    }

    /// Keeps only the entry with this number, counted from 1.
    fn narrowed(mut self, part: Option<usize>) -> Result<Self> {
        let (Some(part), count) = (part, self.entries.len()) else {
            return Ok(self);
        };
        if !(1..=count).contains(&part) {
            let plural = if count == 1 { "" } else { "s" };
            let cause = format_args!(
                "there is no #{part}: it holds {count} M3G file{plural}, counted from #1"
            );
            return Err(Error::in_file(ErrorKind::NotFound, &self.name, cause));
        }
        self.entries = vec![self.entries.swap_remove(part - 1)];
        self.container = Container::None;
        Ok(self)
    }

    fn search(top: &Path, root: Option<&Path>) -> Result<Self> {
        let mut all = Self::of_sources(&top.display().to_string(), Container::Folder, Vec::new());
        for file in folder::candidates(top, &mut all.skipped) {
            // A broken model is listed, to be reported; a file that is no model is not.
            let is_named = folder::is_named_as_model(&file);
            match Self::open_file(&file, root) {
                Ok(mut found) => {
                    found.entries.retain(|entry| {
                        is_named
                            || entry.source.check_identifier().is_ok()
                            || folder::is_download(&entry.source)
                    });
                    found.locate(&file, top);
                    all.entries.extend(found.entries);
                    all.skipped.extend(found.skipped);
                }
                Err(error) => all.skipped.extend(is_named.then_some(error)),
            }
        }
        if all.entries.is_empty() {
            let first = all.skipped.first().map(|error| format!(" ({error})"));
            let cause = format_args!("the folder holds no model{}", first.unwrap_or_default());
            return Err(Error::in_file(ErrorKind::NotFound, &all.name, cause));
        }
        Ok(all)
    }

    /// Notes that the entries are in `file`, and labels them by their paths from `folder`.
    fn locate(&mut self, file: &Path, folder: &Path) {
        let (whole, short) = (
            file.display().to_string(),
            file.strip_prefix(folder).unwrap_or(file),
        );
        for entry in &mut self.entries {
            let inside = entry.source.name().strip_prefix(&whole).unwrap_or_default();
            entry.label = format!("{}{inside}", short.display());
            entry.file = Some(file.to_owned());
        }
    }

    fn strip_labels(&mut self, prefix: &str) {
        for entry in self
            .entries
            .iter_mut()
            .filter(|entry| entry.label.starts_with(prefix))
        {
            entry.label.drain(..prefix.len());
        }
    }

    /// Puts the archive or folder before the labels, since entries of two may have one name.
    fn qualify_labels(&mut self, name: &Path) {
        let Some(own) = Address::parse(name).file.file_name() else {
            return;
        };
        let is_folder = self.container == Container::Folder;
        let separator = if is_folder { "/" } else { "!/" };
        for entry in &mut self.entries {
            if is_folder || entry.source.name().contains(separator) {
                entry.label = format!("{}{separator}{}", own.display(), entry.label);
            }
        }
    }
}
