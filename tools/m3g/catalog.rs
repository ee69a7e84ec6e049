//! The models of a folder, a JAR or a pack, and small pictures of them.

use std::path::{Path, PathBuf};

use m3g::{BindOptions, Frame, Graphics3D, Source, Stage, StageOptions};

use crate::console;
use crate::failure::{self, Failure, Result};
use crate::input::{self, Address, Container, Found, Input, Inputs, Model};

/// So that naming a whole disk by mistake comes to an end.
const MOST_FILES: usize = 20_000;
/// Larger files are films and disk images, and are searched only if their names promise a model.
const LARGEST_UNNAMED: u64 = 16 << 20;
const MODEL_EXTENSIONS: [&str; 3] = ["m3g", "glb", "gltf"];

#[derive(Debug, Default)]
pub struct Catalog {
    pub entries: Vec<Entry>,
    /// What could not be searched.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// Its name within the folder or archive.
    pub label: String,
    /// The file on disk that it is, or is in.
    pub file: PathBuf,
    pub source: Source,
}

/// As [`Input::open`], but a folder gives every model below it.
pub fn open(input: &Input) -> Result<Found> {
    if !input.file.is_dir() {
        return input.open();
    }
    let Catalog { entries, warnings } = Catalog::of(input)?;
    Ok(Found {
        name: input.file.display().to_string(),
        container: Container::Folder,
        files: entries.into_iter().map(|entry| entry.source).collect(),
        warnings,
    })
}

/// Does `work` on the one model that each input names, or on all of a folder, past those that fail.
pub fn for_each_model(inputs: &Inputs, mut work: impl FnMut(Source) -> Result) -> Result {
    failure::for_each(inputs.iter(), |input| {
        let found = open(&input)?;
        if found.container != Container::Folder {
            return work(found.announce()?);
        }
        console::warn_all(&found.warnings);
        failure::for_each(found.files, &mut work)
    })
}

impl Catalog {
    /// The models of all inputs. One that has none is a warning, unless no other has any either.
    pub fn of_all(inputs: &Inputs) -> Result<Self> {
        if let Some(input) = inputs.only() {
            return Self::of(&input);
        }
        let mut all = Self::default();
        for input in inputs.iter() {
            match Self::of(&input) {
                Ok(mut catalog) => {
                    // Entries of two archives or folders may have one name.
                    let own = Address::parse(&input.file)
                        .file
                        .file_name()
                        .unwrap_or_default()
                        .display()
                        .to_string();
                    let separator = if input.file.is_dir() { "/" } else { "!/" };
                    for entry in &mut catalog.entries {
                        if !own.is_empty()
                            && (input.file.is_dir() || entry.source.name().contains(separator))
                        {
                            entry.label = format!("{own}{separator}{}", entry.label);
                        }
                    }
                    all.entries.extend(catalog.entries);
                    all.warnings.extend(catalog.warnings);
                }
                Err(failure) => all.warnings.push(failure.to_string()),
            }
        }
        if all.entries.is_empty() {
            return Err(Failure::unusable(all.warnings.join("; ")));
        }
        Ok(all)
    }

    /// Finds at least one model. Folders are searched to any depth, and so are the JARs in them.
    pub fn of(input: &Input) -> Result<Self> {
        let mut catalog = Self::default();
        if input.file.is_dir() {
            catalog.search(input)?;
        } else {
            let found = input.open()?;
            found.expect_some()?;
            let file = Address::parse(&input.file).file;
            catalog.add(file, file.parent().unwrap_or(file), found.files);
            let archive = format!("{}!/", file.file_name().unwrap_or_default().display());
            for entry in &mut catalog.entries {
                entry.label = entry
                    .label
                    .strip_prefix(&archive)
                    .unwrap_or(&entry.label)
                    .to_owned();
            }
            catalog.warnings = found.warnings;
        }
        Ok(catalog)
    }

    fn search(&mut self, folder: &Input) -> Result {
        for file in self.files_below(&folder.file) {
            let is_named = is_named_as_model(&file);
            if !is_named && !file.metadata().is_ok_and(|it| it.len() <= LARGEST_UNNAMED) {
                continue;
            }
            match (Input {
                file: file.clone(),
                root: folder.root.clone(),
            })
            .open()
            {
                Ok(mut found) => {
                    // A broken model is listed, to be reported; a file that is no model is not.
                    found
                        .files
                        .retain(|source| is_named || source.check_identifier().is_ok());
                    self.add(&file, &folder.file, found.files);
                    self.warnings.extend(found.warnings);
                }
                Err(failure) if is_named => self.warnings.push(failure.to_string()),
                Err(_) => {}
            }
        }
        if self.entries.is_empty() {
            let cause = self
                .warnings
                .first()
                .map(|warning| format!(" ({warning})"))
                .unwrap_or_default();
            return Err(Failure::in_file(
                folder.file.display(),
                format_args!("the folder holds no model{cause}"),
            ));
        }
        Ok(())
    }

    /// In the order of their paths. Hidden names and links to folders are passed over.
    fn files_below(&mut self, top: &Path) -> Vec<PathBuf> {
        let (mut files, mut folders) = (
            Vec::new(),
            std::collections::VecDeque::from([top.to_owned()]),
        );
        while let Some(folder) = folders.pop_front() {
            if files.len() > MOST_FILES {
                self.warnings.push(format!(
                    "{}: only the first {} files were searched",
                    top.display(),
                    files.len()
                ));
                break;
            }
            let listing = folder
                .read_dir()
                .inspect_err(|error| self.warnings.push(format!("{}: {error}", folder.display())));
            for path in listing
                .into_iter()
                .flatten()
                .flatten()
                .map(|entry| entry.path())
                .filter(|path| !is_hidden(path))
            {
                if path.is_file() {
                    files.push(path);
                } else if path.is_dir() && !path.is_symlink() {
                    folders.push_back(path);
                }
            }
        }
        files.sort();
        files
    }

    fn add(&mut self, file: &Path, folder: &Path, sources: Vec<Source>) {
        let (whole, short) = (
            file.display().to_string(),
            file.strip_prefix(folder).unwrap_or(file).display(),
        );
        self.entries.extend(sources.into_iter().map(|source| Entry {
            label: format!(
                "{short}{}",
                source.name().strip_prefix(&whole).unwrap_or_default()
            ),
            file: file.to_owned(),
            source,
        }));
    }
}

impl Entry {
    /// Draws the model as `m3g render` would.
    pub fn draw(&self, g3d: &mut Graphics3D, frame: &mut Frame) -> Result {
        let mut model = Model::load(self.source.clone())?;
        let options =
            StageOptions::new(frame.aspect_ratio()).with_exporter(model.loaded.exporter());
        let drawn = Stage::for_renderer(&mut model.scene, model.loaded.roots(), &options, g3d)
            .and_then(|stage| {
                g3d.bind_with(frame, BindOptions::new().with_antialias(true))
                    .render_world(&model.scene, stage.world())
            });
        g3d.clear_caches();
        drawn.map_err(|error| model.failure(error))
    }
}

pub fn is_named_as_model(path: &Path) -> bool {
    input::extension(path) == "jar" || has_model_extension(path)
}

pub fn has_model_extension(path: &Path) -> bool {
    MODEL_EXTENSIONS.contains(&input::extension(path).as_str())
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
