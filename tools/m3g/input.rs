//! The arguments that name models, and opening them with their warnings printed.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use m3g::Source;
use m3g::player::{Catalog, Container, Format, Model};

use crate::console;
use crate::failure::{self, Result};

/// The arguments that name a file.
#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// An M3G, glTF or OBJ file, a JAR, or a file in one: game.jar!/car.m3g. Add #2 for the second in a pack
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,

    /// Let references reach anything inside this folder, which must hold the file
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub root: Option<PathBuf>,
}

/// The arguments that name any number of files.
#[derive(Clone, Debug, clap::Args)]
pub struct Inputs {
    /// M3G, glTF or OBJ files, JARs, folders, or files in a JAR: game.jar!/car.m3g. Add #2 for the second in a pack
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

    /// The models of all of them, of which there is at least one.
    pub fn open(&self) -> Result<Catalog> {
        Ok(Catalog::open_all(&self.files, self.root.as_deref())?)
    }

    /// Does `work` on the one model that each input names, or on all of a folder, past those that fail.
    pub fn for_each_model(&self, mut work: impl FnMut(Source) -> Result) -> Result {
        failure::for_each(self.iter(), |input| {
            let catalog = input.open()?;
            if catalog.container != Container::Folder {
                return work(single(&catalog)?);
            }
            console::warn_all(&catalog.skipped);
            failure::for_each(catalog.entries, |entry| work(entry.source))
        })
    }
}

impl Input {
    pub fn open(&self) -> Result<Catalog> {
        Ok(Catalog::open(&self.file, self.root.as_deref())?)
    }

    pub fn single(&self) -> Result<Source> {
        single(&self.open()?)
    }
}

/// The one model that a catalog stands for, with warnings about whatever that passes over.
pub fn single(catalog: &Catalog) -> Result<Source> {
    console::warn_all(&catalog.skipped);
    if catalog.container == Container::Pack {
        let (name, count) = (&catalog.name, catalog.entries.len());
        console::warn(format_args!(
            "{name} holds {count} M3G files; using the first (add #2 for the second)"
        ));
    }
    Ok(catalog.single()?.source.clone())
}

/// Loads a file, and prints the warnings.
pub fn load(source: Source) -> Result<Model> {
    let model = Model::load(source)?;
    print_warnings(&model);
    Ok(model)
}

pub fn print_warnings(model: &Model) {
    console::warn_all(model.warnings().iter().map(console::hinted));
}

/// Prints the engine's warnings about a model's scene.
pub fn warn_about(model: &Model, warnings: &[impl Display]) {
    console::warn_all(model.describe(warnings));
}

pub fn is_named_as_model(path: &Path) -> bool {
    extension(path) == "jar" || Format::of(path).is_some()
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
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
