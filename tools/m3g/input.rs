//! From what the user typed to a loaded scene.
//!
//! [`Input::open`] finds the M3G files that an argument names, [`Found::single`] settles on one,
//! and [`Model::load`] loads it. None of those prints anything, so a window can use the steps and
//! show their messages itself.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use m3g::gltf::{self, Importer};
use m3g::{
    AnimationTrack, Escaped, Handle, Jar, Limits, Loaded, Loader, Node, Object3D, Scene, Source,
    World,
};

use crate::console;
use crate::failure::{Failure, Result};
use crate::labels::Labels;

/// The arguments that name a file.
#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// An M3G or glTF file, a JAR, or a file in one: game.jar!/car.m3g. Add #2 for the second in a pack
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,

    /// Let references reach anything inside this folder, which must hold the file
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub root: Option<PathBuf>,
}

/// The arguments that name any number of files.
#[derive(Clone, Debug, clap::Args)]
pub struct Inputs {
    /// M3G or glTF files, JARs, folders, or files in a JAR: game.jar!/car.m3g. Add #2 for the second in a pack
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::AnyPath)]
    pub files: Vec<PathBuf>,

    /// Let references reach anything inside this folder, which must hold the files
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub root: Option<PathBuf>,
}

impl Inputs {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Input> {
        self.files.iter().map(|file| Input {
            file: file.clone(),
            root: self.root.clone(),
        })
    }

    /// The input, if there is just one.
    pub fn only(&self) -> Option<Input> {
        self.iter().next().filter(|_| self.files.len() == 1)
    }
}

/// The files that an [`Input`] names. There is at least one, except in an archive.
#[derive(Debug)]
pub struct Found {
    /// The input's name, for messages.
    pub name: String,
    pub container: Container,
    pub files: Vec<Source>,
    /// Entries that could not be searched.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// The input names one file.
    None,
    /// The input is one resource with several files in it.
    Pack,
    /// The input is a whole JAR.
    Archive,
    Folder,
}

/// One file, loaded leniently into a scene of its own.
#[derive(Clone, Debug)]
pub struct Model {
    pub source: Source,
    pub scene: Scene,
    pub loaded: Loaded,
    /// What a glTF file has and M3G has not.
    losses: Vec<gltf::Warning>,
    /// The last object that loading made. Any later one has been supplied, and has no number.
    pub newest: Option<Handle<Object3D>>,
}

impl Input {
    pub fn open(&self) -> Result<Found> {
        let limits = Limits::default();
        let address = Address::parse(&self.file);
        let file = match &self.root {
            Some(root) => Source::file_within(address.file, root, &limits)?,
            None => Source::file(address.file, &limits)?,
        };
        let (mut found, part) = match address.entry {
            Some(entry) => {
                let jar = Jar::new(&file, &limits)?;
                // An entry's own name may end in what looks like the number of a part.
                match address
                    .part
                    .and_then(|part| jar.source(&format!("{entry}#{part}")).ok())
                {
                    Some(whole) => (Found::in_resource(whole), None),
                    None => (Found::in_resource(jar.source(entry)?), address.part),
                }
            }
            None => (Found::in_file(file, &limits)?, address.part),
        };
        if let Some(part) = part {
            found.select(part)?;
        }
        Ok(found)
    }
}

impl Found {
    fn in_file(file: Source, limits: &Limits) -> Result<Self> {
        let bytes = file.bytes();
        if file.check_identifier().is_ok() || gltf::is_gltf(bytes) || !Jar::is_archive(bytes) {
            return Ok(Self::in_resource(file));
        }
        // A pack may end with an archive of other things.
        match Self::in_archive(&file, limits) {
            Ok(found) if !found.files.is_empty() => Ok(found),
            _ if !bytes.starts_with(b"PK") && !file.unpack().is_empty() => {
                Ok(Self::in_resource(file))
            }
            outcome => outcome,
        }
    }

    fn in_archive(file: &Source, limits: &Limits) -> Result<Self> {
        let contents = Jar::new(file, limits)?.scan()?;
        Ok(Self {
            name: file.name().to_owned(),
            container: Container::Archive,
            files: contents.files,
            warnings: contents
                .unreadable
                .iter()
                .map(|error| format!("{error}; skipped"))
                .collect(),
        })
    }

    fn in_resource(resource: Source) -> Self {
        let name = resource.name().to_owned();
        let mut files = resource.unpack();
        let container = if files.len() > 1 {
            Container::Pack
        } else {
            Container::None
        };
        if files.is_empty() {
            // The loader will say what it is instead.
            files.push(resource);
        }
        Self {
            name,
            container,
            files,
            warnings: Vec::new(),
        }
    }

    fn select(&mut self, part: usize) -> Result {
        let Some(file) = part.checked_sub(1).and_then(|index| self.files.get(index)) else {
            let holds = console::counted(self.files.len(), "M3G file");
            let message = format!("there is no #{part}: it holds {holds}, counted from #1");
            return Err(Failure::in_file(&self.name, message));
        };
        self.files = vec![file.clone()];
        self.container = Container::None;
        Ok(())
    }

    /// Fails if there is no file at all.
    pub fn expect_some(&self) -> Result<&Source> {
        let none = || {
            Failure::in_file(
                &self.name,
                "not an M3G file, but an archive that holds no M3G file",
            )
        };
        self.files.first().ok_or_else(none)
    }

    /// The only file of a JAR or folder, or the first of a pack.
    pub fn single(&self) -> Result<Source> {
        let first = self.expect_some()?;
        if matches!(self.container, Container::Archive | Container::Folder) && self.files.len() > 1
        {
            let (count, example) = (self.files.len(), first.name());
            let message = format!(
                "it holds {count} M3G files; name one, such as '{example}' (`m3g info` lists them)"
            );
            return Err(Failure::in_file(&self.name, message));
        }
        Ok(first.clone())
    }

    /// [`Self::single`], with warnings about whatever that passes over.
    pub fn announce(&self) -> Result<Source> {
        console::warn_all(&self.warnings);
        if self.container == Container::Pack {
            let (name, count) = (&self.name, self.files.len());
            console::warn(format_args!(
                "{name} holds {count} M3G files; using the first (add #2 for the second)"
            ));
        }
        self.single()
    }
}

impl Model {
    pub fn load(source: Source) -> Result<Self, m3g::LoadError> {
        Self::load_with(source, Importer::new())
    }

    /// `importer` reads the file if it is glTF.
    pub fn load_with(source: Source, importer: Importer) -> Result<Self, m3g::LoadError> {
        let mut scene = Scene::new();
        let (losses, loaded) = if gltf::is_gltf(source.bytes()) {
            let imported = importer.with_lenient(true).load(&mut scene, &source)?;
            (imported.warnings().to_vec(), imported.into_loaded())
        } else {
            // The loader would take a bare image too, which no subcommand is for.
            source.check_identifier()?;
            (
                Vec::new(),
                Loader::new().with_lenient(true).load(&mut scene, &source)?,
            )
        };
        Ok(Self {
            newest: scene.iter().map(|(object, _)| object).max(),
            source,
            scene,
            loaded,
            losses,
        })
    }

    /// Loads a file, and prints the warnings.
    pub fn announce(source: Source) -> Result<Self> {
        let model = Self::load(source)?;
        console::warn_all(model.warnings());
        Ok(model)
    }

    /// A line for each kind of repair that loading made, and for each thing that it left out.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let repairs = self.loaded.warnings().iter().map(|warning| {
            let (file, text) = (warning.fault().file(), warning.to_string());
            let rest = text
                .strip_prefix(&format!("{}: ", Escaped(file)))
                .unwrap_or(&text);
            (file, format!("{rest}{}", console::hint(warning.fault())))
        });
        let losses = self
            .losses
            .iter()
            .map(|loss| format!("{}: {loss}", self.source.name()));
        console::distinct(repairs).into_iter().chain(losses)
    }

    /// Animates each root to `time`, then aligns it, to its active camera if it is a World that
    /// holds that. Returns what went wrong; a fault in one root does not stop the others.
    pub fn pose(&mut self, time: i32) -> Vec<m3g::Error> {
        let (scene, roots) = (&mut self.scene, self.loaded.roots());
        let mut faults = Vec::new();
        if roots.len() == 1 || scene.animate_all(roots, time).is_err() {
            faults.extend(
                roots
                    .iter()
                    .filter_map(|&root| scene.animate(root, time).err()),
            );
        }
        for top in roots.iter().filter_map(|root| root.downcast::<Node>()) {
            let camera = top
                .downcast::<World>()
                .and_then(|world| scene[world].active_camera());
            let camera = camera.filter(|&camera| scene.is_within(camera, top));
            faults.extend(scene.align_to(top, camera.map_or(top, Into::into)).err());
        }
        faults
    }

    /// The world time by which every track has played once, if anything moves.
    pub fn animation_length(&self) -> Option<i32> {
        let tracks = self.scene.iter::<AnimationTrack>();
        let ends = tracks.filter_map(|(track, _)| Some(self.scene.track_span(track)?.end));
        ends.max().filter(|&end| end > 0)
    }

    /// Messages about the scene, each kind once, with the file's name and its numbers for objects.
    pub fn describe(&self, messages: &[impl Display]) -> Vec<String> {
        let messages = Labels::renumber(self, messages);
        console::distinct(
            messages
                .into_iter()
                .map(|message| (self.source.name(), message)),
        )
    }

    /// Prints warnings about the scene.
    pub fn warn_all(&self, warnings: &[impl Display]) {
        console::warn_all(self.describe(warnings));
    }

    /// A failure that names this file.
    pub fn failure(&self, error: impl Display) -> Failure {
        Failure::unusable(self.describe(&[error]).concat())
    }
}

/// A name for files made from this one, without folder or extension.
pub fn stem(source: &Source) -> String {
    let stem = Path::new(source.path()).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().replace(char::is_control, "_");
    stem + &source
        .part()
        .map(|part| format!("-{part}"))
        .unwrap_or_default()
}

/// What follows the last dot of a name, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// The parts of `game.jar!/levels.bin#2`.
#[derive(Debug)]
pub struct Address<'a> {
    /// The file on disk.
    pub file: &'a Path,
    entry: Option<&'a str>,
    part: Option<usize>,
}

impl<'a> Address<'a> {
    /// A name that exists on disk is taken as it is, whatever characters it has.
    pub fn parse(typed: &'a Path) -> Self {
        let Some(text) = typed.to_str().filter(|_| !typed.exists()) else {
            return Self {
                file: typed,
                entry: None,
                part: None,
            };
        };
        let numbered = text
            .rsplit_once('#')
            .and_then(|(name, part)| Some((name, part.parse().ok()?)));
        let (name, part) = numbered.map_or((text, None), |(name, part)| (name, Some(part)));
        let mut splits = name
            .match_indices('!')
            .map(|(at, _)| (Path::new(&name[..at]), &name[at + 1..]));
        match splits.find(|(file, _)| file.is_file() && !Path::new(name).exists()) {
            Some((file, entry)) => Self {
                file,
                entry: Some(entry),
                part,
            },
            None => Self {
                file: Path::new(name),
                entry: None,
                part,
            },
        }
    }
}
