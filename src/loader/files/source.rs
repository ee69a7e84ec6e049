//! A file's bytes together with its place among other files.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Folder, ResolveError, Resolver, pack};
use crate::loader::limits::Budget;
use crate::loader::{Limits, LoadError, LoadErrorKind};

/// The bytes of a file, its name, and the [`Resolver`] that supplies what it refers to.
///
/// Cloning is cheap: the bytes are shared.
///
/// ```no_run
/// use m3g::{Limits, Loader, Scene, Source};
///
/// let pack = Source::file("levels.bin", &Limits::default())?;
/// let mut scene = Scene::new();
/// for level in pack.unpack() {
///     Loader::new().load(&mut scene, &level)?;
/// }
/// # Ok::<(), m3g::LoadError>(())
/// ```
#[derive(Clone)]
pub struct Source {
    name: String,
    path: String,
    data: Arc<Vec<u8>>,
    range: Range<usize>,
    part: Option<usize>,
    pub(super) root: Arc<Root>,
}

/// What a file has in common with the files that it refers to.
pub(super) struct Root {
    pub resolver: Arc<dyn Resolver>,
    /// Put before a path to name that file in a message.
    pub prefix: String,
    /// Where a name that starts with `/` begins. It is below the root if that was widened.
    pub home: String,
    /// Where the root is on disk, if it is a folder.
    folder: Option<PathBuf>,
    paths_read: Mutex<BTreeSet<PathBuf>>,
}

impl Source {
    /// Reads a file. Its references stay inside the nearest folder above it that holds
    /// `META-INF`, as an unpacked JAR does, or else inside its own folder.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is longer than [`Limits::bytes`].
    pub fn file(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, LoadError> {
        let path = path.as_ref();
        Self::on_disk(path, None, limits).map_err(|error| error.in_file(path.display()))
    }

    /// Reads a file whose references may reach anything inside the folder `root`.
    ///
    /// # Errors
    ///
    /// As [`Source::file`], or if `root` is not a folder that the file lies in or below.
    pub fn file_within(
        path: impl AsRef<Path>,
        root: impl AsRef<Path>,
        limits: &Limits,
    ) -> Result<Self, LoadError> {
        let path = path.as_ref();
        Self::on_disk(path, Some(root.as_ref()), limits)
            .map_err(|error| error.in_file(path.display()))
    }

    /// Reads the file at `path` from a resolver, which also supplies its references.
    ///
    /// # Errors
    ///
    /// If the resolver does not supply the file, or it is longer than [`Limits::bytes`].
    pub fn resolve(
        resolver: impl Resolver + 'static,
        path: &str,
        limits: &Limits,
    ) -> Result<Self, LoadError> {
        let root = Root::new(Arc::new(resolver), String::new());
        Self::fetch(
            &root,
            path.trim_start_matches('/'),
            &mut Budget::new(*limits),
        )
    }

    /// Wraps bytes that have no location, and so can refer to no other file. `name` is for
    /// messages.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        let nothing = Arc::new(HashMap::<String, Vec<u8>>::new());
        Self::new(
            name.into(),
            String::new(),
            bytes.into(),
            Root::new(nothing, String::new()),
        )
    }

    /// The name that messages use, such as `game.jar!/levels.bin#2`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path from the root to the file, or to the pack that holds it, with `/` between names.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The file's place in its pack, counting from 1, if the pack holds several.
    pub fn part(&self) -> Option<usize> {
        self.part
    }

    /// The contents.
    pub fn bytes(&self) -> &[u8] {
        &self.data[self.range.clone()]
    }

    /// The files on disk that have been read for this source so far: the one that it is, or is in,
    /// and those that loading it has led to, even if that failed. A program can watch these for
    /// changes, or take care not to write over them.
    pub fn paths_read(&self) -> Vec<PathBuf> {
        self.root.paths_read().iter().cloned().collect()
    }

    /// The root for the files of the archive that this is.
    #[cfg(feature = "jar")]
    pub(super) fn root_inside(&self, archive: Arc<dyn Resolver>) -> Arc<Root> {
        let root = Root::new(archive, format!("{}!/", self.name));
        root.paths_read().extend(self.paths_read());
        root
    }

    /// The M3G files within these bytes, found by content: the file itself, several packed back
    /// to back, or ones that lie at an offset among other data. The search ends at 100,000 files.
    pub fn unpack(&self) -> Vec<Self> {
        let ranges = pack::find_files(self.bytes());
        let several = ranges.len() > 1;
        let part = |(range, number): (Range<usize>, usize)| {
            let mut part = self.clone();
            part.range = self.range.start + range.start..self.range.start + range.end;
            if several {
                part.name = format!("{}#{number}", self.name);
                part.part = Some(number);
            }
            part
        };
        ranges.into_iter().zip(1..).map(part).collect()
    }

    fn new(name: String, path: String, data: Vec<u8>, root: Arc<Root>) -> Self {
        Self {
            name,
            path,
            range: 0..data.len(),
            data: Arc::new(data),
            part: None,
            root,
        }
    }

    /// Reads a file of `root` by its exact path.
    pub(super) fn read(
        root: &Arc<Root>,
        path: &str,
        budget: &mut Budget,
    ) -> Result<Self, LoadError> {
        let data = collect(budget, |out| Ok(root.resolver.read(path, out)?))?;
        root.paths_read()
            .extend(root.folder.as_ref().map(|folder| folder.join(path)));
        Ok(Self::new(
            root.name_of(path),
            path.to_owned(),
            data,
            Arc::clone(root),
        ))
    }

    /// [`Self::read`] for a file that no other refers to, so that errors name the file itself.
    pub(super) fn fetch(
        root: &Arc<Root>,
        path: &str,
        budget: &mut Budget,
    ) -> Result<Self, LoadError> {
        Self::read(root, path, budget).map_err(|error| error.in_file(root.name_of(path)))
    }

    fn on_disk(path: &Path, root: Option<&Path>, limits: &Limits) -> Result<Self, LoadError> {
        let mut file = File::open(path)?;
        // Refuse a long file without reading it. A pipe gives no length, so reading counts too.
        Budget::new(*limits).spend_bytes(file.metadata()?.len())?;
        let data = collect(&mut Budget::new(*limits), |out| {
            Ok(io::copy(&mut file, out).map(drop)?)
        })?;

        let folder = path
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
        let unpacked_jar = folder
            .ancestors()
            .find(|above| above.join("META-INF").is_dir());
        let home = unpacked_jar.unwrap_or(&folder);
        let root = root.unwrap_or(home);
        let resolver =
            Folder::new(root).map_err(|error| LoadError::from(error).in_file(root.display()))?;

        let real = folder.join(path.file_name().unwrap_or_default());
        let Some(inside) = path_from(resolver.root(), &real) else {
            let message = format!("the file is not inside the root {}", root.display());
            return Err(LoadError::new(LoadErrorKind::OutsideRoot, message));
        };
        let root = Root {
            prefix: shown(resolver.root()),
            home: path_from(resolver.root(), home).unwrap_or_default(),
            folder: Some(resolver.root().to_owned()),
            paths_read: Mutex::new(BTreeSet::from([real])),
            resolver: Arc::new(resolver),
        };
        Ok(Self::new(
            path.display().to_string(),
            inside,
            data,
            Arc::new(root),
        ))
    }
}

impl Root {
    fn name_of(&self, path: &str) -> String {
        format!("{}{path}", self.prefix)
    }

    pub fn new(resolver: Arc<dyn Resolver>, prefix: String) -> Arc<Self> {
        Arc::new(Self {
            resolver,
            prefix,
            home: String::new(),
            folder: None,
            paths_read: Mutex::default(),
        })
    }

    fn paths_read(&self) -> MutexGuard<'_, BTreeSet<PathBuf>> {
        self.paths_read
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Source");
        fields
            .field("name", &self.name)
            .field("len", &self.range.len())
            .finish_non_exhaustive()
    }
}

impl From<ResolveError> for LoadError {
    fn from(error: ResolveError) -> Self {
        let kind = match &error {
            ResolveError::NotFound => LoadErrorKind::Io(io::ErrorKind::NotFound),
            ResolveError::OutsideRoot => LoadErrorKind::OutsideRoot,
            ResolveError::Io(error) => LoadErrorKind::Io(error.kind()),
        };
        Self::new(kind, error)
    }
}

/// Gathers what `supply` writes, while the budget lasts. Bytes before an error are charged too.
fn collect(
    budget: &mut Budget,
    supply: impl FnOnce(&mut dyn Write) -> Result<(), LoadError>,
) -> Result<Vec<u8>, LoadError> {
    struct BudgetedWriter<'a>(Vec<u8>, &'a mut Budget);

    impl Write for BudgetedWriter<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1
                .spend_bytes(bytes.len() as u64)
                .map_err(io::Error::other)?;
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut out = BudgetedWriter(Vec::new(), budget);
    let outcome = supply(&mut out);
    // An overspent budget is the cause of whatever else went wrong.
    out.1.spend_bytes(0)?;
    outcome.map(|()| out.0)
}

fn path_from(root: &Path, path: &Path) -> Option<String> {
    let names: Vec<_> = path
        .strip_prefix(root)
        .ok()?
        .iter()
        .map(|name| name.to_string_lossy())
        .collect();
    Some(names.join("/"))
}

/// A folder as the start of a file's name in a message: from the working folder if it is below.
fn shown(folder: &Path) -> String {
    let working = std::env::current_dir().unwrap_or_default();
    let short = folder.strip_prefix(working).unwrap_or(folder);
    short.join("").display().to_string()
}
